import { isWebGl } from '../../../shared/contexts.js';
import { WorkerCanvasError } from '../../../shared/errors.js';
import type { Document } from '../../dom/document.js';
import type { Element } from '../../dom/elements/element.js';
import type { HTMLScriptElement } from '../../dom/elements/script.js';
import { reportUnsupported, type Host } from '../../dom/host.js';
import { installDom } from '../../dom/install.js';
import type { Box, ElementRequest, Holder, Viewport } from '../../dom/model.js';
import { PageLink } from '../../dom/page-link.js';
import { listenersOf } from '../../dom/tree/listeners.js';
import type { SceneContext } from '../../scene-half.js';
import { WINDOW, type PageSceneProtocol, type PageStart } from '../protocol.js';
import { Canvases } from './canvases.js';
import { compileHandler, inlineBlocked, runCode } from './classic.js';
import { Geometry } from './geometry.js';
import { Mirror } from './mirror.js';
import type { Modules } from './modules.js';
import { Navigation } from './navigation.js';
import { Requests } from './requests.js';
import { Scripts } from './scripts.js';

/** On the window, the document and the body, listeners for these are passive unless they say not. */
const SCROLL_TYPES = new Set(['wheel', 'mousewheel', 'touchstart', 'touchmove']);

/** What the DOM stands on in a page scene: a frame that shows it, and a worker that runs its scripts. */
export class PageHost implements Host {
  readonly context: SceneContext<PageSceneProtocol>;
  readonly baseUrl: string;
  readonly page: PageLink;
  readonly mirror: Mirror;
  readonly geometry: Geometry;
  readonly requests: Requests;
  readonly canvases: Canvases;
  readonly navigation: Navigation;
  readonly document: Document;
  readonly scripts: Scripts;

  readonly #mayMakeScripts: boolean;
  /** The types of event that the frame forwards, and whether a listener may cancel each. */
  readonly #heard = new Map<string, boolean>();

  /** `mayMakeScripts` is whether the page's policy lets scripts from blobs run. */
  constructor(
    context: SceneContext<PageSceneProtocol>,
    start: PageStart,
    modules: Modules,
    mayMakeScripts: boolean,
  ) {
    const { channel, link, loop } = context;
    this.context = context;
    this.baseUrl = start.baseUrl;
    this.#mayMakeScripts = mayMakeScripts;
    this.page = new PageLink(link);
    this.mirror = new Mirror(channel, start.nextId, () => this.geometry.measurements.noteSent());
    this.geometry = new Geometry(this.mirror, start.layout.viewport);
    this.requests = new Requests(this.mirror);
    this.canvases = new Canvases(this.mirror, start.spares, loop.onFrame);
    this.navigation = new Navigation(start.url, {
      reload: () => channel.post('reload', []),
      reveal: (id) => this.#reveal(id),
    });
    this.document = installDom(this, start);
    this.scripts = new Scripts(this.document, modules, mayMakeScripts);
  }

  get url(): string {
    return this.navigation.url;
  }

  get viewport(): Viewport {
    return this.geometry.viewport;
  }

  /** What a script throws passes the window's `error` listeners on its way to the element. */
  report = (error: unknown): void =>
    error instanceof WorkerCanvasError ? this.context.report(error) : reportError(error);

  boxOf(element: Element): Box {
    return this.geometry.boxOf(element);
  }

  offsetParentOf(element: Element): object | null {
    return this.geometry.offsetParentOf(element);
  }

  styleOf(element: Element, name: string): string {
    return this.geometry.styleOf(element, name);
  }

  elementAt(x: number, y: number): object | null {
    return this.geometry.elementAt(x, y, this.document);
  }

  holderOf(what: Holder): object | null {
    return this.requests.holderOf(what);
  }

  release(what: 'pointer' | 'screen'): Promise<void> {
    return this.requests.release(what);
  }

  request(element: Element, name: ElementRequest, args: unknown[]): unknown {
    return this.requests.ask(element, name, args);
  }

  follow(url: string, download: string | null): void {
    if (url.startsWith('javascript:')) this.#runLink(url);
    else if (download === null && this.navigation.isHere(url)) this.navigation.go(url);
    else this.context.channel.post('follow', [url, download]);
  }

  listenersChanged(target: object, type: string): void {
    // The window has listeners before its document exists.
    const { body, documentElement } = this.document ?? {};
    const isOutermost = [self, this.document, documentElement, body].includes(target as never);
    const isPassiveByDefault = isOutermost && SCROLL_TYPES.has(type);
    const listeners = listenersOf(target, type);
    const mayCancel = listeners.some(({ passive }) => !(passive ?? isPassiveByDefault));
    const known = this.#heard.get(type);
    if (listeners.length === 0 || known === true || known === mayCancel) return;
    this.#heard.set(type, mayCancel);
    this.context.channel.post('listen', [`${type}`, mayCancel]);
  }

  createCanvas(): OffscreenCanvas {
    return this.canvases.create();
  }

  contextCreated(canvas: object, context: object): void {
    this.canvases.noteContext(canvas, context);
    if (isWebGl(context)) void this.#watchForLoss(context);
  }

  contextRefused(name: string): void {
    if (name.startsWith('webgl') && !new OffscreenCanvas(1, 1).getContext('webgl'))
      reportUnsupported('WebGL, in this browser,', 'Add requires="webgl" to fall back to a frame.');
  }

  runScript(script: HTMLScriptElement): void {
    this.scripts.add(script);
  }

  async placeOf(element: object): Promise<number | undefined> {
    await this.mirror.sync();
    return this.mirror.idOf(element);
  }

  compileHandler(target: object, code: string): unknown {
    const scopes =
      target === self ? [] : [this.document, Reflect.get(target, 'form') ?? {}, target];
    return this.#guarded(() => compileHandler(code, scopes, this.url));
  }

  async #watchForLoss(gl: WebGLRenderingContext): Promise<void> {
    await this.context.extend('contexts').catch(this.report);
    this.context.surface.keeper?.holdLayer(gl);
  }

  #runLink(url: string): void {
    this.#guarded(() => runCode(decodeURIComponent(url.slice('javascript:'.length)), this.url));
  }

  #guarded(run: () => unknown): unknown {
    try {
      if (!this.#mayMakeScripts) throw inlineBlocked();
      return run();
    } catch (error) {
      this.report(error);
      return null;
    }
  }

  /** Scrolls the frame alone, where `scrollIntoView()` would scroll the host page too. */
  #reveal(id: string): void {
    const target = this.document.getElementById(id) as Element | null;
    if (target) this.mirror.request(WINDOW, 'scrollBy', [0, target.getBoundingClientRect().top]);
  }
}
