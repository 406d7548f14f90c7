import { changes, COMMENT, COPY, isElement, Node, TEXT, type ElementNode } from './node.js';

export const asNode = (value: unknown): Node =>
  value instanceof Node ? value : new Text(`${value}`);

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
    for (const node of nodes) this.parentNode?.insertBefore(asNode(node), this);
  }

  after(...nodes: unknown[]): void {
    for (const node of nodes.reverse())
      this.parentNode?.insertBefore(asNode(node), this.nextSibling);
  }

  replaceWith(...nodes: unknown[]): void {
    this.before(...nodes);
    if (!nodes.includes(this)) this.remove();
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
    this.after(rest);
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
