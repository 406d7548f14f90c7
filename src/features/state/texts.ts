import type { State } from './events.js';

/** What each text held before the state filled it. */
const placeholders = new WeakMap<Element, string>();

/** A small value whose parts are shared can be endless as JSON, and no text needs more values. */
const MAX_VALUES = 100_000;

function asText(value: unknown): string {
  let count = 0;
  function counted(_: string, part: unknown): unknown {
    if (++count > MAX_VALUES) throw new RangeError();
    return part;
  }
  try {
    return typeof value === 'object' && value ? JSON.stringify(value, counted) : `${value ?? ''}`;
  } catch {
    return '';
  }
}

/** Shows the state in those of the element's children that have `data-scene-state`. */
export function fillTexts(host: Element, state: State): void {
  // The text of a script or a style is code.
  for (const element of host.querySelectorAll('[data-scene-state]:not(script, style)')) {
    if (element.parentElement!.closest(host.localName) !== host) continue;
    const key = element.getAttribute('data-scene-state')!.trim();
    const isSet = Object.hasOwn(state, key);
    if (isSet && !placeholders.has(element)) placeholders.set(element, element.textContent);
    const text = isSet ? asText(state[key]) : placeholders.get(element);
    if (text !== undefined && element.textContent !== text) element.textContent = text;
  }
}
