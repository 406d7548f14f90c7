import { HTML, SVG } from '../namespaces.js';
import { createElement } from '../registry.js';
import { replaceAll } from '../tree/text.js';
import { MouseEvent } from '../window/events.js';
import { reflect } from './attribute-views.js';
import { Element } from './element.js';

/** Names the method that does what a click on an element does, if no listener cancels it. */
export const ACTIVATE = Symbol('activate');

const FOCUSABLE_TAGS = new Set(['a', 'button', 'input', 'select', 'textarea']);

export class HTMLElement extends Element {
  static {
    reflect(this, { text: 'title lang dir', flag: 'hidden inert autofocus' });
  }

  [ACTIVATE]?(): void;

  /** `base` is an object to build the element on. */
  constructor(name: string, base?: object) {
    super(name, HTML, base);
  }

  get innerText(): string {
    return this.textContent;
  }

  set innerText(text: unknown) {
    const lines = `${text ?? ''}`.split(/\r?\n/);
    const nodes = lines.flatMap((line, index) => [index > 0 && createElement('br'), line]);
    replaceAll(this, nodes.filter(Boolean));
  }

  get tabIndex(): number {
    const given = Number.parseInt(this.getAttribute('tabindex') ?? '');
    if (!Number.isNaN(given)) return given;
    return FOCUSABLE_TAGS.has(this.localName) ? 0 : -1;
  }

  set tabIndex(index: number) {
    this.setAttribute('tabindex', index);
  }

  get contentEditable(): string {
    return this.getAttribute('contenteditable') ?? 'inherit';
  }

  set contentEditable(value: string) {
    this.setAttribute('contenteditable', value);
  }

  get isContentEditable(): boolean {
    return this.closest('[contenteditable]:not([contenteditable=false])') !== null;
  }

  get draggable(): boolean {
    return this.getAttribute('draggable') === 'true';
  }

  set draggable(on: boolean) {
    this.setAttribute('draggable', Boolean(on));
  }

  click(): void {
    if (this.hasAttribute('disabled')) return;
    const event = new MouseEvent('click', { bubbles: true, cancelable: true });
    if (this.dispatchEvent(event)) this[ACTIVATE]?.();
  }
}

export class SVGElement extends Element {
  constructor(name: string) {
    super(name, SVG);
  }

  get ownerSVGElement(): Element | null {
    return (this.parentElement as Element | null)?.closest('svg') ?? null;
  }
}
