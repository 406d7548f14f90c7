import { WorkerCanvasError } from './errors.js';

export const MAX_DEPTH = 200;

/** Jest's jsdom has no `structuredClone`, and no scene there needs a copy. */
const copyOf = <T>(value: T): T => globalThis.structuredClone?.(value) ?? value;

/**
 * Rebuilds the containers in `value` as plain ones, which sheds the proxies of reactive
 * frameworks. Other objects are kept as they are, once they are known to be cloneable or are
 * listed in `transfer`. Anything else throws `not-cloneable`, naming its path from `name`.
 */
export function toCloneable<T>(value: T, name: string, transfer: readonly unknown[] = []): T {
  const copies = new Map<unknown, unknown>(transfer.map((moved) => [moved, moved]));

  function visit(item: unknown, path: string, depth: number): unknown {
    if (Object(item) !== item && typeof item !== 'symbol') return item;
    if (copies.has(item)) return copies.get(item);
    if (depth++ > MAX_DEPTH) {
      throw new WorkerCanvasError(
        'limit',
        `${name} is nested over ${MAX_DEPTH} levels deep. Flatten it.`,
      );
    }
    const keep = <Copy>(copy: Copy): Copy => (copies.set(item, copy), copy);

    if (item instanceof Map) {
      const map = keep(new Map());
      item.forEach((entry, key) =>
        map.set(visit(key, path, depth), visit(entry, `${path}.get()`, depth)),
      );
      return map;
    }
    if (item instanceof Set) {
      const set = keep(new Set());
      item.forEach((entry) => set.add(visit(entry, `${path}.values()`, depth)));
      return set;
    }
    const kind = Object.prototype.toString.call(item).slice(8, -1);
    if (kind === 'Array') {
      const array = keep<unknown[]>([]);
      for (const entry of item as unknown[])
        array.push(visit(entry, `${path}[${array.length}]`, depth));
      return array;
    }
    if (kind === 'Object') {
      const object = keep({});
      for (const [key, entry] of Object.entries(item as object)) {
        setOwn(object, key, visit(entry, `${path}.${key}`, depth));
      }
      return object;
    }
    try {
      if (!ArrayBuffer.isView(item)) copyOf(item);
      return item;
    } catch {
      throw new WorkerCanvasError(
        'not-cloneable',
        `${path} (${kind}) cannot be copied to another thread. Send plain data.`,
      );
    }
  }

  return visit(value, name, 0) as T;
}

/** A deep, plain copy that later changes to `value` do not reach. */
export function snapshot<T>(value: T, name: string): T {
  const plain = toCloneable(value, name);
  return typeof plain === 'object' ? copyOf(plain) : plain;
}

/** Assignment that treats `__proto__` as a key like any other. */
export function setOwn(object: object, key: string, value: unknown): void {
  Object.defineProperty(object, key, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}
