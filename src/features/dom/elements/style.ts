import { hyphenate } from '../../../shared/case.js';

export type Style = CSSStyleDeclaration & Record<string, string>;

/** Properties that need a unit. A page ignores a bare number for them, and keeps the old value. */
const LENGTHS = new Set(['width', 'height', 'left', 'top', 'right', 'bottom', 'font-size']);
/** A semicolon inside quotes or brackets, as in a `data:` URL, ends nothing. */
const DECLARATION = /([\w-]+)\s*:((?:"[^"]*"|'[^']*'|\([^)]*\)|[^;])*)/g;
const VENDOR_PREFIX = /^(-|(ms|moz|webkit)?[A-Z])/;
const IMPORTANT = /\s*!important$/;

/** A page with no doctype takes a bare number for pixels. */
export const quirks = { enabled: false };

export const parseDeclarations = (text: string): [name: string, value: string][] =>
  [...text.matchAll(DECLARATION)].map(([, name, value]) => [name!, value!.trim()]);

const cssName = (name: string): string => (name.startsWith('--') ? name : name.toLowerCase());

/** The CSS property that a member such as `marginTop` or `webkitTransform` stands for. */
function propertyFor(member: string): string {
  if (member === 'cssFloat') return 'float';
  return member.startsWith('--') ? member : hyphenate(member).replace(/^webkit-/, '-webkit-');
}

export class CSSStyleDeclaration {
  readonly #values = new Map<string, string>();
  readonly #onChange?: (cssText: string) => void;

  constructor(onChange?: (cssText: string) => void) {
    this.#onChange = onChange;
  }

  get length(): number {
    return this.#values.size;
  }

  get cssText(): string {
    return [...this.#values].map(([name, value]) => `${name}: ${value};`).join(' ');
  }

  set cssText(text: string) {
    this.#values.clear();
    for (const [name, value] of parseDeclarations(`${text}`)) this.#write(cssName(name), value);
    this.#onChange?.(this.cssText);
  }

  [Symbol.iterator](): Iterator<string> {
    return this.#values.keys();
  }

  item(index: number): string {
    return [...this.#values.keys()][index] ?? '';
  }

  getPropertyValue(name: string): string {
    return this.#values.get(cssName(name))?.replace(IMPORTANT, '') ?? '';
  }

  getPropertyPriority(name: string): string {
    return IMPORTANT.test(this.#values.get(cssName(name)) ?? '') ? 'important' : '';
  }

  setProperty(name: string, value: unknown, priority = ''): void {
    const text = `${value ?? ''}`;
    if (this.#write(cssName(name), text && priority ? `${text} !important` : text))
      this.#onChange?.(this.cssText);
  }

  removeProperty(name: string): string {
    const old = this.getPropertyValue(name);
    this.setProperty(name, '');
    return old;
  }

  /** Returns whether anything changed. */
  #write(name: string, value: string): boolean {
    if (LENGTHS.has(name) && value) {
      const isBare = Number.isFinite(+value);
      if (isBare && (+value === 0 || quirks.enabled)) value = `${+value}px`;
      else if (isBare || value.startsWith('NaN') || value.startsWith('undefined')) return false;
    }
    const values = this.#values;
    if ((values.get(name) ?? '') === value) return false;
    // The text is read from left to right, so the newer of `margin` and `margin-top` must come last.
    const overlaps = (other: string): boolean =>
      other.startsWith(`${name}-`) || name.startsWith(`${other}-`);
    if (!value || [...values.keys()].some(overlaps)) values.delete(name);
    if (value) values.set(name, value);
    return true;
  }
}

/** Gives `declaration` a member for every CSS property. As on a page, one that is unset reads as ''. */
export function withProperties(declaration: CSSStyleDeclaration): Style {
  const isOwn = (key: string | symbol): boolean => typeof key === 'symbol' || key in declaration;
  return new Proxy(declaration, {
    get(_, key: string) {
      if (isOwn(key)) {
        const member = Reflect.get(declaration, key);
        const isMethod = typeof member === 'function' && key !== 'constructor';
        return isMethod ? member.bind(declaration) : member;
      }
      if (/^\d/.test(key)) return declaration.item(+key);
      return declaration.getPropertyValue(propertyFor(key));
    },
    set(_, key: string, value) {
      if (isOwn(key)) return Reflect.set(declaration, key, value);
      declaration.setProperty(propertyFor(key), value);
      return true;
    },
    // Libraries look for a vendor's prefix this way, and should settle on the plain name.
    has: (_, key: string) => isOwn(key) || !VENDOR_PREFIX.test(key),
  }) as Style;
}

/** A style whose values come from `read`, as they are at the moment. */
export const computedStyle = (read: (name: string) => string): Style =>
  withProperties(Object.assign(new CSSStyleDeclaration(), { getPropertyValue: read }));
