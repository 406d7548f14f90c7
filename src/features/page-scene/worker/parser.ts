import type { Document } from '../../dom/document.js';
import { HTMLCanvasElement } from '../../dom/elements/canvas.js';
import type { Element } from '../../dom/elements/element.js';
import { HTMLScriptElement } from '../../dom/elements/script.js';
import { reportUnsupported } from '../../dom/host.js';
import { createElement } from '../../dom/registry.js';
import { contentOf, parseHtml, startedScripts } from '../../dom/tree/markup.js';
import { below, type Node } from '../../dom/tree/node.js';
import { Text } from '../../dom/tree/text.js';
import type { ElementData, Id } from '../protocol.js';
import type { Mirror } from './mirror.js';

const isScript = (node: Node): node is HTMLScriptElement => node instanceof HTMLScriptElement;

/**
 * Plays the part of the browser's parser. The frame shows all of the markup from the start, but each
 * script finds only what comes before it, as it would on a page.
 */
export class Parser {
  /** The markup's scripts, in order. */
  readonly scripts: HTMLScriptElement[] = [];

  readonly #document: Document;
  readonly #mirror: Mirror;
  readonly #bufferOf: (id: Id) => OffscreenCanvas | undefined;
  /** Scripts that `document.write()` has added, and that run next. */
  readonly #written: HTMLScriptElement[] = [];
  /** Where `document.write()` writes. */
  #open?: Node;

  constructor(
    document: Document,
    mirror: Mirror,
    root: ElementData,
    bufferOf: (id: Id) => OffscreenCanvas | undefined,
  ) {
    this.#document = document;
    this.#mirror = mirror;
    this.#bufferOf = bufferOf;
    mirror.quietly(() => mirror.unparsed.set(document, [this.#build(root, false)]));
  }

  /** Puts the markup in the document, and stops at each script. */
  *run(parent: Node = this.#document): Generator<HTMLScriptElement> {
    const waiting = this.#mirror.unparsed.get(parent) ?? [];
    for (let node = waiting.shift(); node; node = waiting.shift()) {
      const next = node;
      this.#mirror.quietly(() => parent.appendChild(next));
      if (!isScript(next)) {
        yield* this.run(next);
        continue;
      }
      this.#open = parent;
      yield next;
      while (this.#written.length > 0) yield this.#written.shift()!;
      this.#open = undefined;
    }
    this.#mirror.unparsed.delete(parent);
  }

  write(markup: string): void {
    if (!this.#open) {
      return reportUnsupported('document.write() after the page has been parsed', 'Use append().');
    }
    const fragment = parseHtml(markup, this.#open);
    const scripts = below(fragment).filter(isScript);
    for (const script of scripts) script.async = script.hasAttribute('async');
    // Inline text runs as it is written, unless a script that must be fetched stands before it.
    for (const script of scripts) {
      if (this.#written.length > 0 || script.hasAttribute('src')) this.#written.push(script);
      else startedScripts.delete(script);
    }
    this.#open.appendChild(fragment);
  }

  /** `isInert` is true inside a template, which is built whole and is no part of the document. */
  #build({ id, name, namespace, attributes, children }: ElementData, isInert: boolean): Node {
    const buffer = isInert ? undefined : this.#bufferOf(id);
    const element = (
      buffer ? new HTMLCanvasElement(name, buffer) : createElement(name, namespace)
    ) as Element;
    for (const [key, value] of attributes) element.setAttribute(key, value);
    if (!isInert) this.#mirror.register(element, id);
    if (isScript(element) && !isInert) {
      element.async = element.hasAttribute('async');
      startedScripts.add(element);
      this.scripts.push(element);
    }

    const isTemplate = contentOf(element) !== element;
    const nodes = children.map((child) =>
      typeof child === 'object' ? this.#build(child, isInert || isTemplate) : new Text(child),
    );
    if (isInert || isTemplate || isScript(element))
      for (const node of nodes) contentOf(element).appendChild(node);
    else this.#mirror.unparsed.set(element, nodes);
    return element;
  }
}
