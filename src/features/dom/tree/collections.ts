/** An array with a DOM list's methods. Its `map` and `filter` give plain arrays. */
export class NodeList<Item> extends Array<Item> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  item(index: number): Item | null {
    return this[index] ?? null;
  }
}

interface Named {
  getAttribute(name: string): string | null;
}

export class HTMLCollection<Item extends Named> extends NodeList<Item> {
  namedItem(name: string): Item | null {
    const isNamed = (item: Item): boolean =>
      item.getAttribute('id') === name || item.getAttribute('name') === name;
    return this.find(isNamed) ?? null;
  }
}

export const listOf = <Item>(items: Iterable<Item>): NodeList<Item> =>
  NodeList.from(items) as NodeList<Item>;

/** A collection that follows the tree: it searches again when it is read after a change. */
export function live<Item extends Named>(
  changes: { version: number },
  search: () => Item[],
): HTMLCollection<Item> {
  const items = new HTMLCollection<Item>();
  let version = -1;
  function current(): HTMLCollection<Item> {
    if (version !== changes.version) {
      version = changes.version;
      items.length = 0;
      for (const item of search()) items.push(item);
    }
    return items;
  }
  return new Proxy(items, {
    get: (_, key) =>
      Reflect.get(current(), key) ??
      (typeof key === 'string' ? (items.namedItem(key) ?? undefined) : undefined),
    has: (_, key) => key in current(),
    ownKeys: () => Reflect.ownKeys(current()),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(current(), key),
  });
}
