import { setOwn, toCloneable } from '../../shared/clone.js';
import { kebabCase } from '../../shared/case.js';
import { badAttribute, parseFlag, parseJson, parseNumber } from '../../shared/parse.js';
import { equal } from '../../shared/equal.js';

type Values = Record<string, unknown>;

const own = (object: Values, key: string): unknown =>
  Object.hasOwn(object, key) ? object[key] : undefined;

function convert(text: string, like: unknown, attribute: string): unknown {
  if (typeof like === 'boolean') return parseFlag(text, attribute);
  if (typeof like === 'string' || like == null) return text;
  if (!text.trim()) return like;
  if (typeof like === 'number') return parseNumber(text);
  // The copy holds it to the limit on nesting.
  return toCloneable(parseJson(text, Array.isArray(like)), 'holds JSON that');
}

/** One object of props, kept up to date from defaults, values and attribute strings, in rising rank. */
export class LiveProps {
  readonly props: Values = {};

  readonly #prefix: string;
  readonly #report: (error: unknown) => void;
  #defaults: Values = {};
  #values: Values = {};
  #strings: Values = {};
  /** The bad text of each key that has been reported. */
  #refused?: Map<string, string>;

  /** `prefix` comes before a key's attribute name in an error. */
  constructor(prefix: string, report: (error: unknown) => void) {
    this.#prefix = prefix;
    this.#report = report;
  }

  declare = <Props extends object>(defaults: Props): Props => {
    this.#defaults = { ...this.#defaults, ...defaults };
    this.update();
    return this.props as Props;
  };

  /** Returns the keys that changed. */
  update(strings = this.#strings, values: object = this.#values): string[] {
    this.#strings = strings;
    this.#values = values as Values;
    const { props } = this;
    return Object.keys({ ...props, ...this.#defaults, ...values, ...strings }).filter((key) => {
      const value = this.#resolve(key);
      if (equal(own(props, key), value)) return false;
      if (value === undefined) delete props[key];
      else setOwn(props, key, value);
      return true;
    });
  }

  #resolve(key: string): unknown {
    const fallback = own(this.#defaults, key);
    // HTML lowers the case of a name that is written as `data-maxSpeed`.
    const text = own(this.#strings, key) ?? own(this.#strings, key.toLowerCase());
    const value = own(this.#values, key);
    // A string in `props` is converted too, since templates put quotes around numbers.
    for (const given of [text, value]) {
      if (given === undefined) continue;
      if (typeof given !== 'string') return given;
      const name = given === text ? this.#prefix + kebabCase(key) : `props.${key}`;
      try {
        return convert(given, fallback, kebabCase(key));
      } catch (error) {
        if (this.#refused?.get(name) === given) continue;
        (this.#refused ??= new Map()).set(name, given);
        this.#report(badAttribute(name, given, error));
      }
    }
    return fallback;
  }
}
