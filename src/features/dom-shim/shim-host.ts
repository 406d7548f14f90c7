import type { CanvasStatus } from '../../event-port/record.js';
import type { SceneDocument } from '../../runtime/scene-types.js';
import { isWebGl } from '../../shared/contexts.js';
import { describe } from '../../shared/errors.js';
import { importUrl } from '../../shared/module-urls.js';
import { resolveUrl } from '../../shared/url.js';
import type { Element } from '../dom/elements/element.js';
import type { HTMLScriptElement } from '../dom/elements/script.js';
import { reportUnsupported, urlOf, type Host } from '../dom/host.js';
import { NO_BOX, type Box, type ElementRequest, type Holder, type Viewport } from '../dom/model.js';
import type { PageLink } from '../dom/page-link.js';
import { watchDrawing } from '../dom/present.js';
import { computeValue, defaultStyle, isInherited } from '../dom/window/default-style.js';
import type { SceneContext } from '../scene-half.js';
import { followListeners } from './input.js';
import { mainStage, stageOf, stages, type Stage } from './stage.js';

const STATUS_OF: Record<Holder, keyof CanvasStatus> = {
  focus: 'focused',
  pointer: 'locked',
  screen: 'fullscreen',
};

const stageHolding = (what: Holder): Stage | undefined =>
  [...stages].find(({ runtime }) => runtime.events.canvasStatus[STATUS_OF[what]]);

const documentOf = (stage = mainStage()): SceneDocument & { hidden?: boolean } =>
  stage.runtime.events.target('document') as SceneDocument;

/** Each member is read when it is asked for. */
const VIEWPORT: Viewport = {
  get width() {
    return mainStage().runtime.scene.size.width;
  },
  get height() {
    return mainStage().runtime.scene.size.height;
  },
  get pixelRatio() {
    return mainStage().runtime.scene.size.pixelRatio;
  },
  get scrollX() {
    return mainStage().runtime.scene.target('window').scrollX;
  },
  get scrollY() {
    return mainStage().runtime.scene.target('window').scrollY;
  },
  get hidden() {
    return !!documentOf().hidden;
  },
  get focused() {
    return !!stageHolding('focus');
  },
};

/** What the DOM stands on under `dom-shim`: the scenes of this worker, which show only canvases. */
export class ShimHost implements Host {
  readonly viewport = VIEWPORT;
  readonly listenersChanged = followListeners;

  get context(): SceneContext {
    return mainStage().runtime;
  }

  get page(): PageLink {
    return mainStage().page;
  }

  get url(): string {
    return this.context.url;
  }

  /** The scene's folder. Libraries that join paths by hand would take a script's name for one. */
  get baseUrl(): string {
    return resolveUrl('.', this.url) ?? this.url;
  }

  report(error: unknown): void {
    this.context.report(error);
  }

  /** There are no borders, and nothing scrolls. */
  boxOf(element: Element): Box {
    const stage = stageOf(element);
    if (!stage) return NO_BOX;
    const { width, height } = stage.boxOf(element);
    const rect = stage.rectOf(element);
    const inside = { x: 0, y: 0, width, height };
    // With no `offsetParent`, offsets are from the page's corner.
    const offset = { x: rect.x + VIEWPORT.scrollX, y: rect.y + VIEWPORT.scrollY, width, height };
    return { rect, offset, client: inside, scroll: inside };
  }

  offsetParentOf(): null {
    return null;
  }

  /** An element's own style, and above that what the `<worker-canvas>` has on the page. */
  styleOf(element: Element, name: string): string {
    if (name === 'width' || name === 'height') return `${this.boxOf(element).client[name]}px`;
    const own = element.style.getPropertyValue(name);
    if (own && own !== 'inherit')
      return computeValue(name, own, (used) => this.styleOf(element, used));
    if (!own && !isInherited(name)) return defaultStyle(element, name);
    const parent = element.parentElement as Element | null;
    const stage = stageOf(element) ?? mainStage();
    if (parent && element !== stage.holder) return this.styleOf(parent, name);
    return stage.page.style(name) ?? defaultStyle(element, name);
  }

  elementAt(x: number, y: number): object | null {
    return [...stages].find((stage) => stage.covers(x, y))?.front ?? null;
  }

  holderOf(what: Holder): object | null {
    return stageHolding(what)?.front ?? null;
  }

  async release(what: 'pointer' | 'screen'): Promise<void> {
    const document = documentOf(stageHolding(what));
    if (what === 'pointer') document.exitPointerLock();
    else await document.exitFullscreen();
  }

  /** What only the page can do is asked of the scene's canvas. The rest has nothing to act on. */
  request(element: Element, name: ElementRequest, args: unknown[]): unknown {
    const canvas = stageOf(element)?.canvas;
    if (!canvas || !Object.hasOwn(canvas, name)) return undefined;
    return Reflect.get(canvas, name)(...args);
  }

  follow(): void {
    reportUnsupported('Following a link under dom-shim', 'Have the page do it, from scene.emit().');
  }

  createCanvas(): OffscreenCanvas {
    return new OffscreenCanvas(300, 150);
  }

  contextCreated(canvas: object, context: object): void {
    if (isWebGl(context)) watchDrawing(canvas, context);
  }

  /** A module worker cannot run a classic script, so `src` is imported. Inline text is never run. */
  runScript(script: HTMLScriptElement): void {
    const source = script.getAttribute('src');
    if (!source) return;
    importUrl(urlOf(source)).then(
      () => script.dispatchEvent(new Event('load')),
      (error) => {
        const message = `Could not run ${source} as a module. ${describe(error)}`;
        script.dispatchEvent(new ErrorEvent('error', { error, message }));
      },
    );
  }
}
