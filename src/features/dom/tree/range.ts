import { parseHtml } from './markup.js';
import type { Node } from './node.js';

type Measurable = Node & { getBoundingClientRect?(): DOMRect };

/** A range around one node, or around its content. Libraries use one to parse markup and to measure text. */
export class Range {
  #context?: Node;
  #nodes: Measurable[] = [];

  selectNode(node: Node): void {
    this.#context = node.parentNode ?? undefined;
    this.#nodes = [node];
  }

  selectNodeContents(node: Node): void {
    this.#context = node;
    this.#nodes = [...node.childNodes];
  }

  createContextualFragment(markup: string): Node {
    return parseHtml(`${markup}`, this.#context);
  }

  deleteContents(): void {
    for (const node of this.#nodes.splice(0)) node.remove();
  }

  /** Text has no box of its own here, so that of the element around it stands in. */
  getBoundingClientRect(): DOMRect {
    const [only, second] = this.#nodes;
    const boxed = only?.getBoundingClientRect && !second ? only : (this.#context as Measurable);
    return boxed?.getBoundingClientRect?.() ?? new DOMRect();
  }

  toString(): string {
    return this.#nodes.map((node) => node.textContent).join('');
  }
}
