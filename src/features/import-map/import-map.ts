import { resolveUrl } from '../../shared/url.js';
import type { MapText } from './protocol.js';

/** Specifiers and their URLs. `null` forbids a specifier. */
type Rules = Map<string, string | null>;

interface Parsed {
  imports: Rules;
  scopes: Map<string, Rules>;
  integrity: Map<string, string>;
}

/** Only URLs of these kinds have folders that a rule can stand for. */
const SPECIAL_SCHEMES = new Set(['http:', 'https:', 'ws:', 'wss:', 'ftp:', 'file:']);

/** What a specifier means with no map: nothing, if it is a bare name. */
export const asUrl = (specifier: string, base: string): string | undefined =>
  resolveUrl(specifier, /^\.{0,2}\//.test(specifier) ? base : undefined);

function objectOf(value: unknown, what: string): Record<string, unknown> {
  if (value && typeof value === 'object' && !Array.isArray(value))
    return value as Record<string, unknown>;
  throw new TypeError(`${what} must be an object`);
}

function parseRules(source: Record<string, unknown>, base: string): Rules {
  const rules: Rules = new Map();
  for (const [name, value] of Object.entries(source)) {
    if (!name) continue;
    const target = typeof value === 'string' && asUrl(value, base);
    const isValid = target && (!name.endsWith('/') || target.endsWith('/'));
    rules.set(asUrl(name, base) ?? name, isValid ? target : null);
  }
  return rules;
}

/** Throws for a map of the wrong shape. Of two keys for one URL, the later wins. */
function parse({ json, base }: MapText): Parsed {
  const { imports = {}, scopes = {}, integrity = {} } = objectOf(JSON.parse(json), 'The map');
  const parsed: Parsed = {
    imports: parseRules(objectOf(imports, '"imports"'), base),
    scopes: new Map(),
    integrity: new Map(),
  };
  for (const [prefix, source] of Object.entries(objectOf(scopes, '"scopes"'))) {
    const rules = parseRules(objectOf(source, `The scope "${prefix}"`), base);
    const scope = resolveUrl(prefix, base);
    if (scope) parsed.scopes.set(scope, rules);
  }
  for (const [name, hash] of Object.entries(objectOf(integrity, '"integrity"'))) {
    const url = asUrl(name, base);
    if (url && typeof hash === 'string') parsed.integrity.set(url, hash);
  }
  return parsed;
}

function addMissing<Value>(table: Map<string, Value>, more: Map<string, Value>): void {
  for (const [key, value] of more) if (!table.has(key)) table.set(key, value);
}

/** The entries whose key is `name`, or a folder that holds it, from the most specific. */
const matching = <Value>(
  table: Map<string, Value>,
  name: string,
  hasFolders = true,
): [string, Value][] =>
  [...table]
    .filter(([key]) => key === name || (hasFolders && key.endsWith('/') && name.startsWith(key)))
    .sort(([a], [b]) => b.length - a.length);

/** The page's import maps, merged and applied by the rules of the HTML standard. */
export class ImportMap {
  readonly integrity = new Map<string, string>();

  readonly #imports: Rules = new Map();
  readonly #scopes = new Map<string, Rules>();
  #fault = '';

  constructor(texts: MapText[]) {
    for (const text of texts) {
      try {
        this.#merge(parse(text));
      } catch (error) {
        // The page skips the whole of such a map too.
        this.#fault = ` One of the page's import maps is not valid: ${error}.`;
      }
    }
  }

  /** The URL of `specifier` for the module at `parent`. Throws a `TypeError`, as `import()` would. */
  resolve(specifier: string, parent: string, parentName = parent): string {
    const url = asUrl(specifier, parent);
    const name = url ?? specifier;
    const hasFolders = !url || SPECIAL_SCHEMES.has(new URL(url).protocol);
    const fail = (why: string): never => {
      throw new TypeError(`The specifier "${specifier}" in ${parentName} ${why}.${this.#fault}`);
    };

    const scoped = matching(this.#scopes, parent).map(([, rules]) => rules);
    for (const rules of [...scoped, this.#imports]) {
      const [key, target] = matching(rules, name, hasFolders)[0] ?? [];
      if (key === undefined) continue;
      if (!target) return fail(`is mapped by "${key}" to something that is not a valid URL`);
      if (key === name) return target;
      const inside = resolveUrl(name.slice(key.length), target);
      return inside?.startsWith(target) ? inside : fail(`leads out of the folder of "${key}"`);
    }
    return url ?? fail('is neither a URL nor a mapped name');
  }

  /** Between maps, the earlier wins. */
  #merge({ imports, scopes, integrity }: Parsed): void {
    addMissing(this.#imports, imports);
    addMissing(this.integrity, integrity);
    addMissing(this.#scopes, scopes);
    for (const [scope, rules] of scopes) addMissing(this.#scopes.get(scope)!, rules);
  }
}
