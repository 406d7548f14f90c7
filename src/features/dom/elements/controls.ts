// Fields, buttons and their forms.
import type { ControlState } from '../model.js';
import { host, reportUnsupported } from '../host.js';
import { listOf, type HTMLCollection, type NodeList } from '../tree/collections.js';
import { below, changes, type ElementNode } from '../tree/node.js';
import { liveBelow } from '../tree/parent-node.js';
import { reflect } from './attribute-views.js';
import { ACTIVATE, HTMLElement } from './html-element.js';

/** Names a control's state. Setting it takes the page's news, which is therefore not announced. */
export const STATE = Symbol('state');

/** The types of input whose value is simply their attribute. */
const PLAIN_TYPES = new Set(['button', 'submit', 'reset', 'image', 'hidden', 'checkbox', 'radio']);

export class Control extends HTMLElement {
  static {
    reflect(this, { text: 'name autocomplete', flag: 'disabled required' });
  }

  [STATE]: ControlState = {};

  get form(): HTMLFormElement | null {
    return this.closest('form') as HTMLFormElement | null;
  }

  /** The page checks a form itself before it fires `submit`, so only an empty field is known here. */
  checkValidity(): boolean {
    return !this.hasAttribute('required') || Reflect.get(this, 'value') !== '';
  }
}

export function changeState(control: Control, state: ControlState): void {
  Object.assign(control[STATE], state);
  changes.announce({ type: 'state', target: control });
}

abstract class TextControl extends Control {
  static {
    reflect(this, { text: 'placeholder inputMode', flag: 'readOnly', number: 'maxLength' });
  }

  abstract get value(): string;

  get selectionStart(): number {
    return this[STATE].selectionStart ?? this.value.length;
  }

  set selectionStart(start: number) {
    this.setSelectionRange(start, Math.max(start, this.selectionEnd));
  }

  get selectionEnd(): number {
    return this[STATE].selectionEnd ?? this.value.length;
  }

  set selectionEnd(end: number) {
    this.setSelectionRange(Math.min(this.selectionStart, end), end);
  }

  setSelectionRange(selectionStart: number, selectionEnd: number): void {
    Object.assign(this[STATE], { selectionStart, selectionEnd });
    host.request(this, 'setSelectionRange', [selectionStart, selectionEnd]);
  }

  select(): void {
    host.request(this, 'select', []);
  }
}

export class HTMLTextAreaElement extends TextControl {
  static {
    reflect(this, { number: 'rows cols' });
  }

  get type(): string {
    return 'textarea';
  }

  get value(): string {
    return this[STATE].value ?? this.textContent;
  }

  set value(value: unknown) {
    changeState(this, { value: `${value ?? ''}` });
  }
}

export class HTMLInputElement extends TextControl {
  static {
    reflect(this, {
      url: 'src',
      text: 'alt min max step accept pattern defaultValue',
      flag: 'multiple defaultChecked',
      number: 'size',
    });
  }

  get type(): string {
    return this.getAttribute('type')?.toLowerCase() ?? 'text';
  }

  set type(type: string) {
    this.setAttribute('type', type);
  }

  get value(): string {
    const { type } = this;
    const given = this.getAttribute('value');
    if (type === 'checkbox' || type === 'radio') return given ?? 'on';
    const value = (PLAIN_TYPES.has(type) ? given : (this[STATE].value ?? given)) ?? '';
    if (type === 'color') return value.toLowerCase() || '#000000';
    return type === 'range' ? `${this.#onSlider(Number.parseFloat(value))}` : value;
  }

  set value(value: unknown) {
    if (PLAIN_TYPES.has(this.type)) this.setAttribute('value', value);
    else changeState(this, { value: `${value ?? ''}` });
  }

  get valueAsNumber(): number {
    return Number.parseFloat(this.value);
  }

  set valueAsNumber(value: number) {
    this.value = value;
  }

  get checked(): boolean {
    return this[STATE].checked ?? this.hasAttribute('checked');
  }

  set checked(on: unknown) {
    if (on) uncheckOthers(this);
    changeState(this, { checked: Boolean(on) });
  }

  get files(): NodeList<File> | null {
    return this.type === 'file' ? listOf(this[STATE].files ?? []) : null;
  }

  stepUp(count = 1): void {
    this.value = (this.valueAsNumber || 0) + count * (Number(this.getAttribute('step')) || 1);
  }

  stepDown(count = 1): void {
    this.stepUp(-count);
  }

  showPicker(): void {
    host.request(this, 'showPicker', []);
  }

  override click(): void {
    const { type, checked } = this;
    if (type !== 'checkbox' && type !== 'radio') return super.click();
    if (this.hasAttribute('disabled')) return;
    // Listeners of the click already see the new state.
    this.checked = type === 'radio' || !checked;
    super.click();
    for (const name of this.checked === checked ? [] : ['input', 'change'])
      this.dispatchEvent(new Event(name, { bubbles: true }));
  }

  override [ACTIVATE](): void {
    if (this.type === 'file' || this.type === 'color') this.showPicker();
    else pressInForm(this);
  }

  /** The nearest value that a slider can take. */
  #onSlider(value: number): number {
    const read = (name: string, fallback: number): number => {
      const number = Number.parseFloat(this.getAttribute(name) ?? '');
      return Number.isNaN(number) ? fallback : number;
    };
    const min = read('min', 0);
    const max = Math.max(min, read('max', 100));
    const within = Number.isNaN(value) ? (min + max) / 2 : Math.min(Math.max(value, min), max);
    if (this.getAttribute('step') === 'any') return within;
    const step = read('step', 1) || 1;
    const base = read('min', read('value', 0));
    const stepped = +(base + Math.round((within - base) / step) * step).toPrecision(15);
    return stepped > max ? +(stepped - step).toPrecision(15) : stepped;
  }
}

/** Clears the other radio buttons of a group. The page does the same by itself. */
export function uncheckOthers(input: HTMLInputElement): void {
  const name = input.getAttribute('name');
  if (input.type !== 'radio' || !name) return;
  for (const other of below(input.form ?? input.getRootNode())) {
    const isRival = other !== input && other.getAttribute('name') === name;
    if (isRival && other instanceof HTMLInputElement) other[STATE].checked = false;
  }
}

function pressInForm({ type, form }: HTMLInputElement | HTMLButtonElement): void {
  if (type === 'submit') form?.requestSubmit();
  if (type === 'reset') form?.reset();
}

export class HTMLButtonElement extends Control {
  static {
    reflect(this, { text: 'value' });
  }

  get type(): string {
    return this.getAttribute('type')?.toLowerCase() ?? 'submit';
  }

  set type(type: string) {
    this.setAttribute('type', type);
  }

  override [ACTIVATE](): void {
    pressInForm(this);
  }
}

export class HTMLFormElement extends HTMLElement {
  static {
    reflect(this, { text: 'name method', url: 'action', flag: 'noValidate' });
  }

  get elements(): HTMLCollection<ElementNode> {
    return liveBelow(this, (element) => element instanceof Control);
  }

  requestSubmit(): void {
    if (this.dispatchEvent(new Event('submit', { bubbles: true, cancelable: true })))
      HTMLFormElement.prototype.submit.call(this);
  }

  submit(): void {
    reportUnsupported('Submitting a form', 'Cancel its submit event, and send it with fetch().');
  }

  reset(): void {
    if (!this.dispatchEvent(new Event('reset', { bubbles: true, cancelable: true }))) return;
    for (const control of [...this.elements] as Control[]) {
      control[STATE] = {};
      changeState(control, {});
    }
  }
}
