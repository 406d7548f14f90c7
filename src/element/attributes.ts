import { MAX_SIDE } from '../features/size/layout.js';
import { parseAttribute } from '../shared/attribute-text.js';
import { kebabCase } from '../shared/case.js';
import { parseFlag, parseNumber, refuse } from '../shared/parse.js';

type Parser = (text: string, name: string) => unknown;

const trimmed: Parser = (text) => text.trim();

const positive = (text: string): number => {
  const number = parseNumber(text);
  return number > 0 ? number : refuse('must be above 0. Leave it out for no limit.');
};

const pixels: Parser = (text) => {
  // A fraction is cut off, as on <canvas>, unless its point may be one that groups thousands.
  if (/^\s*\d\d?\.\d{3}\D*$/.test(text)) refuse('must be a whole number, like 1024.');
  const number = Math.floor(parseNumber(text.replace(/px\s*$/i, '')));
  return number >= 1 && number <= MAX_SIDE
    ? number
    : refuse(`must be from 1 to ${MAX_SIDE} pixels.`);
};

const oneOf =
  (...allowed: string[]) =>
  (text: string): string => {
    const word = text.trim().toLowerCase();
    return allowed.includes(word) ? word : refuse(`is not understood. Use: ${allowed.join(', ')}.`);
  };

const anyOf =
  (...allowed: string[]): Parser =>
  (text) =>
    text
      .match(/[^\s,]+/g)
      ?.map(oneOf(...allowed))
      .join(' ');

/** Each property's parser, and its value when the attribute is absent, blank or bad. */
const ATTRIBUTES = {
  src: [trimmed, ''],
  poster: [trimmed, ''],
  alt: [trimmed, ''],
  workerGroup: [trimmed, ''],
  width: [pixels],
  height: [pixels],
  maxPixelRatio: [positive],
  maxFps: [positive],
  paused: [parseFlag, false],
  sandbox: [parseFlag, false],
  domShim: [parseFlag, false],
  loading: [oneOf('eager', 'lazy'), 'eager'],
  offscreen: [oneOf('pause', 'run'), 'pause'],
  thread: [oneOf('auto', 'worker', 'main'), 'auto'],
  prevent: [anyOf('wheel', 'touch', 'contextmenu', 'keys', 'none'), ''],
  crossOrigin: [oneOf('anonymous', 'use-credentials'), 'anonymous'],
  requires: [anyOf('2d', 'webgl', 'webgl2', 'webgpu', 'bitmaprenderer'), ''],
} satisfies Record<string, [Parser, unknown?]>;

type Property = keyof typeof ATTRIBUTES;

export const PROPERTIES = Object.keys(ATTRIBUTES) as Property[];

/** Worked out once, since some properties are read for every message. */
const NAMES = new Map(PROPERTIES.map((property) => [property, kebabCase(property)]));
NAMES.set('crossOrigin', 'crossorigin');

export const attributeOf = (property: Property): string => NAMES.get(property)!;

/** The value of a property's attribute. */
export function readAttribute(
  element: Element,
  property: Property,
  report?: (error: unknown) => void,
): unknown {
  const [parse, fallback]: [Parser, unknown?] = ATTRIBUTES[property];
  const name = attributeOf(property);
  const text = element.getAttribute(name);
  const isFlag = parse === parseFlag;
  if (text === null || !(isFlag || text.trim())) return fallback;
  try {
    return parseAttribute(name, text, parse) ?? fallback;
  } catch (error) {
    report?.(error);
    // A mistyped `sandbox` must not turn it off.
    return isFlag || fallback;
  }
}

/** The attributes are the only store, so a property and its attribute can never disagree. */
export function defineProperties(prototype: Element): void {
  for (const property of PROPERTIES) {
    const name = attributeOf(property);
    const isFlag = ATTRIBUTES[property][0] === parseFlag;
    Object.defineProperty(prototype, property, {
      configurable: true,
      enumerable: true,
      get(this: Element) {
        return readAttribute(this, property);
      },
      set(this: Element, value: unknown) {
        if (isFlag && typeof value !== 'string') value = value ? '' : null;
        if (value == null) this.removeAttribute(name);
        else this.setAttribute(name, `${value}`);
      },
    });
  }
}
