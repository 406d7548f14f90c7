import { Document } from './document.js';
import { DOMTokenList } from './elements/attribute-views.js';
import { Element } from './elements/element.js';
import { Image } from './elements/image.js';
import { defineElements } from './elements/index.js';
import { Option } from './elements/select.js';
import { computedStyle, CSSStyleDeclaration } from './elements/style.js';
import { host, setHost, type Host } from './host.js';
import { HTMLCollection, NodeList } from './tree/collections.js';
import { defineHandlers, HANDLER_TYPES, TOUCH_TYPES } from './tree/handlers.js';
import { addListener, currentEvent, dispatch, removeListener } from './tree/listeners.js';
import { Node, type ListenerArguments } from './tree/node.js';
import { DocumentFragment } from './tree/parent-node.js';
import { Range } from './tree/range.js';
import { CharacterData, Comment, Text } from './tree/text.js';
import { NodeFilter, TreeWalker } from './tree/tree-walker.js';
import { IntersectionObserver, ResizeObserver } from './window/box-observers.js';
import { defineLive } from './window/define.js';
import { EVENT_CLASSES } from './window/events.js';
import { announceGamepads, completeNavigator } from './window/navigator.js';
import { matrixClasses } from './window/matrix.js';
import { MediaQueryList } from './window/media-queries.js';
import { MutationObserver } from './window/mutation-observer.js';
import { addDocumentResponses, DOMParser, XMLSerializer } from './window/parsers.js';
import { smallGlobals } from './window/small-globals.js';
import { addCookies, unsupportedGlobals } from './window/unsupported.js';

/** What the browser fires at a worker. Their listeners stay on the platform's own list. */
const WORKER_TYPES = new Set([
  'message',
  'messageerror',
  'error',
  'unhandledrejection',
  'rejectionhandled',
  'online',
  'offline',
  'languagechange',
  'securitypolicyviolation',
]);

/** No node is one, but libraries ask. */
class ShadowRoot extends DocumentFragment {}

function installClasses(): void {
  const classes = {
    Node,
    CharacterData,
    Text,
    Comment,
    Document,
    DocumentFragment,
    ShadowRoot,
    NodeList,
    HTMLCollection,
    DOMTokenList,
    CSSStyleDeclaration,
    Window: DedicatedWorkerGlobalScope,
    ...defineElements(),
  };
  for (const [value, { prototype }] of Object.entries(classes))
    Object.defineProperty(prototype, Symbol.toStringTag, { value, configurable: true });
  Object.assign(self, classes, EVENT_CLASSES, matrixClasses(), {
    Navigator: WorkerNavigator,
    HTMLDocument: Document,
    XMLDocument: Document,
    CanvasRenderingContext2D: OffscreenCanvasRenderingContext2D,
    Image,
    Option,
    Range,
    NodeFilter,
    TreeWalker,
    DOMParser,
    XMLSerializer,
    MediaQueryList,
    MutationObserver,
    ResizeObserver,
    IntersectionObserver,
  });
}

function installListeners(hasTouch: boolean): void {
  const native = EventTarget.prototype;
  Object.assign(self, {
    addEventListener(...[type, callback, options]: ListenerArguments) {
      if (WORKER_TYPES.has(type)) native.addEventListener.call(self, type, callback, options);
      else addListener(self, type, callback, options);
      if (type === 'gamepadconnected') announceGamepads();
    },
    removeEventListener(...[type, callback, options]: ListenerArguments) {
      if (WORKER_TYPES.has(type)) native.removeEventListener.call(self, type, callback, options);
      else removeListener(self, type, callback, options);
    },
    dispatchEvent: (event: Event) =>
      WORKER_TYPES.has(event?.type)
        ? native.dispatchEvent.call(self, event)
        : dispatch(event, [self]),
  });
  const types = hasTouch ? [...HANDLER_TYPES, ...TOUCH_TYPES] : HANDLER_TYPES;
  defineHandlers(Element.prototype, [...types, 'error']);
  defineHandlers(Document.prototype, [...types, 'readystatechange', 'visibilitychange']);
  defineHandlers(self, [...types, 'hashchange', 'popstate', 'pageshow', 'pagehide'], self);
  defineLive(Event.prototype, { view: () => self });
}

function installViewport(): void {
  const width = (): number => Math.round(host.viewport.width);
  const height = (): number => Math.round(host.viewport.height);
  const orientation = Object.assign(new EventTarget(), { angle: 0 });
  defineLive(orientation, {
    type: () => `${width() < height() ? 'portrait' : 'landscape'}-primary`,
  });
  const screen = { orientation, colorDepth: 24, pixelDepth: 24 };
  defineLive(screen, { width, height, availWidth: width, availHeight: height });
  // Nothing zooms it, so it is resized just when the window is.
  const visualViewport = Object.assign(new EventTarget(), {
    scale: 1,
    offsetLeft: 0,
    offsetTop: 0,
  });
  defineLive(visualViewport, { width, height });
  addListener(self, 'resize', () => visualViewport.dispatchEvent(new Event('resize')));
  defineLive(self, {
    screen: () => screen,
    visualViewport: () => visualViewport,
    innerWidth: width,
    innerHeight: height,
    outerWidth: width,
    outerHeight: height,
    devicePixelRatio: () => host.viewport.pixelRatio,
    scrollX: () => host.viewport.scrollX,
    scrollY: () => host.viewport.scrollY,
    pageXOffset: () => host.viewport.scrollX,
    pageYOffset: () => host.viewport.scrollY,
    event: () => currentEvent,
  });
}

/** Makes the worker's global object a window. Returns its document, which is empty. */
export function installDom(chosen: Host, { hasTouch }: { hasTouch: boolean }): Document {
  setHost(chosen);
  installClasses();
  installListeners(hasTouch);
  addDocumentResponses();
  completeNavigator(hasTouch);

  const document = new Document();
  addCookies(document);
  Object.assign(self, smallGlobals(), unsupportedGlobals(), {
    window: self,
    top: self,
    parent: self,
    frames: self,
    frameElement: null,
    opener: null,
    screenX: 0,
    screenY: 0,
    screenLeft: 0,
    screenTop: 0,
    closed: false,
    webkitURL: URL,
    document,
    getComputedStyle: (element: Element) => computedStyle((name) => host.styleOf(element, name)),
    matchMedia: (media: string) => new MediaQueryList(media),
    focus() {},
    blur() {},
  });
  Object.assign(performance, { timing: { navigationStart: Math.round(performance.timeOrigin) } });
  // Old code assigns `self` without declaring it, which a window allows and a worker ignores.
  Object.defineProperty(self, 'self', { value: self, writable: true, configurable: true });
  Object.assign(document, { getSelection: Reflect.get(self, 'getSelection') });
  // Libraries look for this, and leave out their input where they find it.
  Reflect.deleteProperty(self, 'WorkerGlobalScope');
  installViewport();
  // The element that has the focus is shown by the page, if at all.
  Object.assign(OffscreenCanvasRenderingContext2D.prototype, { drawFocusIfNeeded() {} });
  return document;
}
