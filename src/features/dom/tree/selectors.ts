/*! Includes css-select, css-what, nth-check and domutils (BSD-2-Clause), Copyright (c) Felix Böhm */
import { compile, type Options } from 'css-select';
import { host } from '../host.js';
import { isElement, type ElementNode, type Node } from './node.js';

const MAX_REMEMBERED = 2000;

const hasFocus = (element: ElementNode): boolean => element === host.holderOf('focus');

const OPTIONS: Options<Node, ElementNode> = {
  // The tree changes between one use of a selector and the next.
  cacheResults: false,
  relativeSelector: false,
  lowerCaseAttributeNames: false,
  adapter: {
    isTag: isElement,
    getName: (element) => element.localName.toLowerCase(),
    getAttributeValue: (element, name) => element.getAttribute(name) ?? undefined,
    hasAttrib: (element, name) => element.getAttribute(name) !== null,
    getChildren: (node) => node.childNodes,
    getParent: (node) => node.parentNode,
    getSiblings: (node) => node.parentNode?.childNodes ?? [node],
    getText: (node) => node.textContent,
    removeSubsets: (nodes) => nodes,
  },
  pseudos: {
    focus: hasFocus,
    'focus-visible': hasFocus,
    'focus-within': (element) => element.contains(host.holderOf('focus')),
    fullscreen: (element) => element === host.holderOf('screen'),
    // The library's own `:checked` reads attributes, and takes the place of one that is given here.
    'checked-now': (element) => Reflect.get(element, 'checked') ?? Reflect.get(element, 'selected'),
  },
};

type Test = (element: ElementNode) => boolean;

const remembered = new Map<string, Test>();

function build(selectors: string, scope?: Node): Test {
  try {
    return compile(selectors.replaceAll(':checked', ':checked-now'), OPTIONS, scope);
  } catch {
    throw new DOMException(`'${selectors}' is not a valid selector.`, 'SyntaxError');
  }
}

/** A test of whether an element matches `selectors`, in which `:scope` is `scope`. */
export function testFor(selectors: string, scope?: Node): Test {
  if (`${selectors}`.includes(':scope')) return build(selectors, scope);
  if (remembered.size > MAX_REMEMBERED) remembered.clear();
  if (!remembered.has(selectors)) remembered.set(selectors, build(`${selectors}`));
  return remembered.get(selectors)!;
}
