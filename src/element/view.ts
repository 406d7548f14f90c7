import type { ReactiveController, ReactiveControllerHost } from '@lit/reactive-element';
import type { Host } from '../features/page-half.js';
import { inOwnWindow, type OwnWindow } from '../shared/own-window.js';
import { READY_STATES, type ReadyState } from './ready-state.js';
import { defaultSize, STYLES } from './styles.js';

type ViewHost = Host &
  ReactiveControllerHost & {
    readonly renderRoot: ParentNode;
    readonly poster: string;
    readonly alt: string;
    readonly loading: 'eager' | 'lazy';
    readonly readyState: ReadyState;
  };

const create = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  fields?: object,
): HTMLElementTagNameMap[Tag] => Object.assign(document.createElement(tag), fields);

const createCanvas = (): HTMLCanvasElement => create('canvas', { part: 'canvas' });

function setAttribute(element: Element, name: string, value: string): void {
  if (!value) element.removeAttribute(name);
  else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

/** `width` and `height` give a default size that any rule of the page's overrides, as on `<canvas>`. */
function sizeRule({ width, height }: Host): string {
  const ratio = width && height ? `:host { aspect-ratio: ${width} / ${height}; }` : '';
  return defaultSize(width ?? 300, height ?? 150) + ratio;
}

/** The shadow tree. It is made of nodes and adopted sheets, which no page policy objects to. */
export class View implements ReactiveController {
  readonly #host: ViewHost;
  readonly #image = create('img', { alt: '', part: 'poster' });
  /** The canvas already has this text as its name. */
  readonly #alt = create('span', { part: 'alt', ariaHidden: 'true' });
  readonly #poster = create('slot', { name: 'poster' });
  readonly #progress = create('slot', { name: 'progress' });
  readonly #error = create('slot', { name: 'error' });
  /** Absent in browsers without `:state()`. */
  readonly #cssStates?: Set<string>;
  #canvas = createCanvas();
  #sheet?: CSSStyleSheet;
  #sizeRule?: string;

  constructor(host: ViewHost) {
    this.#host = host;
    host.addController(this);
    // compat: `states` came no later than `:state()`.
    if (CSS.supports('selector(:state(a))')) this.#cssStates = host.attachInternals().states;
  }

  get canvas(): HTMLCanvasElement {
    return this.#canvas;
  }

  /** A canvas can be handed over only once, so each scene gets a new one. */
  renewCanvas(): void {
    const used = this.#canvas;
    this.#canvas = createCanvas();
    used.replaceWith(this.#canvas);
  }

  /** Sets one of the scene's CSS states. It cannot set the element's own. */
  setCssState = (name: string, on: boolean): void => {
    if (!READY_STATES.includes(name)) this.#toggleCssState(name, on);
  };

  hostConnected(): void {
    if (this.#poster.parentNode) return;
    const slots = [this.#poster, create('slot'), this.#progress, this.#error];
    this.#poster.append(this.#image, this.#alt);
    this.#host.renderRoot.prepend(this.#canvas);
    this.#host.renderRoot.append(...slots);
    inOwnWindow(this.#host, undefined, (view) => this.#adoptSheet(view));
  }

  hostUpdated(): void {
    const { poster, alt, readyState, loading } = this.#host;
    const canvas = this.#canvas;
    for (const name of READY_STATES) this.#toggleCssState(name, name === readyState);
    this.#poster.hidden = readyState === 'running';
    this.#progress.hidden = readyState !== 'loading';
    this.#error.hidden = readyState !== 'error';
    this.#image.hidden = !poster;
    this.#alt.hidden = !!poster;
    this.#alt.textContent = alt;
    const isUnexplained = readyState === 'error' && this.#error.assignedNodes().length === 0;
    this.#alt.className = isUnexplained ? '' : 'print-only';
    this.#image.loading = loading;
    setAttribute(this.#image, 'src', poster);
    setAttribute(canvas, 'aria-label', alt);
    setAttribute(canvas, 'role', canvas.tabIndex === 0 ? 'application' : alt && 'img');
    this.#applySize();
  }

  #toggleCssState(name: string, on: boolean): void {
    if (on) this.#cssStates?.add(name);
    else this.#cssStates?.delete(name);
  }

  /** A sheet serves only the document of the window that made it. */
  #adoptSheet(view: OwnWindow): void {
    const root = this.#host.shadowRoot!;
    const others = root.adoptedStyleSheets.filter(
      (sheet) => sheet !== this.#sheet && sheet instanceof view.CSSStyleSheet,
    );
    this.#sheet = new view.CSSStyleSheet();
    this.#sizeRule = undefined;
    root.adoptedStyleSheets = [this.#sheet, ...others];
    // The size is set at once, so that code which measures a new element finds the final one.
    this.#applySize();
  }

  #applySize(): void {
    const rule = sizeRule(this.#host);
    if (rule === this.#sizeRule) return;
    this.#sizeRule = rule;
    this.#sheet?.replaceSync(STYLES + rule);
  }
}
