import { host } from '../host.js';
import { Changes } from './changes.js';
import { NodeList } from './collections.js';
import { addListener, dispatch, removeListener } from './listeners.js';

export const ELEMENT = 1;
export const TEXT = 3;
export const COMMENT = 8;
export const DOCUMENT = 9;
export const FRAGMENT = 11;

const [DISCONNECTED, PRECEDING, FOLLOWING, CONTAINS, CONTAINED_BY] = [1, 2, 4, 8, 16];

const CONSTANTS = {
  ELEMENT_NODE: ELEMENT,
  ATTRIBUTE_NODE: 2,
  TEXT_NODE: TEXT,
  CDATA_SECTION_NODE: 4,
  COMMENT_NODE: COMMENT,
  DOCUMENT_NODE: DOCUMENT,
  DOCUMENT_FRAGMENT_NODE: FRAGMENT,
  DOCUMENT_POSITION_DISCONNECTED: DISCONNECTED,
  DOCUMENT_POSITION_PRECEDING: PRECEDING,
  DOCUMENT_POSITION_FOLLOWING: FOLLOWING,
  DOCUMENT_POSITION_CONTAINS: CONTAINS,
  DOCUMENT_POSITION_CONTAINED_BY: CONTAINED_BY,
};

/** Names a method that is called once a node is in the window's document. */
export const ON_CONNECT = Symbol('on connect');
/** Names the method that copies a node without its children. */
export const COPY = Symbol('copy');

/** As much of an element as the files that its class imports need to know. */
export interface ElementNode extends Node {
  readonly localName: string;
  readonly namespaceURI: string | null;
  getAttribute(name: string): string | null;
  getAttributeNames(): string[];
  setAttribute(name: string, value: unknown): void;
}

export const changes = new Changes<Node>();

export const isElement = (node: Node | null): node is ElementNode => node?.nodeType === ELEMENT;

/** `node`, and each node above it. */
export function lineOf(node: Node | null): Node[] {
  const line = [];
  for (let above = node; above; above = above.parentNode) line.push(above);
  return line;
}

/** The elements below `node`, in tree order. */
export function below<Found extends ElementNode>(node: Node, found: Found[] = []): Found[] {
  for (const child of node.childNodes) {
    if (!isElement(child)) continue;
    found.push(child as Found);
    below(child, found);
  }
  return found;
}

const windowDocument = (): Node => Reflect.get(self, 'document');

/** Whether `node` is in the window's document, and not in one from `DOMParser`, say. */
export const isShown = (node: Node): boolean => node.getRootNode() === windowDocument();

/** The targets that an event on `node` passes, innermost first. */
export const pathOf = (node: Node): object[] =>
  isShown(node) ? [...lineOf(node), self] : lineOf(node);

/** Lets a subclass build itself on an object that exists, such as a canvas that the browser can draw. */
class Adopting extends EventTarget {
  constructor(base?: object) {
    super();
    if (base) return Object.setPrototypeOf(base, new.target.prototype);
  }
}

export abstract class Node extends Adopting {
  static {
    Object.assign(this, CONSTANTS);
    Object.assign(this.prototype, CONSTANTS);
  }

  abstract get nodeType(): number;
  abstract get nodeName(): string;
  abstract get textContent(): string;
  abstract [COPY](): Node;
  [ON_CONNECT]?(): void;

  readonly #children = new NodeList<Node>();
  #parent: Node | null = null;
  /** Where the node last stood among its siblings, which spares a search. */
  #lastIndex = 0;

  get ownerDocument(): Node | null {
    if (this.nodeType === DOCUMENT) return null;
    return this.isConnected ? this.getRootNode() : windowDocument();
  }

  get baseURI(): string {
    return host.baseUrl;
  }

  get parentNode(): Node | null {
    return this.#parent;
  }

  get parentElement(): ElementNode | null {
    return isElement(this.#parent) ? this.#parent : null;
  }

  get childNodes(): NodeList<Node> {
    return this.#children;
  }

  get firstChild(): Node | null {
    return this.#children[0] ?? null;
  }

  get lastChild(): Node | null {
    return this.#children.at(-1) ?? null;
  }

  get previousSibling(): Node | null {
    return this.#parent?.childNodes[this.#index - 1] ?? null;
  }

  get nextSibling(): Node | null {
    return this.#parent?.childNodes[this.#index + 1] ?? null;
  }

  get #index(): number {
    const siblings = this.#parent!.#children;
    if (siblings[this.#lastIndex] !== this) this.#lastIndex = siblings.indexOf(this);
    return this.#lastIndex;
  }

  get isConnected(): boolean {
    return this.getRootNode().nodeType === DOCUMENT;
  }

  get nodeValue(): string | null {
    return null;
  }

  set nodeValue(_text: unknown) {}

  getRootNode(): Node {
    return this.#parent?.getRootNode() ?? this;
  }

  contains(node: unknown): boolean {
    return node instanceof Node && lineOf(node).includes(this);
  }

  hasChildNodes(): boolean {
    return this.#children.length > 0;
  }

  isSameNode(other: unknown): boolean {
    return other === this;
  }

  compareDocumentPosition(other: Node): number {
    const [mine, theirs] = [lineOf(this).reverse(), lineOf(other).reverse()];
    if (other === this) return 0;
    if (mine[0] !== theirs[0]) return DISCONNECTED | FOLLOWING;
    if (theirs.includes(this)) return CONTAINED_BY | FOLLOWING;
    if (mine.includes(other)) return CONTAINS | PRECEDING;
    const fork = mine.findIndex((node, depth) => node !== theirs[depth]);
    return mine[fork]!.#index < theirs[fork]!.#index ? FOLLOWING : PRECEDING;
  }

  cloneNode(deep = false): Node {
    const copy = this[COPY]();
    for (const child of deep ? this.#children : []) copy.appendChild(child.cloneNode(true));
    return copy;
  }

  insertBefore<Added extends Node>(node: Added, next?: Node | null): Added {
    if (!(node instanceof Node)) throw new TypeError('Only a node can be added to the document.');
    if (lineOf(this).includes(node))
      throw new DOMException('A node cannot be put inside itself.', 'HierarchyRequestError');
    if (next === node) return node;
    const nodes = node.nodeType === FRAGMENT ? node.#takeChildren() : [node];
    for (const added of nodes) this.#insert(added, next && next.#parent === this ? next : null);
    if (!isShown(this)) return node;
    for (const added of nodes.flatMap((root) => [root, ...below(root)])) added[ON_CONNECT]?.();
    return node;
  }

  /** From the last, since removing the first would move all the others each time. */
  #takeChildren(): Node[] {
    const children = [...this.#children];
    while (this.lastChild) this.removeChild(this.lastChild);
    return children;
  }

  #insert(added: Node, next: Node | null): void {
    added.#parent?.removeChild(added);
    const index = next ? next.#index : this.#children.length;
    this.#children.splice(index, 0, added);
    added.#parent = this;
    added.#lastIndex = index;
    const previous = added.previousSibling;
    changes.announce({ type: 'childList', target: this, added, previous, next });
  }

  appendChild<Added extends Node>(node: Added): Added {
    return this.insertBefore(node);
  }

  removeChild(removed: Node): Node {
    if (!(removed instanceof Node)) throw new TypeError('Only a node can be removed.');
    if (removed.#parent !== this)
      throw new DOMException('The node is not a child.', 'NotFoundError');
    const { previousSibling: previous, nextSibling: next } = removed;
    this.#children.splice(removed.#index, 1);
    removed.#parent = null;
    changes.announce({ type: 'childList', target: this, removed, previous, next });
    return removed;
  }

  replaceChild(node: Node, old: Node): Node {
    this.insertBefore(node, old);
    return node === old ? old : this.removeChild(old);
  }

  remove(): void {
    this.#parent?.removeChild(this);
  }

  override addEventListener(...[type, callback, options]: ListenerArguments): void {
    addListener(this, type, callback, options);
  }

  override removeEventListener(...[type, callback, options]: ListenerArguments): void {
    removeListener(this, type, callback, options);
  }

  override dispatchEvent(event: Event): boolean {
    // An image's `load` stops at the document, or it would pass for the window's own.
    return dispatch(event, event?.type === 'load' ? lineOf(this) : pathOf(this));
  }
}

export type ListenerArguments = Parameters<EventTarget['addEventListener']>;
