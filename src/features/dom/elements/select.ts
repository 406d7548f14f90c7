import type { HTMLCollection } from '../tree/collections.js';
import { below, type Node } from '../tree/node.js';
import { liveBelow } from '../tree/parent-node.js';
import { reflect } from './attribute-views.js';
import { changeState, Control, STATE } from './controls.js';
import { HTMLElement } from './html-element.js';

/** The options that code or the user has chosen or cleared. The others go by their attribute. */
const picks = new WeakMap<object, boolean>();
/** The selects that code has left with no choice at all. */
const emptied = new WeakSet<object>();

const isPicked = (option: HTMLOptionElement): boolean =>
  picks.get(option) ?? option.hasAttribute('selected');

const optionsOf = (select: Node): HTMLOptionElement[] =>
  below(select).filter((element) => element instanceof HTMLOptionElement);

export class HTMLOptionElement extends HTMLElement {
  static {
    reflect(this, { text: 'label', flag: 'disabled defaultSelected' });
  }

  get text(): string {
    return this.textContent.trim().replace(/\s+/g, ' ');
  }

  set text(text: string) {
    this.textContent = text;
  }

  get value(): string {
    return this.getAttribute('value') ?? this.text;
  }

  set value(value: string) {
    this.setAttribute('value', value);
  }

  get index(): number {
    return this.#select ? optionsOf(this.#select).indexOf(this) : 0;
  }

  get selected(): boolean {
    return this.#select?.selectedOptions.includes(this) ?? isPicked(this);
  }

  set selected(on: unknown) {
    const select = this.#select;
    if (on && select && !select.hasAttribute('multiple')) select.selectedIndex = this.index;
    picks.set(this, Boolean(on));
    if (select) changeState(select, {});
  }

  get #select(): HTMLSelectElement | null {
    return this.closest('select') as HTMLSelectElement | null;
  }
}

/** `new Option()`. */
export function Option(
  text = '',
  value?: string,
  isDefault = false,
  on = false,
): HTMLOptionElement {
  const option = Object.assign(new HTMLOptionElement('option'), { text });
  if (value !== undefined) option.value = value;
  option.toggleAttribute('selected', isDefault);
  if (on) option.selected = true;
  return option;
}
Option.prototype = HTMLOptionElement.prototype;

export class HTMLSelectElement extends Control {
  static {
    reflect(this, { flag: 'multiple', number: 'size' });
  }

  constructor(name: string) {
    super(name);
    // The choice belongs to the options, which may be moved, so positions are worked out when asked for.
    Object.defineProperty(this, STATE, {
      get: () => ({ selected: this.selectedOptions.map(({ index }) => index) }),
      set: ({ selected }) => this.#choose(selected),
    });
  }

  get type(): string {
    return this.hasAttribute('multiple') ? 'select-multiple' : 'select-one';
  }

  get options(): HTMLCollection<HTMLOptionElement> {
    const options = liveBelow(this, (element) => element instanceof HTMLOptionElement);
    return new Proxy(options as HTMLCollection<HTMLOptionElement>, {
      get: (_, key) => {
        if (key === 'selectedIndex') return this.selectedIndex;
        return key === 'add' || key === 'remove' ? this[key].bind(this) : Reflect.get(options, key);
      },
      set: (_, key, value) => {
        if (key === 'length' || key === 'selectedIndex') return Reflect.set(this, key, value);
        const old = optionsOf(this)[Number(key)];
        if (old) old.replaceWith(value ?? '');
        else this.add(value);
        return true;
      },
    });
  }

  get length(): number {
    return optionsOf(this).length;
  }

  set length(length: number) {
    for (const option of optionsOf(this).slice(length)) option.remove();
  }

  get selectedOptions(): HTMLOptionElement[] {
    const options = optionsOf(this);
    const picked = options.filter(isPicked);
    if (this.hasAttribute('multiple')) return picked;
    const isDropDown = !emptied.has(this) && !(Number(this.getAttribute('size')) > 1);
    const first = isDropDown && options.find((option) => !option.hasAttribute('disabled'));
    const chosen = picked.at(-1) ?? first;
    return chosen ? [chosen] : [];
  }

  get selectedIndex(): number {
    return this.selectedOptions[0]?.index ?? -1;
  }

  set selectedIndex(index: number) {
    this.#choose(index >= 0 ? [+index] : []);
    changeState(this, {});
  }

  get value(): string {
    return this.selectedOptions[0]?.value ?? '';
  }

  set value(value: unknown) {
    this.selectedIndex = optionsOf(this).findIndex((option) => option.value === `${value}`);
  }

  item(index: number): HTMLOptionElement | null {
    return optionsOf(this)[index] ?? null;
  }

  add(option: Node, before?: Node | number | null): void {
    this.insertBefore(option, typeof before === 'number' ? this.item(before) : before);
  }

  override remove(index?: number): void {
    if (index === undefined) super.remove();
    else this.item(index)?.remove();
  }

  /** With no positions, goes back to what the attributes say. */
  #choose(positions?: number[]): void {
    const options = optionsOf(this);
    for (const [index, option] of options.entries()) {
      if (positions) picks.set(option, positions.includes(index));
      else picks.delete(option);
    }
    if (positions?.length === 0 && options.length > 0) emptied.add(this);
    else emptied.delete(this);
  }
}

// `select[0]` is its first option. A link in the chain of prototypes sees each name that is missing.
const indexed = new Proxy(Object.create(Object.getPrototypeOf(HTMLSelectElement.prototype)), {
  get: (above, key, select) =>
    typeof key === 'string' && /^\d+$/.test(key)
      ? optionsOf(select)[Number(key)]
      : Reflect.get(above, key, select),
});
Object.setPrototypeOf(HTMLSelectElement.prototype, indexed);
