import { reportUnsupported } from '../host.js';
import { HTML } from '../namespaces.js';
import { createElement } from '../registry.js';
import { setHandler } from '../tree/handlers.js';
import { contentOf, parseHtml, serialize, serializeChildren } from '../tree/markup.js';
import { changes, COPY, ELEMENT, isElement, lineOf, type Node } from '../tree/node.js';
import { DocumentFragment } from '../tree/parent-node.js';
import { testFor } from '../tree/selectors.js';
import { insertAll, replaceAll } from '../tree/text.js';
import { attributesOf, datasetOf, DOMTokenList, reflect, type Attr } from './attribute-views.js';
import { Boxed } from './boxed.js';
import { CSSStyleDeclaration, withProperties, type Style } from './style.js';

/** Names a method that is called after an attribute has been set or removed. */
export const ON_ATTRIBUTE = Symbol('on attribute');

export class Element extends Boxed {
  static {
    reflect(this, { text: 'id className role ariaLabel' });
  }

  [ON_ATTRIBUTE]?(name: string): void;

  readonly #name: string;
  readonly #namespace: string | null;
  readonly #attributes = new Map<string, string>();
  #style?: Style;
  /** Whether the style is being read from its attribute, whose text must then stay as written. */
  #isParsingStyle = false;
  #classList?: DOMTokenList;

  /** `base` is an object to build the element on. */
  constructor(name: string, namespace: string | null, base?: object) {
    super(base);
    this.#name = name;
    this.#namespace = namespace;
  }

  get nodeType(): number {
    return ELEMENT;
  }

  get namespaceURI(): string | null {
    return this.#namespace;
  }

  get localName(): string {
    return this.#namespace === HTML ? this.#name : this.#name.replace(/^.*:/, '');
  }

  get tagName(): string {
    return this.#namespace === HTML ? this.#name.toUpperCase() : this.#name;
  }

  get nodeName(): string {
    return this.tagName;
  }

  get style(): Style {
    if (this.#style) return this.#style;
    const declaration = new CSSStyleDeclaration((cssText) => {
      if (!this.#isParsingStyle) this.#store('style', cssText);
    });
    this.#style = withProperties(declaration);
    this.#parseStyle();
    return this.#style;
  }

  set style(text: string) {
    this.style.cssText = text;
  }

  get classList(): DOMTokenList {
    return (this.#classList ??= new DOMTokenList(this));
  }

  set classList(text: string) {
    this.setAttribute('class', text);
  }

  get dataset(): Record<string, string | undefined> {
    return datasetOf(this);
  }

  get attributes(): Attr[] {
    return attributesOf(this);
  }

  get innerHTML(): string {
    return serializeChildren(this);
  }

  set innerHTML(markup: unknown) {
    const fragment = parseHtml(markup === null ? '' : `${markup}`, this);
    replaceAll(contentOf(this), [fragment]);
  }

  get outerHTML(): string {
    return serialize(this);
  }

  set outerHTML(markup: string) {
    this.parentNode?.replaceChild(parseHtml(`${markup}`, this.parentNode), this);
  }

  get shadowRoot(): null {
    return null;
  }

  getAttributeNames(): string[] {
    return [...this.#attributes.keys()];
  }

  getAttribute(name: string): string | null {
    return this.#attributes.get(this.#keyOf(name)) ?? null;
  }

  getAttributeNode(name: string): Attr | null {
    return this.attributes.find((attribute) => attribute.name === this.#keyOf(name)) ?? null;
  }

  hasAttribute(name: string): boolean {
    return this.#attributes.has(this.#keyOf(name));
  }

  hasAttributes(): boolean {
    return this.#attributes.size > 0;
  }

  setAttribute(name: string, value: unknown): void {
    this.#change(this.#keyOf(name), `${value}`);
  }

  setAttributeNode({ name, value, nodeValue }: Attr): void {
    this.setAttribute(name, value || (nodeValue ?? ''));
  }

  removeAttribute(name: string): void {
    if (this.hasAttribute(name)) this.#change(this.#keyOf(name), null);
  }

  toggleAttribute(name: string, on = !this.hasAttribute(name)): boolean {
    if (!on) this.removeAttribute(name);
    else if (!this.hasAttribute(name)) this.setAttribute(name, '');
    return on;
  }

  // Attributes are kept by their qualified names, such as `xlink:href`.
  getAttributeNS(namespace: string | null, name: string): string | null {
    return this.getAttribute(this.#qualified(namespace, name));
  }

  hasAttributeNS(namespace: string | null, name: string): boolean {
    return this.hasAttribute(this.#qualified(namespace, name));
  }

  setAttributeNS(_namespace: string | null, name: string, value: unknown): void {
    this.setAttribute(name, value);
  }

  removeAttributeNS(namespace: string | null, name: string): void {
    this.removeAttribute(this.#qualified(namespace, name));
  }

  matches(selectors: string): boolean {
    return testFor(selectors, this)(this);
  }

  webkitMatchesSelector(selectors: string): boolean {
    return testFor(selectors, this)(this);
  }

  closest(selectors: string): Element | null {
    const found = lineOf(this).filter(isElement).find(testFor(selectors, this));
    return (found as Element | undefined) ?? null;
  }

  insertAdjacentElement<Added>(position: string, node: Added): Added {
    const where = position.toLowerCase();
    if (where === 'beforebegin') insertAll(this.parentNode, [node], this);
    else if (where === 'afterbegin') insertAll(this, [node], this.firstChild);
    else if (where === 'beforeend') insertAll(this, [node]);
    else if (where === 'afterend') insertAll(this.parentNode, [node], this.nextSibling);
    else throw new DOMException(`'${position}' is not a position.`, 'SyntaxError');
    return node;
  }

  insertAdjacentText(position: string, text: string): void {
    this.insertAdjacentElement(position, `${text}`);
  }

  insertAdjacentHTML(position: string, markup: string): void {
    const isOutside = ['beforebegin', 'afterend'].includes(position.toLowerCase());
    const context = isOutside ? (this.parentNode ?? undefined) : this;
    this.insertAdjacentElement(position, parseHtml(`${markup}`, context));
  }

  attachShadow(): DocumentFragment {
    reportUnsupported('attachShadow()', 'What is put in a shadow root is not shown.');
    return Object.assign(new DocumentFragment(), { host: this });
  }

  [COPY](): Node {
    const copy = createElement(this.#name, this.#namespace);
    for (const [name, value] of this.#attributes) copy.setAttribute(name, value);
    return copy;
  }

  #keyOf(name: string): string {
    return this.#namespace === HTML ? `${name}`.toLowerCase() : `${name}`;
  }

  #qualified(namespace: string | null, name: string): string {
    const prefixed = namespace && this.getAttributeNames().find((key) => key.endsWith(`:${name}`));
    return prefixed || name;
  }

  #change(name: string, value: string | null): void {
    this.#store(name, value);
    if (name === 'style') this.#parseStyle();
    if (name.startsWith('on')) setHandler(this, name.slice('on'.length), value);
    this[ON_ATTRIBUTE]?.(name);
  }

  #store(name: string, value: string | null): void {
    const oldValue = this.#attributes.get(name) ?? null;
    if (value === null) this.#attributes.delete(name);
    else this.#attributes.set(name, value);
    changes.announce({ type: 'attributes', target: this, name, oldValue });
  }

  #parseStyle(): void {
    if (!this.#style) return;
    this.#isParsingStyle = true;
    this.#style.cssText = this.getAttribute('style') ?? '';
    this.#isParsingStyle = false;
  }
}
