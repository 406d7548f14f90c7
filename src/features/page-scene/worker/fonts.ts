// A worker has its own set of fonts, so those of the page's style sheets are loaded again for its canvases.
import { workerFonts } from '../../dom/host.js';
import type { Font } from '../protocol.js';

const LETTER_A = 0x41;

const added = new Set<string>();

/** A font that comes in pieces has one for Latin text. The others load when they are drawn with. */
function isLatin({ descriptors: { unicodeRange } }: Font): boolean {
  if (!unicodeRange) return true;
  return unicodeRange.split(',').some((range) => {
    const [first, last = first] = range.trim().slice('U+'.length).split('-');
    return parseInt(first!, 16) <= LETTER_A && LETTER_A <= parseInt(last!, 16);
  });
}

/** Given a URL that fails, WebKit's `load()` never settles in a worker, so the bytes are fetched here. */
async function load({ family, source, descriptors }: Font): Promise<void> {
  for (const [, url] of source.matchAll(/url\("(.*?)"\)/g)) {
    try {
      const bytes = await (await fetch(url!)).arrayBuffer();
      workerFonts.add(await new FontFace(family, bytes, descriptors).load());
      return;
    } catch {
      // As on a page, the next source is tried, and in the end another font is used.
    }
  }
}

/** Resolves once the new ones among `fonts` can be drawn with. */
export async function addFonts(fonts: Font[]): Promise<void> {
  const fresh = fonts.filter((font) => !added.has(JSON.stringify(font)));
  for (const font of fresh) {
    added.add(JSON.stringify(font));
    if (!isLatin(font)) workerFonts.add(new FontFace(font.family, font.source, font.descriptors));
  }
  await Promise.all(fresh.filter(isLatin).map(load));
}
