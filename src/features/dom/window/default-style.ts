// What `getComputedStyle()` says where nothing better is known.
import type { ElementNode } from '../tree/node.js';

const tags = (names: string, display: string): [string, string][] =>
  names.split(' ').map((name) => [name, display]);

const DISPLAYS = new Map([
  ...tags('a b br canvas code em i img label small span strong sub sup svg u video', 'inline'),
  ...tags('button input meter progress select textarea', 'inline-block'),
  ...tags('base head link meta noscript script style template title', 'none'),
]);

const INITIAL: Record<string, string> = {
  'background-color': 'rgba(0, 0, 0, 0)',
  'box-sizing': 'content-box',
  color: 'rgb(0, 0, 0)',
  cursor: 'auto',
  float: 'none',
  'font-size': '16px',
  'font-style': 'normal',
  'font-weight': '400',
  'line-height': 'normal',
  'max-height': 'none',
  'max-width': 'none',
  opacity: '1',
  overflow: 'visible',
  'pointer-events': 'auto',
  position: 'static',
  transform: 'none',
  visibility: 'visible',
  'z-index': 'auto',
};

const INHERITED = new Set([
  'color',
  'color-scheme',
  'cursor',
  'direction',
  'line-height',
  'visibility',
]);
const EDGE = /^(margin|padding|border)-[a-z]+(-width)?$/;

export const isInherited = (name: string): boolean =>
  name.startsWith('--') || name.startsWith('font') || INHERITED.has(name);

export function defaultStyle(element: ElementNode, name: string): string {
  if (name !== 'display') return INITIAL[name] ?? (EDGE.test(name) ? '0px' : '');
  return element.getAttribute('hidden') === null
    ? (DISPLAYS.get(element.localName) ?? 'block')
    : 'none';
}

let palette: OffscreenCanvasRenderingContext2D | undefined;

/** A colour as a computed style has it, which libraries rely on to parse one. */
function computedColour(value: string): string {
  palette ??= new OffscreenCanvas(1, 1).getContext('2d')!;
  palette.fillStyle = '#000';
  palette.fillStyle = value;
  const channels = /^#(..)(..)(..)$/.exec(palette.fillStyle)?.slice(1);
  return channels
    ? `rgb(${channels.map((hex) => parseInt(hex, 16)).join(', ')})`
    : palette.fillStyle;
}

/** Turns a declared value into a computed one. `variable` gives a custom property's value. */
export function computeValue(
  name: string,
  value: string,
  variable: (name: string) => string,
): string {
  const plain = value.replace(
    /var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)/g,
    (_, used: string, fallback = '') => (used !== name && variable(used)) || fallback.trim(),
  );
  return name.endsWith('color') && !name.startsWith('--') ? computedColour(plain) : plain;
}
