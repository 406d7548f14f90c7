import { listOf, live, type HTMLCollection, type NodeList } from './collections.js';
import {
  below,
  changes,
  COMMENT,
  COPY,
  FRAGMENT,
  isElement,
  type ElementNode,
  type Node,
} from './node.js';
import { testFor } from './selectors.js';
import { ChildNode, insertAll, replaceAll, Text } from './text.js';

type Collection = HTMLCollection<ElementNode>;

/** A live collection of the elements below `root` that pass `test`. */
export const liveBelow = (root: Node, test: (element: ElementNode) => boolean): Collection =>
  live(changes, () => below(root).filter(test));

function firstBelow(root: Node, test: (element: ElementNode) => boolean): ElementNode | null {
  for (const child of root.childNodes) {
    const found = isElement(child) && (test(child) ? child : firstBelow(child, test));
    if (found) return found;
  }
  return null;
}

export const findById = (root: Node, id: unknown): ElementNode | null =>
  id === '' ? null : firstBelow(root, (element) => element.getAttribute('id') === `${id}`);

/** A node that holds others: an element, a fragment or a document. */
export abstract class ParentNode extends ChildNode {
  #elements?: Collection;

  get children(): Collection {
    return (this.#elements ??= live(changes, () => this.childNodes.filter(isElement)));
  }

  get childElementCount(): number {
    return this.children.length;
  }

  get firstElementChild(): ElementNode | null {
    return this.childNodes.find(isElement) ?? null;
  }

  get lastElementChild(): ElementNode | null {
    return this.childNodes.findLast(isElement) ?? null;
  }

  get textContent(): string {
    return this.childNodes
      .map((child) => (child.nodeType === COMMENT ? '' : child.textContent))
      .join('');
  }

  set textContent(text: unknown) {
    const value = `${text ?? ''}`;
    replaceAll(this, value ? [value] : []);
  }

  append(...nodes: unknown[]): void {
    insertAll(this, nodes);
  }

  prepend(...nodes: unknown[]): void {
    insertAll(this, nodes, this.firstChild);
  }

  replaceChildren(...nodes: unknown[]): void {
    replaceAll(this, nodes);
  }

  normalize(): void {
    for (const child of [...this.childNodes]) {
      const previous = child.previousSibling;
      if (child instanceof ParentNode) child.normalize();
      if (!(child instanceof Text)) continue;
      if (previous instanceof Text) previous.appendData(child.data);
      if (previous instanceof Text || !child.data) child.remove();
    }
  }

  querySelector(selectors: string): ElementNode | null {
    return firstBelow(this, testFor(selectors, this));
  }

  querySelectorAll(selectors: string): NodeList<ElementNode> {
    return listOf(below(this).filter(testFor(selectors, this)));
  }

  getElementsByTagName(name: string): Collection {
    const wanted = name.toLowerCase();
    return liveBelow(this, ({ nodeName }) => name === '*' || nodeName.toLowerCase() === wanted);
  }

  getElementsByTagNameNS(namespace: string | null, name: string): Collection {
    return liveBelow(
      this,
      ({ namespaceURI, localName }) =>
        ['*', namespaceURI].includes(namespace) && ['*', localName].includes(name),
    );
  }

  getElementsByClassName(names: string): Collection {
    const wanted = `${names}`.trim().split(/\s+/);
    return liveBelow(this, (element) => {
      const classes: string[] = element.getAttribute('class')?.match(/\S+/g) ?? [];
      return wanted.every((name) => classes.includes(name));
    });
  }
}

export class DocumentFragment extends ParentNode {
  get nodeType(): number {
    return FRAGMENT;
  }

  get nodeName(): string {
    return '#document-fragment';
  }

  getElementById(id: string): ElementNode | null {
    return findById(this, id);
  }

  [COPY](): Node {
    return new DocumentFragment();
  }
}
