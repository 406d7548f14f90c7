import type { Area, Box, Viewport } from '../../dom/model.js';
import { MEASURED_STYLES, type Id, type Layout, type Measure } from '../protocol.js';
import type { Copy } from './copy.js';
import type { Frame, View } from './frame.js';

/** How many of the elements that scripts have read are measured with every batch. */
const MAX_WATCHED = 200;
/** After measuring every element, the page rests for this many times as long as that took. */
const SWEEP_REST = 150;
const LEAST_SWEEP_REST = 250;
/** After a batch, it rests for this many times as long as that took, less a frame. */
const BATCH_REST = 3;
const FRAME_TIME = 16;
/** A page that is out of sight gets no frames. */
const LONGEST_FRAME = 100;

/** What may move a box with no word from the worker. */
const SHIFTS = ['load', 'error', 'scroll', 'transitionend', 'animationend', 'toggle'];

const area = (x: number, y: number, width: number, height: number): Area => ({
  x,
  y,
  width,
  height,
});

function boxOf(element: HTMLElement): Box | undefined {
  if (element.getClientRects().length === 0) return undefined;
  const { x, y, width, height } = element.getBoundingClientRect();
  const rect = { x, y, width, height };
  const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = element;
  return {
    rect,
    // SVG has no offsets.
    offset:
      offsetWidth === undefined ? rect : area(offsetLeft, offsetTop, offsetWidth, offsetHeight),
    client: area(element.clientLeft, element.clientTop, element.clientWidth, element.clientHeight),
    scroll: area(element.scrollLeft, element.scrollTop, element.scrollWidth, element.scrollHeight),
  };
}

function viewportOf(view: View, frame: Element): Viewport {
  const { innerWidth, innerHeight, devicePixelRatio, scrollX, scrollY, document } = view;
  return {
    width: innerWidth,
    height: innerHeight,
    pixelRatio: devicePixelRatio,
    scrollX,
    scrollY,
    hidden: frame.ownerDocument.hidden,
    focused: document.hasFocus(),
  };
}

/**
 * Keeps the worker's boxes true. Those that scripts read are measured with each batch. The rest
 * are swept as often as is cheap, so that a first reading is right too.
 */
export class Measurer {
  readonly #frame: Frame;
  readonly #copy: Copy;
  readonly #send: (layout: Layout) => void;
  readonly #signal: AbortSignal;
  readonly #watched = new Set<Id>();
  readonly #sent = new WeakMap<Element, string>();
  #resizes?: ResizeObserver;
  #hasStarted = false;
  #batch = 0;
  #isStale = false;
  #isScheduled = false;
  #restUntil = 0;
  #nextSweep = 0;
  #sweepTimer?: ReturnType<typeof setTimeout>;

  constructor(frame: Frame, copy: Copy, send: (layout: Layout) => void, signal: AbortSignal) {
    this.#frame = frame;
    this.#copy = copy;
    this.#send = send;
    this.#signal = signal;
    frame.withEachView((view) => this.#follow(view));
    frame.element.ownerDocument.addEventListener('visibilitychange', this.sweep, { signal });
    signal.addEventListener('abort', () => clearTimeout(this.#sweepTimer));
  }

  /** Gives the first layout, ahead of which nothing is measured. The frame must be open. */
  start(): Layout {
    this.#hasStarted = true;
    return this.#measureAll()!;
  }

  /** `cost` is how many milliseconds the batch took to apply. */
  noteBatch(number: number, watched: Id[], hasChanges: boolean, cost: number): void {
    this.#batch = number;
    this.#isStale ||= hasChanges;
    this.#rest(cost);
    for (const id of watched) {
      this.#watched.delete(id);
      this.#watched.add(id);
    }
    for (const id of this.#watched) if (this.#watched.size > MAX_WATCHED) this.#watched.delete(id);
    this.#schedule();
  }

  /** Sends every box now. */
  sweep = (): void => {
    const layout = this.#measureAll();
    if (layout) this.#send(layout);
  };

  /** Called ahead of a press, whose listeners may read any box. */
  catchUp(): void {
    if (this.#isStale) this.sweep();
  }

  /** Sends the boxes that scripts read, and that of `also`. */
  measureWatched(also?: Id): void {
    const ids = also === undefined ? this.#watched : [...this.#watched, also];
    const layout = this.#measure(ids, false);
    if (layout) this.#send(layout);
  }

  #measureAll(): Layout | undefined {
    const began = performance.now();
    const layout = this.#measure(this.#copy.elements.keys(), true);
    const now = performance.now();
    this.#isStale = !layout;
    this.#nextSweep = now + Math.max(LEAST_SWEEP_REST, (now - began) * SWEEP_REST);
    return layout;
  }

  #follow(view: View): void {
    const signal = this.#signal;
    for (const type of SHIFTS)
      view.document.addEventListener(type, this.#noteShift, {
        capture: true,
        passive: true,
        signal,
      });
    view.document.fonts.addEventListener('loadingdone', this.#noteShift, { signal });
    view.addEventListener('resize', this.sweep, { signal });
    this.#resizes = new view.ResizeObserver(this.#noteShift);
    for (const canvas of view.document.getElementsByTagName('canvas'))
      this.#resizes.observe(canvas);
    this.#noteShift();
  }

  #noteShift = (): void => {
    this.#isStale = true;
    this.#schedule();
  };

  #rest(cost: number): void {
    this.#restUntil = Math.max(this.#restUntil, performance.now() + cost * BATCH_REST - FRAME_TIME);
  }

  /** Measures in the host's next frame, where the browser would have done the layout anyway. */
  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    const rest = this.#restUntil - performance.now();
    const outer = this.#frame.element.ownerDocument.defaultView!;
    const run = (): void => {
      clearTimeout(timer);
      outer.cancelAnimationFrame(request);
      this.#isScheduled = false;
      if (!this.#signal.aborted) this.#report();
    };
    const timer = setTimeout(run, rest > 0 ? rest : LONGEST_FRAME);
    const request = rest > 0 ? 0 : outer.requestAnimationFrame(run);
  }

  #report(): void {
    const began = performance.now();
    clearTimeout(this.#sweepTimer);
    if (this.#isStale && began >= this.#nextSweep) return this.sweep();
    this.measureWatched();
    this.#rest(performance.now() - began);
    if (this.#isStale)
      this.#sweepTimer = setTimeout(() => this.#schedule(), this.#nextSweep - began);
  }

  #measure(ids: Iterable<Id>, isComplete: boolean): Layout | undefined {
    const { view, element: frame } = this.#frame;
    if (!view || !this.#hasStarted) return undefined;
    const measures: Layout['measures'] = [];
    for (const id of ids) {
      const element = this.#copy.elements.get(id) as HTMLElement | undefined;
      if (!element?.isConnected) continue;
      const measure = this.#measureOne(element, view);
      const text = `${id} ${JSON.stringify(measure)}`;
      if (!isComplete || text !== this.#sent.get(element)) measures.push([id, measure]);
      this.#sent.set(element, text);
    }
    return { batch: this.#batch, measures, isComplete, viewport: viewportOf(view, frame) };
  }

  #measureOne(element: HTMLElement, view: View): Measure {
    const style = view.getComputedStyle(element);
    const measure: Measure = {
      box: boxOf(element),
      offsetParent: this.#copy.idOf(element.offsetParent),
      styles: MEASURED_STYLES.map((name) => style.getPropertyValue(name)),
    };
    if (element.localName !== 'canvas') return measure;
    const { width, height } = element as HTMLCanvasElement;
    if (!this.#sent.has(element)) this.#resizes?.observe(element);
    return { ...measure, buffer: [width, height] };
  }
}
