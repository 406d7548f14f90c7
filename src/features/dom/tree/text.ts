import { changes, COMMENT, COPY, isElement, Node, TEXT, type ElementNode } from './node.js';

const asNode = (value: unknown): Node => (value instanceof Node ? value : new Text(`${value}`));

/**
 * Older libraries give elements an `append()` or a `remove()` of their own. The DOM's members
 * therefore call these two functions and the oldest methods, and never each other.
 */
export function insertAll(parent: Node | null, nodes: unknown[], next?: Node | null): void {
  const added = nodes.map(asNode);
  while (next && added.includes(next)) next = next.nextSibling;
  for (const node of added) parent?.insertBefore(node, next);
}

export function replaceAll(parent: Node, nodes: unknown[]): void {
  while (parent.lastChild) parent.removeChild(parent.lastChild);
  insertAll(parent, nodes);
}

/** A node that can stand among others, as text and elements do. */
export abstract class ChildNode extends Node {
  get previousElementSibling(): ElementNode | null {
    let node = this.previousSibling;
    while (node && !isElement(node)) node = node.previousSibling;
    return node;
  }

  get nextElementSibling(): ElementNode | null {
    let node = this.nextSibling;
    while (node && !isElement(node)) node = node.nextSibling;
    return node;
  }

  before(...nodes: unknown[]): void {
    insertAll(this.parentNode, nodes, this);
  }

  after(...nodes: unknown[]): void {
    insertAll(this.parentNode, nodes, this.nextSibling);
  }

  replaceWith(...nodes: unknown[]): void {
    insertAll(this.parentNode, nodes, this);
    if (!nodes.includes(this)) this.parentNode?.removeChild(this);
  }
}

export abstract class CharacterData extends ChildNode {
  #data: string;

  constructor(data: unknown = '') {
    super();
    this.#data = `${data}`;
  }

  get data(): string {
    return this.#data;
  }

  set data(text: unknown) {
    const oldValue = this.#data;
    this.#data = `${text ?? ''}`;
    changes.announce({ type: 'characterData', target: this, oldValue });
  }

  get textContent(): string {
    return this.#data;
  }

  set textContent(text: unknown) {
    this.data = text;
  }

  override get nodeValue(): string {
    return this.#data;
  }

  override set nodeValue(text: unknown) {
    this.data = text;
  }

  get length(): number {
    return this.#data.length;
  }

  appendData(text: string): void {
    this.data += text;
  }
}

export class Text extends CharacterData {
  get nodeType(): number {
    return TEXT;
  }

  get nodeName(): string {
    return '#text';
  }

  splitText(offset: number): Text {
    const rest = new Text(this.data.slice(offset));
    this.data = this.data.slice(0, offset);
    insertAll(this.parentNode, [rest], this.nextSibling);
    return rest;
  }

  get wholeText(): string {
    return this.data;
  }

  [COPY](): Node {
    return new Text(this.data);
  }
}

export class Comment extends CharacterData {
  get nodeType(): number {
    return COMMENT;
  }

  get nodeName(): string {
    return '#comment';
  }

  [COPY](): Node {
    return new Comment(this.data);
  }
}
