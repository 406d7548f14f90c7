import { HTMLCanvasElement } from './canvas.js';
import { Document } from './document.js';
import { Element } from './element.js';
import { eventClasses } from './events.js';
import { HTMLImageElement } from './image.js';
import { addHandlers, listenAt } from './input.js';
import { Node } from './node.js';
import { MutationObserver, ResizeObserver } from './observers.js';
import { HTMLMediaElement, HTMLScriptElement } from './resources.js';
import { mainStage, updateStages } from './stage.js';
import { createStyle, type Style } from '../../shared/style.js';

/** Globals can be replaced, as a page's can. */
function define(target: object, reads: Record<string, () => unknown>): void {
  for (const [name, get] of Object.entries(reads)) {
    const set = function (this: object, value: unknown): void {
      Object.defineProperty(this, name, { value, writable: true, configurable: true });
    };
    Object.defineProperty(target, name, { get, set, configurable: true });
  }
}

function getComputedStyle(element: Element): Style {
  const computed: Style = { display: 'block', position: 'static', boxSizing: 'content-box' };
  for (const side of ['Top', 'Right', 'Bottom', 'Left'])
    for (const name of [`margin${side}`, `padding${side}`, `border${side}Width`])
      computed[name] = '0px';
  for (const [name, value] of Object.entries(element.style)) if (value) computed[name] = value;
  const size = { width: `${element.clientWidth}px`, height: `${element.clientHeight}px` };
  return createStyle({ ...computed, ...size });
}

/** Knows the one preference that the page passes on. Every other query is false. */
function matchMedia(media: string): object {
  const [, wish] = /^\(\s*prefers-reduced-motion\s*(?::\s*([\w-]+)\s*)?\)$/.exec(media.trim()) ?? [
    0,
    'other',
  ];
  const list = Object.assign(new EventTarget(), { media, addListener() {}, removeListener() {} });
  define(list, {
    matches: () =>
      (wish ?? 'reduce') === (mainStage().runtime.scene.reducedMotion ? 'reduce' : 'no-preference'),
  });
  return list;
}

/** A class for `instanceof` to ask about elements that need no class of their own. */
const elementClass = (name: string): unknown =>
  class extends Element {
    static override [Symbol.hasInstance] = (value: unknown): boolean =>
      value instanceof Element && value.localName === name;
  };

/** Makes the worker's global object a window, as large as the scene. Returns its document. */
export function installWindow(): Document {
  const document = new Document();
  const classes = {
    Node,
    Document,
    Element,
    HTMLElement: Element,
    HTMLCanvasElement,
    HTMLImageElement,
    HTMLMediaElement,
    HTMLScriptElement,
    Window: DedicatedWorkerGlobalScope,
  };
  for (const [value, { prototype }] of Object.entries(classes))
    Object.defineProperty(prototype, Symbol.toStringTag, { value, configurable: true });

  Object.assign(self, classes, eventClasses(), {
    window: self,
    top: self,
    parent: self,
    document,
    Image: HTMLImageElement,
    HTMLDivElement: elementClass('div'),
    HTMLVideoElement: elementClass('video'),
    HTMLAudioElement: elementClass('audio'),
    HTMLInputElement: elementClass('input'),
    SVGElement: elementClass('svg'),
    CanvasRenderingContext2D: OffscreenCanvasRenderingContext2D,
    ResizeObserver,
    MutationObserver,
    getComputedStyle,
    matchMedia,
    focus() {},
  });

  const width = (): number => Math.round(mainStage().runtime.scene.size.width);
  const height = (): number => Math.round(mainStage().runtime.scene.size.height);
  const scroll = (axis: 'X' | 'Y') => () =>
    mainStage().runtime.scene.target('window')[`scroll${axis}`];
  const orientation = Object.assign(new EventTarget(), { angle: 0 });
  define(orientation, { type: () => `${width() < height() ? 'portrait' : 'landscape'}-primary` });
  define(self, {
    innerWidth: width,
    innerHeight: height,
    screen: () => ({ width: width(), height: height(), orientation }),
    devicePixelRatio: () => mainStage().runtime.scene.size.pixelRatio,
    scrollX: scroll('X'),
    scrollY: scroll('Y'),
    pageXOffset: scroll('X'),
    pageYOffset: scroll('Y'),
  });
  define(Event.prototype, { view: () => self });

  listenAt(self, 'window');
  addHandlers(self, 'load');
  Node.onChange = updateStages;
  // Libraries look for this, and leave out their input where they find it.
  Reflect.deleteProperty(self, 'WorkerGlobalScope');
  return document;
}
