// The worker needs the frame's rules to work out a box that has not been measured yet, and its fonts to draw with.
import { resolveUrl } from '../../../shared/url.js';
import type { Font, Sheets } from '../protocol.js';
import type { View } from './frame.js';

const DESCRIPTORS = {
  style: 'font-style',
  weight: 'font-weight',
  stretch: 'font-stretch',
  unicodeRange: 'unicode-range',
};

function fontOf({ style }: CSSFontFaceRule, base: string): Font {
  const descriptors = Object.entries(DESCRIPTORS)
    .map(([key, name]) => [key, style.getPropertyValue(name)])
    .filter(([, value]) => value);
  return {
    family: style.getPropertyValue('font-family').replace(/^["']|["']$/g, ''),
    source: style
      .getPropertyValue('src')
      .replace(/url\("?(.*?)"?\)/g, (_, path) => `url("${resolveUrl(path, base) ?? path}")`),
    descriptors: Object.fromEntries(descriptors),
  };
}

export class SheetReader {
  /** Sheets from other origins, which can be read only as copies. */
  readonly #copies = new Map<string, Promise<CSSRule[]>>();

  async read(view: View): Promise<Sheets> {
    const found: Sheets = { rules: [], fonts: [] };
    for (const sheet of [...view.document.styleSheets])
      await this.#readSheet(sheet, [], view.document.baseURI, found);
    return found;
  }

  async #readSheet(
    sheet: CSSStyleSheet,
    media: string[],
    base: string,
    found: Sheets,
  ): Promise<void> {
    if (sheet.disabled) return;
    const conditions = sheet.media.mediaText ? [...media, sheet.media.mediaText] : media;
    await this.#readRules(await this.#rulesOf(sheet), conditions, sheet.href ?? base, found);
  }

  async #readRules(rules: CSSRule[], media: string[], base: string, found: Sheets): Promise<void> {
    // By the names of their classes, since the frame has classes of its own.
    for (const rule of rules) {
      const kind = rule.constructor.name;
      if (kind === 'CSSStyleRule') {
        const { selectorText, style } = rule as CSSStyleRule;
        found.rules.push({ selectors: selectorText, declarations: style.cssText, media });
      } else if (kind === 'CSSFontFaceRule') {
        found.fonts.push(fontOf(rule as CSSFontFaceRule, base));
      } else if (kind === 'CSSImportRule') {
        const { styleSheet } = rule as CSSImportRule;
        if (styleSheet) await this.#readSheet(styleSheet, media, base, found);
      } else if (kind !== 'CSSKeyframesRule' && 'cssRules' in rule) {
        const group = rule as CSSMediaRule;
        const conditions = group.media ? [...media, group.media.mediaText] : media;
        await this.#readRules([...group.cssRules], conditions, base, found);
      }
    }
  }

  async #rulesOf(sheet: CSSStyleSheet): Promise<CSSRule[]> {
    try {
      return [...sheet.cssRules];
    } catch {
      const url = sheet.href!;
      if (!this.#copies.has(url)) this.#copies.set(url, fetchRules(url));
      return this.#copies.get(url)!;
    }
  }
}

/** A sheet whose server does not share it still styles the frame. Only the worker goes without. */
async function fetchRules(url: string): Promise<CSSRule[]> {
  try {
    const copy = new CSSStyleSheet();
    copy.replaceSync(await (await fetch(url)).text());
    return [...copy.cssRules];
  } catch {
    return [];
  }
}
