// The objects and properties through which code reaches an element's attributes.
import { camelCase, hyphenate } from '../../../shared/case.js';
import { urlOf } from '../host.js';
import type { ElementNode } from '../tree/node.js';

interface Owner extends ElementNode {
  removeAttribute(name: string): void;
}

export class DOMTokenList {
  readonly #owner: Owner;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  get #tokens(): string[] {
    return [...new Set(this.value.match(/\S+/g))];
  }

  get value(): string {
    return this.#owner.getAttribute('class') ?? '';
  }

  set value(text: string) {
    this.#owner.setAttribute('class', text);
  }

  get length(): number {
    return this.#tokens.length;
  }

  [Symbol.iterator](): Iterator<string> {
    return this.#tokens.values();
  }

  item(index: number): string | null {
    return this.#tokens[index] ?? null;
  }

  forEach(visit: (token: string, index: number) => void): void {
    this.#tokens.forEach(visit);
  }

  contains(token: string): boolean {
    return this.#tokens.includes(token);
  }

  add(...tokens: string[]): void {
    this.value = [...new Set([...this.#tokens, ...tokens])].join(' ');
  }

  remove(...tokens: string[]): void {
    if (this.value) this.value = this.#tokens.filter((token) => !tokens.includes(token)).join(' ');
  }

  toggle(token: string, on: unknown = !this.contains(token)): boolean {
    if (on) this.add(token);
    else this.remove(token);
    return Boolean(on);
  }

  replace(old: string, token: string): boolean {
    if (!this.contains(old)) return false;
    this.value = this.#tokens.map((other) => (other === old ? token : other)).join(' ');
    return true;
  }

  toString(): string {
    return this.value;
  }
}

export function datasetOf(owner: Owner): Record<string, string | undefined> {
  const nameOf = (key: string | symbol): string => `data-${hyphenate(String(key))}`;
  const read = (key: string | symbol): string | undefined =>
    owner.getAttribute(nameOf(key)) ?? undefined;
  return new Proxy(
    {},
    {
      get: (plain, key) => read(key) ?? Reflect.get(plain, key),
      has: (_, key) => read(key) !== undefined,
      set(_, key, value) {
        owner.setAttribute(nameOf(key), value);
        return true;
      },
      deleteProperty(_, key) {
        owner.removeAttribute(nameOf(key));
        return true;
      },
      ownKeys: () =>
        owner
          .getAttributeNames()
          .filter((name) => name.startsWith('data-'))
          .map((name) => camelCase(name.slice('data-'.length))),
      getOwnPropertyDescriptor: (_, key) =>
        read(key) === undefined
          ? undefined
          : { value: read(key), enumerable: true, configurable: true, writable: true },
    },
  );
}

export interface Attr {
  name: string;
  nodeName: string;
  localName: string;
  value: string;
  nodeValue: string;
}

/** A copy of the attributes as they are now, by position and by name. */
export function attributesOf(owner: Owner): Attr[] {
  const list = owner.getAttributeNames().map((name): Attr => {
    const value = owner.getAttribute(name)!;
    return { name, nodeName: name, localName: name, value, nodeValue: value };
  });
  const methods = {
    item: (index: number) => list[index] ?? null,
    getNamedItem: (wanted: string) => list.find(({ name }) => name === wanted) ?? null,
  };
  const named = list.map((attribute) => [attribute.name, attribute] as const);
  for (const [name, value] of [...Object.entries(methods), ...named])
    if (!(name in list)) Object.defineProperty(list, name, { value });
  return list;
}

const READERS = {
  text: (value: string | null) => value ?? '',
  url: (value: string | null) => (value ? urlOf(value) : ''),
  number: (value: string | null) => Number.parseFloat(value ?? '') || 0,
  flag: (value: string | null) => value !== null,
};

/** For each kind of value, the properties that stand for attributes, with spaces between. */
export type Reflection = Partial<Record<keyof typeof READERS, string>>;

const ATTRIBUTE_NAMES: Record<string, string> = {
  className: 'class',
  htmlFor: 'for',
  defaultValue: 'value',
  defaultChecked: 'checked',
  defaultSelected: 'selected',
  ariaLabel: 'aria-label',
};

export function reflect({ prototype }: { prototype: Owner }, reflection: Reflection): void {
  for (const [kind, properties] of Object.entries(reflection)) {
    const read = READERS[kind as keyof Reflection];
    for (const property of properties.split(' ')) {
      const name = ATTRIBUTE_NAMES[property] ?? property.toLowerCase();
      Object.defineProperty(prototype, property, {
        configurable: true,
        enumerable: true,
        get(this: Owner) {
          return read(this.getAttribute(name));
        },
        set(this: Owner, value) {
          if (kind !== 'flag') this.setAttribute(name, value);
          else if (value) this.setAttribute(name, '');
          else this.removeAttribute(name);
        },
      });
    }
  }
}
