import type { Node } from './node.js';

export const NodeFilter = {
  FILTER_ACCEPT: 1,
  FILTER_REJECT: 2,
  FILTER_SKIP: 3,
  SHOW_ALL: 0xffffffff,
  SHOW_ELEMENT: 0x1,
  SHOW_TEXT: 0x4,
  SHOW_COMMENT: 0x80,
};

type Filter = ((node: Node) => number) | { acceptNode(node: Node): number } | null;

/** Walks forwards, which is how template libraries use it. */
export class TreeWalker {
  readonly root: Node;
  currentNode: Node;

  readonly #shown: number;
  readonly #filter: Filter;

  constructor(root: Node, shown = NodeFilter.SHOW_ALL, filter: Filter = null) {
    this.root = root;
    this.currentNode = root;
    this.#shown = shown;
    this.#filter = filter;
  }

  nextNode(): Node | null {
    let node = this.currentNode.firstChild ?? this.#after(this.currentNode);
    while (node) {
      const verdict = this.#judge(node);
      if (verdict === NodeFilter.FILTER_ACCEPT) return (this.currentNode = node);
      node = (verdict !== NodeFilter.FILTER_REJECT && node.firstChild) || this.#after(node);
    }
    return null;
  }

  /** The next node that is not inside `node`. */
  #after(node: Node | null): Node | null {
    if (!node || node === this.root) return null;
    return node.nextSibling ?? this.#after(node.parentNode);
  }

  #judge(node: Node): number {
    const filter = this.#filter;
    if (!(this.#shown & (1 << (node.nodeType - 1)))) return NodeFilter.FILTER_SKIP;
    if (!filter) return NodeFilter.FILTER_ACCEPT;
    return Number(typeof filter === 'function' ? filter(node) : filter.acceptNode(node));
  }
}
