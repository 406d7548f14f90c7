import type { Element } from './element.js';

/** Lets a subclass build itself on an object that exists, such as a canvas that the browser can draw. */
class Adopting extends EventTarget {
  constructor(host?: object) {
    super();
    if (host) return Object.setPrototypeOf(host, new.target.prototype);
  }
}

export const [ELEMENT, TEXT, DOCUMENT, FRAGMENT] = [1, 3, 9, 11];

/** Names a method that is called as a node is put in the document. */
export const ON_CONNECT = Symbol();

/** Tags, ids and classes, in lists and as descendants. Any other selector matches nothing. */
export function matches(element: Element, selectors: string): boolean {
  const fits = (candidate: Element, compound: string): boolean =>
    compound.split(/(?=[#.])/).every((part) => {
      if (part[0] === '#') return candidate.id === part.slice(1);
      if (part[0] === '.') return candidate.classList.contains(part.slice(1));
      return part === '*' || candidate.localName === part.toLowerCase();
    });
  return selectors.split(',').some((selector) => {
    const compounds = selector.trim().split(/[\s>]+/);
    if (!fits(element, compounds.pop()!)) return false;
    for (let above = element.parentElement; above; above = above.parentElement)
      if (compounds.length > 0 && fits(above, compounds.at(-1)!)) compounds.pop();
    return compounds.length === 0;
  });
}

/** `node`, and each node above it. */
export const lineOf = (node: Node | null): Node[] =>
  node ? [node, ...lineOf(node.parentNode)] : [];

/** The elements below `node`, in tree order. */
export const below = (node: Node): Element[] =>
  node.children.flatMap((child) => [child, ...below(child)]);

/** A place in the tree. Text nodes and fragments are nothing more. */
export class Node extends Adopting {
  static readonly ELEMENT_NODE = ELEMENT;
  static readonly TEXT_NODE = TEXT;
  static readonly DOCUMENT_NODE = DOCUMENT;
  static readonly DOCUMENT_FRAGMENT_NODE = FRAGMENT;
  /** Hears of each change to any tree. */
  static onChange = (): void => {};

  [ON_CONNECT]?(): void;

  readonly #type: number;
  readonly #children: Node[] = [];
  #parent: Node | null = null;
  #text: string;

  constructor(type: number, text = '', host?: object) {
    super(host);
    this.#type = type;
    this.#text = text;
  }

  get nodeType(): number {
    return this.#type;
  }

  get ownerDocument(): Node | null {
    return this.#type === DOCUMENT ? null : Reflect.get(self, 'document');
  }

  get parentNode(): Node | null {
    return this.#parent;
  }

  get parentElement(): Element | null {
    return this.#parent?.nodeType === ELEMENT ? (this.#parent as Element) : null;
  }

  get childNodes(): Node[] {
    return this.#children;
  }

  get children(): Element[] {
    return this.#children.filter((child) => child.nodeType === ELEMENT) as Element[];
  }

  get firstChild(): Node | null {
    return this.#children[0] ?? null;
  }

  get lastChild(): Node | null {
    return this.#children.at(-1) ?? null;
  }

  get nextSibling(): Node | null {
    const siblings = this.#parent?.childNodes;
    return siblings?.[siblings.indexOf(this) + 1] ?? null;
  }

  get isConnected(): boolean {
    return this.getRootNode().nodeType === DOCUMENT;
  }

  get textContent(): string {
    return this.#text + this.#children.map((child) => child.textContent).join('');
  }

  set textContent(text: unknown) {
    const value = `${text ?? ''}`;
    if (this.#type === TEXT) this.#text = value;
    else this.replaceChildren(...(value ? [value] : []));
  }

  get nodeValue(): string | null {
    return this.#type === TEXT ? this.#text : null;
  }

  set nodeValue(text: unknown) {
    if (this.#type === TEXT) this.textContent = text;
  }

  getRootNode(): Node {
    return lineOf(this).pop()!;
  }

  contains(node: unknown): boolean {
    return node instanceof Node && lineOf(node).includes(this);
  }

  hasChildNodes(): boolean {
    return this.#children.length > 0;
  }

  insertBefore(node: Node, next?: Node | null): Node {
    if (!(node instanceof Node)) throw new TypeError('Only a node can be added to the document.');
    if (node.contains(this))
      throw new DOMException('A node cannot be put inside itself.', 'HierarchyRequestError');
    if (next === node) return node;
    for (const added of node.#type === FRAGMENT ? [...node.#children] : [node]) {
      added.remove();
      const index = next ? this.#children.indexOf(next) : -1;
      this.#children.splice(index < 0 ? this.#children.length : index, 0, added);
      added.#parent = this;
      if (added.isConnected) added[ON_CONNECT]?.();
    }
    Node.onChange();
    return node;
  }

  appendChild(node: Node): Node {
    return this.insertBefore(node);
  }

  removeChild(node: Node): Node {
    if (node.#parent !== this) throw new DOMException('The node is not a child.', 'NotFoundError');
    this.#children.splice(this.#children.lastIndexOf(node), 1);
    node.#parent = null;
    Node.onChange();
    return node;
  }

  replaceChild(node: Node, old: Node): Node {
    this.insertBefore(node, old);
    return node === old ? old : this.removeChild(old);
  }

  append(...nodes: (Node | string)[]): void {
    for (const node of nodes) this.insertBefore(asNode(node));
  }

  prepend(...nodes: (Node | string)[]): void {
    for (const node of nodes.reverse()) this.insertBefore(asNode(node), this.firstChild);
  }

  replaceChildren(...nodes: (Node | string)[]): void {
    while (this.lastChild) this.removeChild(this.lastChild);
    this.append(...nodes);
  }

  remove(): void {
    this.#parent?.removeChild(this);
  }

  querySelectorAll(selectors: string): Element[] {
    return below(this).filter((element) => matches(element, selectors));
  }

  querySelector(selectors: string): Element | null {
    return this.querySelectorAll(selectors)[0] ?? null;
  }

  getElementsByTagName(name: string): Element[] {
    return this.querySelectorAll(name);
  }

  getElementsByClassName(names: string): Element[] {
    return this.querySelectorAll(names.trim().replace(/^|\s+/g, '.'));
  }
}

const asNode = (node: Node | string): Node =>
  typeof node === 'string' ? new Node(TEXT, node) : node;
