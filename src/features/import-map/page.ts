// A map's base is the document's at the time that it was parsed. `pushState` may have changed that
// before this library arrived, and no property keeps it, so it is worked out here.
import { resolveUrl } from '../../shared/url.js';
import type { PageContext } from '../page-half.js';
import { IMPORT_MAPS } from './needed.js';
import type { ImportMapProtocol } from './protocol.js';

type Rule = [specifier: string, address: string];

const bases = new WeakMap<HTMLScriptElement, string>();

/** The base that the parser had on reaching `script`. A `<base>` that comes later does not count. */
function baseWhenParsed(script: HTMLScriptElement): string {
  const page = script.ownerDocument;
  const loadedFrom = page.defaultView?.performance.getEntriesByType('navigation')[0]?.name;
  if (!loadedFrom?.startsWith('http')) return page.baseURI;
  const base = page.querySelector('base[href]');
  if (!base || script.compareDocumentPosition(base) & Node.DOCUMENT_POSITION_FOLLOWING)
    return loadedFrom;
  return resolveUrl(base.getAttribute('href')!, loadedFrom) ?? loadedFrom;
}

function rulesOf(script: HTMLScriptElement): Rule[] {
  try {
    return Object.entries(JSON.parse(script.text).imports);
  } catch {
    return [];
  }
}

/** What the page itself makes of a specifier, unless a bundler has taken the means away. */
function askPage(specifier: string): string | undefined {
  try {
    return import.meta.resolve(specifier);
  } catch {
    return undefined;
  }
}

/** `ownRules` are those that no earlier map overrides, and so show which base the page took. */
function findBase(script: HTMLScriptElement, ownRules: Rule[]): string {
  // A script that the parser did not make is `async` without being told.
  const guesses = [baseWhenParsed(script), script.baseURI];
  if (script.async) guesses.reverse();
  if (script.ownerDocument !== document) return guesses[0]!;

  const answers = ownRules.flatMap(([specifier, address]) => {
    const url = /^\.\.?\//.test(address) && /^[\w@~#]/.test(specifier) && askPage(specifier);
    return url ? [{ address: `${address}`, url }] : [];
  });
  for (const { address, url } of answers) {
    // Each `../` stands for a folder whose name no longer matters.
    const [, steps, path] = /^((?:\.\.?\/)+)(.*)/.exec(address)!;
    const folders = '_/'.repeat(steps!.split('../').length - 1);
    const depth = path!.replace(/[?#].*/, '').split('/').length - 1;
    const base = resolveUrl(`./${'../'.repeat(depth)}${folders}`, url);
    if (base) guesses.push(base);
  }
  const fits = (base: string): boolean =>
    answers.every(({ address, url }) => resolveUrl(address, base) === url);
  return guesses.find(fits) ?? guesses[0]!;
}

export default function importMaps({ host, channel }: PageContext<ImportMapProtocol>): void {
  // The page ignores a map that has a `src`.
  const scripts = host.ownerDocument.querySelectorAll<HTMLScriptElement>(
    `${IMPORT_MAPS}:not([src])`,
  );
  const taken = new Set<string>();
  const maps = [...scripts].map((script) => {
    const ownRules = rulesOf(script).filter(([specifier]) => !taken.has(specifier));
    for (const [specifier] of ownRules) taken.add(specifier);
    if (!bases.has(script)) bases.set(script, findBase(script, ownRules));
    return { json: script.text, base: bases.get(script)! };
  });
  channel.post('apply', [maps]);
}
