// Which class a tag makes. The classes sign in here, so that the parser need not import them.
import { HTML } from './namespaces.js';
import type { ElementNode } from './tree/node.js';

export type ElementClass = new (name: string) => ElementNode;

const byTag = new Map<string, ElementClass>();
let createOther: (name: string, namespace: string | null) => ElementNode;

/** Makes `createElement()`, the parser and a page's markup build `Class` for the HTML tag `name`. */
export function defineElement(name: string, Class: ElementClass): void {
  byTag.set(name, Class);
}

/** Says what builds the elements that have no class of their own. */
export function defineOtherElements(create: typeof createOther): void {
  createOther = create;
}

export function createElement(name: string, namespace: string | null = HTML): ElementNode {
  const Class = namespace === HTML ? byTag.get(name) : undefined;
  return Class ? new Class(name) : createOther(name, namespace);
}
