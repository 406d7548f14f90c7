import { resolveUrl } from '../../shared/url.js';

/** Specifiers and their URLs. `null` forbids a specifier. */
type Rules = Map<string, string | null>;

const entriesOf = (value: unknown): [string, unknown][] => Object.entries(value ?? {});

/** What a specifier means with no map: nothing, if it is a bare name. */
export const asUrl = (specifier: string, base: string): string | undefined =>
  resolveUrl(specifier, /^\.{0,2}\//.test(specifier) ? base : undefined);

/** The entries whose key is `name`, or a folder that holds it, from the most specific. */
const matching = <Value>(table: Map<string, Value>, name: string): [string, Value][] =>
  [...table]
    .filter(([key]) => key === name || (key.endsWith('/') && name.startsWith(key)))
    .sort(([a], [b]) => b.length - a.length);

/** The page's import maps, merged and applied by the rules of the HTML standard. */
export class ImportMap {
  readonly integrity = new Map<string, string>();

  readonly #imports: Rules = new Map();
  readonly #scopes = new Map<string, Rules>();
  #fault = '';

  constructor(texts: string[], base: string) {
    for (const text of texts) {
      try {
        this.#add(JSON.parse(text), base);
      } catch (error) {
        // The page skips such a map too.
        this.#fault = ` One of the page's import maps is not valid: ${error}.`;
      }
    }
  }

  /** The URL of `specifier` for the module at `parent`. Throws a `TypeError`, as `import()` would. */
  resolve(specifier: string, parent: string, parentName = parent): string {
    const url = asUrl(specifier, parent);
    const name = url ?? specifier;
    const fail = (why: string): never => {
      throw new TypeError(`The specifier "${specifier}" in ${parentName} ${why}.${this.#fault}`);
    };

    const scoped = matching(this.#scopes, parent).map(([, rules]) => rules);
    for (const rules of [...scoped, this.#imports]) {
      const [key, target] = matching(rules, name)[0] ?? [];
      if (key === undefined) continue;
      if (!target) return fail(`is mapped by "${key}" to something that is not a valid URL`);
      if (key === name) return target;
      const inside = resolveUrl(name.slice(key.length), target);
      return inside?.startsWith(target) ? inside : fail(`leads out of the folder of "${key}"`);
    }
    return url ?? fail('is neither a URL nor a mapped name');
  }

  #add({ imports, scopes, integrity }: Record<string, unknown>, base: string): void {
    const addRules = (rules: Rules, source: unknown): void => {
      for (const [name, value] of entriesOf(source)) {
        const key = asUrl(name, base) ?? name;
        const target = typeof value === 'string' && asUrl(value, base);
        const isValid = target && (!key.endsWith('/') || target.endsWith('/'));
        // An earlier map wins.
        if (!rules.has(key)) rules.set(key, isValid ? target : null);
      }
    };
    addRules(this.#imports, imports);
    for (const [prefix, source] of entriesOf(scopes)) {
      const scope = resolveUrl(prefix, base);
      if (!scope) continue;
      if (!this.#scopes.has(scope)) this.#scopes.set(scope, new Map());
      addRules(this.#scopes.get(scope)!, source);
    }
    for (const [name, hash] of entriesOf(integrity)) {
      const url = asUrl(name, base);
      if (url && !this.integrity.has(url)) this.integrity.set(url, `${hash}`);
    }
  }
}
