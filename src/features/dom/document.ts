import type { Element } from './elements/element.js';
import { quirks } from './elements/style.js';
import { host, reportUnsupported, workerFonts } from './host.js';
import { HTML } from './namespaces.js';
import { createElement } from './registry.js';
import type { HTMLCollection } from './tree/collections.js';
import { parseHtml, parseXml } from './tree/markup.js';
import {
  COPY,
  DOCUMENT,
  isElement,
  isShown,
  lineOf,
  type ElementNode,
  type Node,
} from './tree/node.js';
import { DocumentFragment, findById, liveBelow, ParentNode } from './tree/parent-node.js';
import { Range } from './tree/range.js';
import { TreeWalker } from './tree/tree-walker.js';
import { Comment, Text } from './tree/text.js';
import { createBlankEvent } from './window/events.js';

const HEAD_TAGS = new Set(['base', 'link', 'meta', 'script', 'style', 'title']);
const FRAME_TAGS = new Set(['html', 'head', 'body']);

export class Document extends ParentNode {
  readyState = 'complete';
  currentScript: Node | null = null;
  contentType = 'text/html';
  readonly characterSet = 'UTF-8';
  readonly referrer = '';
  readonly fullscreenEnabled = true;

  get nodeType(): number {
    return DOCUMENT;
  }

  get nodeName(): string {
    return '#document';
  }

  get compatMode(): string {
    return quirks.enabled ? 'BackCompat' : 'CSS1Compat';
  }

  get documentElement(): Element {
    return this.firstElementChild as Element;
  }

  get head(): Element {
    return this.#section('head');
  }

  get body(): Element {
    return this.#section('body');
  }

  get scrollingElement(): Element {
    return quirks.enabled ? this.body : this.documentElement;
  }

  get title(): string {
    return this.querySelector('title')?.textContent.trim() ?? '';
  }

  set title(text: string) {
    const title = this.querySelector('title') ?? this.head.appendChild(createElement('title'));
    (title as Element).textContent = text;
  }

  get scripts(): HTMLCollection<ElementNode> {
    return this.getElementsByTagName('script');
  }

  get images(): HTMLCollection<ElementNode> {
    return this.getElementsByTagName('img');
  }

  get forms(): HTMLCollection<ElementNode> {
    return this.getElementsByTagName('form');
  }

  get links(): HTMLCollection<ElementNode> {
    return liveBelow(this, (element) => (element as Element).matches('a[href], area[href]'));
  }

  get styleSheets(): object[] {
    return this.querySelectorAll('style').map((style) => Reflect.get(style, 'sheet'));
  }

  get implementation(): object {
    return {
      hasFeature: () => true,
      createHTMLDocument: () => parseDocument('', 'text/html'),
      createDocument(namespace: string | null, name: string) {
        const document = Object.assign(new Document(), { contentType: 'application/xml' });
        if (name) document.append(createElement(name, namespace));
        return document;
      },
    };
  }

  get defaultView(): object | null {
    return isShown(this) ? self : null;
  }

  get fonts(): FontFaceSet {
    return workerFonts;
  }

  get URL(): string {
    return host.url;
  }

  get documentURI(): string {
    return host.url;
  }

  get domain(): string {
    return new URL(host.url).hostname;
  }

  get location(): object {
    return new URL(host.url);
  }

  get hidden(): boolean {
    return host.viewport.hidden;
  }

  get visibilityState(): string {
    return this.hidden ? 'hidden' : 'visible';
  }

  get activeElement(): object | null {
    return host.holderOf('focus') ?? this.body;
  }

  get pointerLockElement(): object | null {
    return host.holderOf('pointer');
  }

  get fullscreenElement(): object | null {
    return host.holderOf('screen');
  }

  hasFocus(): boolean {
    return host.viewport.focused;
  }

  exitPointerLock(): void {
    void host.release('pointer');
  }

  exitFullscreen(): Promise<void> {
    return host.release('screen');
  }

  elementFromPoint(x: number, y: number): object | null {
    return host.elementAt(x, y);
  }

  elementsFromPoint(x: number, y: number): object[] {
    return lineOf(host.elementAt(x, y) as Node | null).filter(isElement);
  }

  execCommand(): boolean {
    reportUnsupported('execCommand()', 'Have the host page do it, on an event from the scene.');
    return false;
  }

  createElement(name: string): Element {
    const isHtml = this.contentType === 'text/html';
    return createElement(isHtml ? `${name}`.toLowerCase() : name, isHtml ? HTML : null) as Element;
  }

  createElementNS(namespace: string | null, name: string): Element {
    return createElement(name, namespace || null) as Element;
  }

  createTextNode(text: unknown): Node {
    return new Text(`${text}`);
  }

  createComment(text: unknown): Node {
    return new Comment(`${text}`);
  }

  createDocumentFragment(): Node {
    return new DocumentFragment();
  }

  createEvent(kind: string): Event {
    return createBlankEvent(kind);
  }

  /** Its value is read once, by `setAttributeNode()`. */
  createAttribute(name: string): object {
    return { name, nodeName: name, value: '' };
  }

  createRange(): Range {
    return new Range();
  }

  createTreeWalker(...settings: ConstructorParameters<typeof TreeWalker>): TreeWalker {
    return new TreeWalker(...settings);
  }

  importNode(node: Node, deep = false): Node {
    return node.cloneNode(deep);
  }

  adoptNode(node: Node): Node {
    node.remove();
    return node;
  }

  getElementById(id: string): ElementNode | null {
    return findById(this, id);
  }

  getElementsByName(name: string): HTMLCollection<ElementNode> {
    return liveBelow(this, (element) => element.getAttribute('name') === name);
  }

  [COPY](): Node {
    return Object.assign(new Document(), { contentType: this.contentType });
  }

  /** As on a page, it is null until the parser has reached it, which the type leaves out. */
  #section(name: string): Element {
    const isIt = (node: Node): boolean => isElement(node) && node.localName === name;
    return (this.firstElementChild?.childNodes.find(isIt) ?? null) as Element;
  }
}

/** Gives an empty document its `<html>`, `<head>` and `<body>`, and sorts `markup` into them. */
export function fillDocument(document: Document, markup = ''): void {
  const [html, head, body] = [...FRAME_TAGS].map((tag) => createElement(tag) as Element);
  html!.append(head, body);
  function sort(parent: Node): void {
    for (const node of [...parent.childNodes]) {
      const isEarly = !body!.hasChildNodes();
      if (!isElement(node)) {
        if (!isEarly || (node instanceof Text && node.data.trim())) body!.append(node);
      } else if (FRAME_TAGS.has(node.localName)) {
        const own = { html, head, body }[node.localName]!;
        for (const name of node.getAttributeNames())
          own.setAttribute(name, node.getAttribute(name));
        sort(node);
      } else {
        (isEarly && HEAD_TAGS.has(node.localName) ? head : body)!.append(node);
      }
    }
  }
  sort(parseHtml(markup));
  document.append(html);
}

export function parseDocument(markup: string, contentType: string): Document {
  const document = Object.assign(new Document(), { contentType });
  if (contentType === 'text/html') fillDocument(document, markup);
  else document.append(parseXml(markup) ?? parserError());
  return document;
}

function parserError(): Node {
  const error = createElement('parsererror', null) as Element;
  error.textContent = 'The XML is not well formed.';
  return error;
}
