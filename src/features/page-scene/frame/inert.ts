// What the frame leaves out. Its policy stops every script as well, but would log each attempt, and
// does not stop a `<meta>` from navigating it.

/** A `sandbox` without `allow-scripts` would not do: no browser shows a canvas in such a frame. */
export const FRAME_POLICY =
  "script-src 'none'; object-src 'none'; frame-src 'none'; form-action 'none'";

/** Elements that are there only so that selectors such as `:nth-child` count them. */
const HOLLOW_TAGS = new Set(['script', 'noscript', 'template', 'base']);
const NESTING_TAGS = new Set(['iframe', 'frame', 'object', 'embed', 'fencedframe']);
const NESTING_ATTRIBUTES = new Set(['src', 'srcdoc', 'data', 'code', 'codebase']);
/** The `audio` feature plays these, as the worker's element tells it to. */
const MEDIA_TAGS = new Set(['audio', 'video', 'source']);
const MEDIA_ATTRIBUTES = new Set(['src', 'autoplay']);

export const isHollow = (element: Element): boolean => HOLLOW_TAGS.has(element.localName);

export function mayHave(element: Element, attribute: string, value: string): boolean {
  const name = attribute.toLowerCase();
  if (isHollow(element) || name.startsWith('on')) return false;
  // The second would take the focus from the host page.
  if (name === 'http-equiv' || name === 'autofocus') return false;
  if (element.localName === 'link' && name === 'rel') return /\bstylesheet\b/i.test(value);
  if (MEDIA_TAGS.has(element.localName) && MEDIA_ATTRIBUTES.has(name)) return false;
  return !(NESTING_TAGS.has(element.localName) && NESTING_ATTRIBUTES.has(name));
}
