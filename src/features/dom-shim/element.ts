import type { SceneCanvas } from '../../runtime/scene-types.js';
import { listenAt } from './input.js';
import { ELEMENT, lineOf, matches, Node } from './node.js';
import { stageOf, updateStages } from './stage.js';
import { hyphenate } from '../../shared/case.js';
import { createStyle, type Style } from '../../shared/style.js';

/** Properties that stand for attributes. */
const REFLECTED = { id: 'id', className: 'class', title: 'title' };

/** An element of any kind. It has attributes, a style and a box, but only a canvas shows anything. */
export class Element extends Node {
  declare id: string;
  declare className: string;

  readonly #name: string;
  readonly #attributes = new Map<string, string>();
  readonly #style = createStyle({}, (name) => {
    if (name === 'cursor' || name === 'touchAction') updateStages();
  });

  static {
    for (const [property, name] of Object.entries(REFLECTED)) {
      Object.defineProperty(this.prototype, property, {
        get(this: Element) {
          return this.getAttribute(name) ?? '';
        },
        set(this: Element, value) {
          this.setAttribute(name, value);
        },
      });
    }
    // There are no borders, and nothing scrolls.
    const origin = { clientLeft: 0, clientTop: 0, scrollLeft: 0, scrollTop: 0, tabIndex: -1 };
    Object.assign(this.prototype, origin);
  }

  constructor(name: string, host?: object) {
    super(ELEMENT, '', host);
    this.#name = name;
    // The scene's canvas already gets the page's events.
    if (!Object.hasOwn(this, 'addEventListener')) listenAt(this, 'canvas');
  }

  get localName(): string {
    return this.#name;
  }

  get tagName(): string {
    return this.#name.toUpperCase();
  }

  get nodeName(): string {
    return this.tagName;
  }

  get style(): Style {
    return this.#style;
  }

  set style(text: string) {
    this.#style.cssText = text;
  }

  /** Markup is kept as text, and never parsed. */
  get innerHTML(): string {
    return this.textContent;
  }

  set innerHTML(markup: string) {
    this.textContent = markup;
  }

  get innerText(): string {
    return this.textContent;
  }

  set innerText(text: string) {
    this.textContent = text;
  }

  get dataset(): Record<string, string | undefined> {
    const nameOf = (key: string | symbol): string => `data-${hyphenate(String(key))}`;
    const attributes = this.#attributes;
    return new Proxy(
      {},
      {
        get: (_, key) => attributes.get(nameOf(key)),
        has: (_, key) => attributes.has(nameOf(key)),
        set: (_, key, value) => !!attributes.set(nameOf(key), `${value}`),
        deleteProperty: (_, key) => attributes.delete(nameOf(key)) || true,
      },
    );
  }

  get classList(): Record<'add' | 'remove' | 'toggle' | 'contains', (name: string) => unknown> {
    const names = (): string[] => this.className.match(/\S+/g) ?? [];
    const contains = (name: string): boolean => names().includes(name);
    const toggle = (name: string, on = !contains(name)): boolean => {
      const others = names().filter((other) => other !== name);
      this.className = others.concat(on ? name : []).join(' ');
      return on;
    };
    return {
      contains,
      toggle,
      add: (...added) => added.forEach((name) => toggle(name, true)),
      remove: (...removed) => removed.forEach((name) => toggle(name, false)),
    };
  }

  getAttribute(name: string): string | null {
    return this.#attributes.get(name) ?? null;
  }

  hasAttribute(name: string): boolean {
    return this.#attributes.has(name);
  }

  setAttribute(name: string, value: unknown): void {
    this.#attributes.set(name, `${value}`);
    if (/^(style|width|height|src)$/.test(name) && name in this) Reflect.set(this, name, value);
  }

  removeAttribute(name: string): void {
    this.#attributes.delete(name);
  }

  matches(selectors: string): boolean {
    return matches(this, selectors);
  }

  closest(selectors: string): Node | null {
    return lineOf(this).find((node) => node instanceof Element && node.matches(selectors)) ?? null;
  }

  get #box(): DOMRect {
    return stageOf(this)?.boxOf(this) ?? new DOMRect();
  }

  get clientWidth(): number {
    return Math.round(this.#box.width);
  }

  get clientHeight(): number {
    return Math.round(this.#box.height);
  }

  get offsetWidth(): number {
    return this.clientWidth;
  }

  get offsetHeight(): number {
    return this.clientHeight;
  }

  get scrollWidth(): number {
    return this.clientWidth;
  }

  get scrollHeight(): number {
    return this.clientHeight;
  }

  /** With no `offsetParent`, offsets are from the page's corner. */
  get offsetLeft(): number {
    return Math.round(this.getBoundingClientRect().x + Reflect.get(self, 'scrollX'));
  }

  get offsetTop(): number {
    return Math.round(this.getBoundingClientRect().y + Reflect.get(self, 'scrollY'));
  }

  getBoundingClientRect(): DOMRect {
    return stageOf(this)?.rectOf(this) ?? new DOMRect();
  }

  getClientRects(): DOMRect[] {
    return this.isConnected ? [this.getBoundingClientRect()] : [];
  }

  // What only the page can do is asked of the scene's canvas.
  static {
    const requests = [
      'focus',
      'blur',
      'setPointerCapture',
      'releasePointerCapture',
      'hasPointerCapture',
      'requestPointerLock',
      'requestFullscreen',
    ] satisfies (keyof SceneCanvas)[];
    for (const name of requests) {
      Reflect.set(this.prototype, name, function (this: Element, argument: never) {
        return stageOf(this)?.runtime.scene.canvas[name](argument);
      });
    }
  }
}
