import { WorkerCanvasError } from '../../../shared/errors.js';
import { HTML, XLINK } from '../../dom/namespaces.js';
import {
  MAX_BATCH_CHARACTERS,
  MAX_NODES,
  type Batch,
  type Child,
  type ElementData,
  type Id,
  type Surface,
} from '../protocol.js';
import { writeState } from './controls.js';
import type { Frame } from './frame.js';
import { isHollow, mayHave } from './inert.js';

/** Ids are given in tree order, and the parser always puts the head first in the root. */
const HEAD: Id = 1;

function setAttribute(element: Element, name: string, value: string | null): void {
  try {
    // A player has a `src` of its own making, which must stay.
    if (name === 'src' && 'canPlayType' in element) return;
    if (value === null || !mayHave(element, name, value)) element.removeAttribute(name);
    // Through the object, which a policy against inline styles allows. A form's field could hide it.
    else if (name === 'style')
      Reflect.get(Object.getPrototypeOf(element), 'style', element).cssText = value;
    else if (name.startsWith('xlink:')) element.setAttributeNS(XLINK, name, value);
    else element.setAttribute(name, value);
  } catch {
    // The parser takes names, such as `"`, that no method does. They mean nothing to the browser.
  }
}

const overLimit = (what: string): WorkerCanvasError =>
  new WorkerCanvasError('limit', `The page scene was stopped for ${what}.`);

/** The frame's copy of the worker's document. */
export class Copy {
  readonly elements = new Map<Id, Element>();

  readonly #frame: Frame;
  readonly #ids = new WeakMap<object, Id>();
  /** Canvases whose buffers scripts draw on. They are kept, since a buffer can be handed over only once. */
  readonly #bound = new Map<Id, HTMLCanvasElement>();
  /** How many pieces of text each element has. */
  readonly #textCounts = new Map<Id, number>();
  #texts = 0;
  #characters = 0;
  #newSurfaces: Surface[] = [];

  constructor(frame: Frame) {
    this.#frame = frame;
  }

  idOf(target: unknown): Id | undefined {
    return this.#ids.get(target as object);
  }

  /** Shows the page's markup. Returns the buffers of its canvases. */
  open(root: ElementData): Surface[] {
    this.#frame.show(this.#build(root));
    const surfaces = this.#newSurfaces.splice(0);
    for (const [id] of surfaces) this.#bound.set(id, this.elements.get(id) as HTMLCanvasElement);
    return surfaces;
  }

  /** A canvas that is not shown until the worker puts an element with this id in the document. */
  reserve(id: Id): Surface {
    const canvas = this.#frame.document.createElement('canvas');
    this.#bound.set(id, canvas);
    return [id, canvas.transferControlToOffscreen()];
  }

  /** Shows `element` from now on in place of the one of the same tag that has this id. */
  substitute(id: Id, element: Element): void {
    const old = this.elements.get(id);
    if (!old || old === element || old.localName !== element.localName) return;
    for (const { name, value } of [...old.attributes]) setAttribute(element, name, value);
    element.replaceChildren(...old.childNodes);
    old.replaceWith(element);
    this.elements.set(id, element);
    this.#ids.set(element, id);
  }

  /** Returns the buffers of the canvases that were new to the frame. */
  apply({ removed, children, attributes, states }: Batch): Surface[] {
    this.#characters = 0;
    for (const id of removed) {
      const element = this.elements.get(id);
      // A form's field may be named `remove`, and hide the method.
      element?.parentNode?.removeChild(element);
      this.elements.delete(id);
      this.#countTexts(id, 0);
      this.#textCounts.delete(id);
    }
    for (const [id, list] of children) this.#fill(id, list);
    for (const [id, name, value] of attributes) this.#setAttribute(this.#get(id), name, value);
    for (const [id, state] of states) writeState(this.#get(id), state);
    return this.#newSurfaces.splice(0);
  }

  #get(id: Id): Element {
    const element = this.elements.get(id);
    if (!element) throw new TypeError(`The page scene named an element that it does not have.`);
    return element;
  }

  #create({ id, name, namespace }: ElementData): Element {
    const { document } = this.#frame;
    const bound = this.#bound.get(id);
    for (const old of bound?.getAttributeNames() ?? []) bound!.removeAttribute(old);
    if (bound) return bound;
    try {
      return namespace === HTML
        ? document.createElement(name)
        : document.createElementNS(namespace, name);
    } catch {
      // The parser takes a tag of any name, and shows it as it would a span.
      return document.createElement('span');
    }
  }

  #build(data: ElementData): Element {
    const { id, name, namespace, attributes, children, state } = data;
    const element = this.#create(data);
    this.elements.set(id, element);
    this.#ids.set(element, id);
    for (const [key, value] of attributes) this.#setAttribute(element, key, value);
    if (name === 'canvas' && namespace === HTML && !this.#bound.has(id))
      this.#newSurfaces.push([id, (element as HTMLCanvasElement).transferControlToOffscreen()]);
    this.#fill(id, children);
    if (state) writeState(element, state);
    return element;
  }

  #setAttribute(element: Element, name: string, value: string | null): void {
    this.#countCharacters(value ?? '');
    setAttribute(element, name, value);
  }

  /** Gives an element just these children, and disturbs none that stay. */
  #fill(id: Id, children: Child[]): void {
    const parent = this.#get(id);
    if (isHollow(parent)) {
      // They are still given ids, since the worker may move them out.
      for (const child of children) if (typeof child === 'object') this.#build(child);
      return;
    }
    this.#countTexts(id, children.filter((child) => typeof child === 'string').length);
    const oldTexts = [...parent.childNodes]
      .filter((node) => node.nodeType === node.TEXT_NODE)
      .reverse();
    const nodes = children.map((child) => {
      if (typeof child === 'string') return this.#textNode(child, oldTexts.pop());
      return typeof child === 'number' ? this.#get(child) : this.#build(child);
    });
    if (id === HEAD) nodes.unshift(this.#frame.base);

    const staying = new Set<Node>(nodes);
    for (const old of [...parent.childNodes]) if (!staying.has(old)) parent.removeChild(old);
    let next = parent.firstChild;
    for (const node of nodes) {
      if (node === next) next = next.nextSibling;
      else parent.insertBefore(node, next);
    }
  }

  #textNode(text: string, old?: Node): Node {
    this.#countCharacters(text);
    if (!old) return this.#frame.document.createTextNode(text);
    if (old.nodeValue !== text) old.nodeValue = text;
    return old;
  }

  #countTexts(id: Id, count: number): void {
    this.#texts += count - (this.#textCounts.get(id) ?? 0);
    this.#textCounts.set(id, count);
    if (this.elements.size + this.#texts > MAX_NODES)
      throw overLimit(`having over ${MAX_NODES} nodes in its document`);
  }

  #countCharacters(text: string): void {
    this.#characters += text.length;
    if (this.#characters > MAX_BATCH_CHARACTERS)
      throw overLimit(`changing over ${MAX_BATCH_CHARACTERS} characters at once`);
  }
}
