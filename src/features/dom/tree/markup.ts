/*! Includes htmlparser2 (MIT) and entities (BSD-2-Clause), Copyright (c) Chris Winberry and Felix Böhm */
import { Parser } from 'htmlparser2';
import { HTML, SVG } from '../namespaces.js';
import { createElement } from '../registry.js';
import { COMMENT, isElement, type ElementNode, type Node } from './node.js';
import { DocumentFragment } from './parent-node.js';
import { Comment, Text } from './text.js';

const VOID_TAGS = new Set(
  'area base br col embed hr img input link meta param source track wbr'.split(' '),
);
const RAW_TEXT_TAGS = new Set(['script', 'style']);
const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\u00a0': '&nbsp;',
};

/** Scripts that must not run, or not again. Those that come from `innerHTML` never do. */
export const startedScripts = new WeakSet<object>();

/** Where a node keeps what its markup holds. A template keeps it aside. */
export const contentOf = (node: Node): Node =>
  node.nodeName === 'TEMPLATE' ? Reflect.get(node, 'content') : node;

function namespaceIn(parent: Node | undefined, name: string): string {
  const isDrawing =
    parent &&
    isElement(parent) &&
    parent.namespaceURI === SVG &&
    parent.localName !== 'foreignObject';
  return isDrawing || name === 'svg' ? SVG : HTML;
}

/** Markup may leave out the `<tbody>` around its rows. */
function holderFor(name: string, parent: Node, context?: Node): Node {
  if (name !== 'tr' || context?.nodeName !== 'TABLE') return parent;
  const last = parent.childNodes.findLast(isElement);
  return last?.localName === 'tbody' ? last : parent.appendChild(createElement('tbody'));
}

function addText(parent: Node, text: string): void {
  if (parent.lastChild instanceof Text) parent.lastChild.appendData(text);
  else parent.appendChild(new Text(text));
}

/** Parses HTML as it would be read inside `context`. */
export function parseHtml(markup: string, context?: Node): DocumentFragment {
  const fragment = new DocumentFragment();
  if (context && isElement(context) && RAW_TEXT_TAGS.has(context.localName)) {
    fragment.textContent = markup;
    return fragment;
  }
  const open: Node[] = [];
  const top = (): Node => contentOf(open.at(-1) ?? fragment);
  const handler = {
    onopentag(name: string, attributes: Record<string, string>) {
      const around = open.at(-1) ?? context;
      const element = createElement(name, namespaceIn(around, name));
      for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
      if (name === 'script') startedScripts.add(element);
      open.push(holderFor(name, top(), around).appendChild(element));
    },
    onclosetag: () => open.pop(),
    ontext: (text: string) => addText(top(), text),
    oncomment: (text: string) => top().appendChild(new Comment(text)),
  };
  // Inside a drawing, tags keep their case and may close themselves, as in XML.
  const xmlMode = namespaceIn(context, '') === SVG;
  new Parser(handler, { xmlMode, lowerCaseAttributeNames: false }).end(markup);
  return fragment;
}

/** Parses XML. Gives nothing if it has no one root, or leaves a tag open. */
export function parseXml(markup: string): DocumentFragment | undefined {
  const fragment = new DocumentFragment();
  const open: ElementNode[] = [];
  const top = (): Node => open.at(-1) ?? fragment;
  let isWellFormed = true;
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        const declaration = name.includes(':') ? `xmlns:${name.split(':')[0]}` : 'xmlns';
        const declared = open.map((element) => element.getAttribute(declaration)).findLast(Boolean);
        const element = createElement(name, attributes[declaration] ?? declared ?? null);
        for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
        open.push(top().appendChild(element));
      },
      onclosetag(_name, isImplied) {
        if (isImplied && !markup.startsWith('/>', parser.endIndex - 1)) isWellFormed = false;
        open.pop();
      },
      ontext: (text) => open.length > 0 && addText(top(), text),
      oncomment: (text) => top().appendChild(new Comment(text)),
    },
    { xmlMode: true },
  );
  parser.end(markup);
  return isWellFormed && fragment.childElementCount === 1 ? fragment : undefined;
}

const escape = (text: string, special: RegExp): string =>
  text.replace(special, (character) => ESCAPES[character]!);

export const serializeChildren = (node: Node, asXml = false): string =>
  contentOf(node)
    .childNodes.map((child) => serialize(child, asXml))
    .join('');

export function serialize(node: Node, asXml = false): string {
  if (isElement(node)) return serializeElement(node, asXml);
  if (node.nodeType === COMMENT) return `<!--${node.textContent}-->`;
  if (!(node instanceof Text)) return serializeChildren(node, asXml);
  if (asXml) return escape(node.data, /[&<>]/g);
  const isRaw = RAW_TEXT_TAGS.has(node.parentElement?.localName ?? '');
  return isRaw ? node.data : escape(node.data, /[&<>\u00a0]/g);
}

function serializeElement(element: ElementNode, asXml: boolean): string {
  const { namespaceURI, parentElement } = element;
  const name = namespaceURI === HTML ? element.localName : element.nodeName;
  const names = element.getAttributeNames();
  const attributes = names.map(
    (key) => ` ${key}="${escape(element.getAttribute(key)!, /[&<"]/g)}"`,
  );
  const entersNamespace = namespaceURI && namespaceURI !== parentElement?.namespaceURI;
  if (asXml && entersNamespace && !names.includes('xmlns') && !name.includes(':'))
    attributes.unshift(` xmlns="${namespaceURI}"`);
  const start = `<${name}${attributes.join('')}`;
  if (asXml && !element.hasChildNodes()) return `${start}/>`;
  if (namespaceURI === HTML && VOID_TAGS.has(name)) return `${start}>`;
  return `${start}>${serializeChildren(element, asXml)}</${name}>`;
}
