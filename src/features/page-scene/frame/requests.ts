// What scripts ask of the frame's elements and of the browser.
import { ELEMENT_REQUESTS } from '../../dom/model.js';
import { DOCUMENT, WINDOW, type Request } from '../protocol.js';
import type { Copy } from './copy.js';
import type { Frame } from './frame.js';

const ALLOWED = new Set<string>([
  ...ELEMENT_REQUESTS,
  ...['select', 'setSelectionRange', 'showPicker', 'show', 'showModal', 'close'],
  ...['exitPointerLock', 'exitFullscreen'],
] satisfies string[]);

const OPENED_SCHEMES = new Set(['http:', 'https:', 'mailto:', 'tel:']);
const SAVED_SCHEMES = new Set(['http:', 'https:', 'blob:', 'data:']);

/** A page that focuses its canvas as it loads must not take the keys from a field of the host's. */
function mayTakeFocus({ document, element }: Frame): boolean {
  const { activeElement, body } = element.ownerDocument;
  return document.hasFocus() || !activeElement || activeElement === body;
}

export async function carryOut([id, name, args]: Request, frame: Frame, copy: Copy): Promise<void> {
  const target = { [WINDOW]: frame.view, [DOCUMENT]: frame.document }[id] ?? copy.elements.get(id);
  if (!target || !ALLOWED.has(name) || (name === 'focus' && !mayTakeFocus(frame))) return;
  if (id === WINDOW && name === 'close') return;
  try {
    const given = name === 'focus' ? [{ preventScroll: true }] : args;
    await Reflect.apply(Reflect.get(target, name), target, given);
  } catch {
    // The pointer has lifted, say. A refused lock or full screen reaches the script as an event.
  }
}

/** A link opens in a new tab, which has no hold on this one. */
export function follow(url: string, download: string | null, document: Document): void {
  const schemes = download === null ? OPENED_SCHEMES : SAVED_SCHEMES;
  if (!schemes.has(new URL(url).protocol)) return;
  const link = Object.assign(document.createElement('a'), { href: url, rel: 'noopener' });
  // Where the browser will not save a file, it opens it instead.
  if (download === null || url.startsWith('http')) link.target = '_blank';
  if (download !== null) link.download = download;
  link.click();
}
