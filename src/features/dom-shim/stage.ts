import { HTMLCanvasElement } from '../dom/elements/canvas.js';
import type { Element } from '../dom/elements/element.js';
import { PageLink } from '../dom/page-link.js';
import { present, webGlOf } from '../dom/present.js';
import { callListeners } from '../dom/tree/listeners.js';
import { below, isShown, lineOf, pathOf, type Node } from '../dom/tree/node.js';
import type { SceneContext } from '../scene-half.js';
import { boxIn, holds, isPlaced } from './layout.js';
import type { Style } from '../../shared/style.js';

/** The scenes in this worker, oldest first. */
export const stages = new Set<Stage>();

let lastOldest: Stage;
/** The scene that the window and the body stand for. Timers may still ask after the last has gone. */
export const mainStage = (): Stage => (lastOldest = [...stages][0] ?? lastOldest);

/** The scene that shows `node`, if any does. */
export function stageOf(node: Node): Stage | undefined {
  for (const above of lineOf(node))
    for (const stage of stages) if (above === stage.canvas || above === stage.holder) return stage;
  return isShown(node) ? mainStage() : undefined;
}

/** Makes the scene's canvas an element. It keeps its own listeners, which the page's events reach. */
function asElement(canvas: EventTarget): HTMLCanvasElement {
  for (const name of ['style', 'ownerDocument', 'getRootNode'])
    Reflect.deleteProperty(canvas, name);
  const element = new HTMLCanvasElement('canvas', canvas);
  element.dispatchEvent = (event) => {
    EventTarget.prototype.dispatchEvent.call(element, event);
    for (const above of event.bubbles ? pathOf(element).slice(1) : [])
      if (!event.cancelBubble) callListeners(above, event, false);
    return !event.defaultPrevented;
  };
  return element;
}

/**
 * One scene's part of the document. A library may draw on the scene's canvas, or make canvases of
 * its own and add them to the document. Those are its layers, which are copied to the scene's.
 */
export class Stage {
  readonly runtime: SceneContext;
  readonly page: PageLink;
  readonly canvas: HTMLCanvasElement;
  /** The canvas's parent, which is as large as the element. */
  readonly holder: Element;

  /** The canvas's first style, whose `cursor` and `touchAction` reach the page. */
  readonly #pageStyle: Style;
  readonly #getContext: OffscreenCanvas['getContext'];
  /** Whether the scene draws on its canvas itself, which leaves no room for layers. */
  #isTaken = false;
  /** What the scene shows besides its canvas, in tree order. Absent after a change to the tree. */
  #elements?: Element[];
  #isFollowing = false;
  #lastTarget?: Element;
  /** How the page has scaled the element. */
  #scale: [across: number, down: number] = [1, 1];
  #context?: OffscreenCanvasRenderingContext2D | null;
  #stopPainting?: () => void;

  constructor(runtime: SceneContext, holder: Element) {
    const { canvas } = runtime.scene;
    this.runtime = runtime;
    this.page = new PageLink(runtime.link);
    this.holder = holder;
    this.#pageStyle = canvas.style as Style;
    this.#getContext = canvas.getContext;
    canvas.getContext = ((...args: Parameters<OffscreenCanvas['getContext']>) => {
      this.#isTaken = true;
      return this.#getContext(...args);
    }) as typeof canvas.getContext;
    this.canvas = asElement(canvas);
    this.noteScale();
  }

  /** The canvas that is in front. */
  get front(): HTMLCanvasElement {
    return this.#shown().at(-1) ?? this.canvas;
  }

  /** Whether the element lies under this point of the page's viewport. */
  covers(x: number, y: number): boolean {
    return holds(this.canvas.getBoundingClientRect(), x, y);
  }

  /**
   * What input at this point of the element goes to: the last layer there, or a later element that
   * lies over it to listen. An event that hits nothing, such as leaving, follows the one before.
   */
  targetAt(x = NaN, y = NaN, listens: (element: Element) => boolean): Element {
    const overlays = this.#all().filter((element) => listens(element) && isPlaced(element));
    const hittable = this.#stack([...this.#layers(), ...overlays]).filter(
      ({ style }) => style.pointerEvents !== 'none',
    );
    const hit = hittable.findLast((element) => holds(this.boxOf(element), x, y));
    const last = hittable.find((element) => element === this.#lastTarget);
    return (this.#lastTarget = hit ?? last ?? this.front);
  }

  /** An element's box, in CSS pixels from the canvas's corner. */
  boxOf(element: Element | null): DOMRect {
    const { size } = this.runtime.scene;
    if (!element || element === this.canvas || element === this.holder)
      return new DOMRect(0, 0, size.width, size.height);
    return boxIn(this.boxOf(element.parentElement as Element | null), element, size.pixelRatio);
  }

  /** An element's box in the page's viewport. */
  rectOf(element: Element): DOMRect {
    const { x, y, width, height } = this.boxOf(element);
    const { left, top } = this.canvas.getBoundingClientRect();
    const [across, down] = this.#scale;
    return new DOMRect(left + x * across, top + y * down, width * across, height * down);
  }

  /** Called as input arrives. During a resize, the page's news of its box may be behind the size. */
  noteScale(): void {
    const { width, height } = this.canvas.getBoundingClientRect();
    const { size } = this.runtime.scene;
    this.#scale = [width / size.width || 1, height / size.height || 1];
  }

  /** Takes note of a change in the document. Many in a row are followed once. */
  update(): void {
    this.#elements = undefined;
    if (!this.#isFollowing) queueMicrotask(() => this.#follow());
    this.#isFollowing = true;
  }

  #follow(): void {
    this.#isFollowing = false;
    // As a microtask it comes after the frame's other callbacks, and still before the frame is shown.
    if (this.#layers().length > 0)
      this.#stopPainting ??= this.runtime.loop.onFrame(() => queueMicrotask(this.#paint));

    const line = lineOf(this.front) as Partial<Element>[];
    for (const name of ['cursor', 'touchAction']) {
      const values = line.map(({ style }) => style?.[name]);
      this.#pageStyle[name] = values.find((value) => value && value !== 'inherit') ?? '';
    }
  }

  #all(): Element[] {
    return (this.#elements ??= below<Element>(this.canvas.ownerDocument!).filter(
      (element) => element !== this.canvas && stageOf(element) === this,
    ));
  }

  #layers(): HTMLCanvasElement[] {
    const all = this.#isTaken ? [] : this.#all();
    return all.filter(({ localName }) => localName === 'canvas') as HTMLCanvasElement[];
  }

  #shown(): HTMLCanvasElement[] {
    return this.#stack(this.#layers().filter(({ width, height }) => width * height > 0));
  }

  /** Those of `elements` that are not hidden, from back to front. */
  #stack<Some extends Element>(elements: Some[]): Some[] {
    const isHidden = ({ style }: Partial<Element>): boolean =>
      style?.display === 'none' || style?.visibility === 'hidden';
    const depth = ({ style }: Element): number => +style.zIndex! || 0;
    const order = this.#all();
    return elements
      .filter((element) => !lineOf(element).some(isHidden))
      .sort((a, b) => depth(a) - depth(b) || order.indexOf(a) - order.indexOf(b));
  }

  #paint = (): void => {
    const { canvas, size } = this.runtime.scene;
    const layers = this.#shown();
    if (this.#layers().length === 0) {
      this.#stopPainting?.();
      this.#stopPainting = undefined;
    }
    // Until there is something to show, the scene may still want a context of its own.
    if (layers.length > 0) this.#context ??= this.#getContext('2d');
    const context = this.#context;
    if (!context || this.#isTaken) return;
    context.resetTransform();
    context.clearRect(0, 0, canvas.width, canvas.height);
    context.scale(canvas.width / size.width, canvas.height / size.height);
    for (const layer of layers) {
      const gl = webGlOf(layer);
      if (gl) this.runtime.surface.keeper?.holdLayer(gl);
      if (gl?.isContextLost()) continue;
      const { x, y, width, height } = this.boxOf(layer);
      context.globalAlpha = +(layer.style.opacity || 1);
      context.fillStyle = 'transparent';
      context.fillStyle = layer.style.backgroundColor || layer.style.background!;
      context.fillRect(x, y, width, height);
      context.drawImage(present(layer as unknown as OffscreenCanvas), x, y, width, height);
    }
  };
}

export const updateStages = (): void => stages.forEach((stage) => stage.update());
