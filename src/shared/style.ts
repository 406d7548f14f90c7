import { camelCase, hyphenate } from './case.js';

export type Style = Record<string, string>;

/** A custom property keeps its name. */
const keyOf = (name: string): string => (name.startsWith('--') ? name : camelCase(name));

/** An element's `style`. As on a page, a property that was never set reads as the empty string. */
export function createStyle(values: Style = {}, onChange?: (name: string) => void): Style {
  const read = (name: string): string =>
    Object.hasOwn(values, keyOf(name)) ? values[keyOf(name)]! : '';
  const write = (name: string, value?: unknown): void => {
    values[keyOf(name)] = `${value ?? ''}`.replace(/\s*!important$/, '');
    onChange?.(keyOf(name));
  };
  const readAll = (): string =>
    Object.entries(values)
      .filter(([, value]) => value)
      .map(([key, value]) => `${hyphenate(key)}: ${value};`)
      .join(' ');
  const writeAll = (text: string): void => {
    for (const key in values) write(key);
    for (const [, key, value] of text.matchAll(/([\w-]+)\s*:([^;]*)/g)) write(key!, value!.trim());
  };
  const methods = { getPropertyValue: read, setProperty: write, removeProperty: write };

  return new Proxy(values, {
    get(_, name) {
      if (typeof name === 'symbol' || name in methods) return Reflect.get(methods, name);
      return name === 'cssText' ? readAll() : read(name);
    },
    set(_, name: string, value) {
      if (name === 'cssText') writeAll(`${value}`);
      else write(name, value);
      return true;
    },
  });
}
