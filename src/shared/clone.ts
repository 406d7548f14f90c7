import { WorkerCanvasError } from './errors.js';

export const MAX_DEPTH = 200;

/** Jest's jsdom has no `structuredClone`, and no scene there needs a copy. */
const copyOf = <T>(value: T): T => globalThis.structuredClone?.(value) ?? value;

/**
 * Rebuilds the containers in `value` as plain ones, which sheds the proxies of reactive
 * frameworks. Other objects are kept as they are, once they are known to be cloneable or are
 * listed in `transfer`. Anything else throws `not-cloneable`, naming its path from `name`.
 * `level` is how deep `value` itself lies, as `MAX_DEPTH` counts.
 */
export function toCloneable<T>(
  value: T,
  name: string,
  transfer: readonly unknown[] = [],
  level = 1,
): T {
  const copies = new Map<unknown, unknown>(transfer.map((moved) => [moved, moved]));

  function visit(item: unknown, path: string, depth: number): unknown {
    if (Object(item) !== item && typeof item !== 'symbol') return item;
    if (copies.has(item)) return copies.get(item);
    const keep = <Copy>(copy: Copy): Copy => {
      if (depth++ > MAX_DEPTH) {
        const message = `${name} is nested over ${MAX_DEPTH} levels deep. Flatten it.`;
        throw new WorkerCanvasError('limit', message);
      }
      copies.set(item, copy);
      return copy;
    };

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
    if (kind === 'Array' || kind === 'Object') {
      // Going by keys spares a sparse array's holes, of which there may be billions.
      const source = item as Record<string, unknown>;
      const isArray = kind === 'Array';
      const copy = keep(isArray ? new Array(source.length) : {}) as typeof source;
      for (const key of Object.keys(source)) {
        const entry = visit(source[key], isArray ? `${path}[${key}]` : `${path}.${key}`, depth);
        if (key in copy) setOwn(copy, key, entry);
        else copy[key] = entry;
      }
      return copy;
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

  return visit(value, name, level) as T;
}

/** A deep, plain copy that later changes to `value` do not reach. */
export function snapshot<T>(value: T, name: string, level = 1): T {
  const plain = toCloneable(value, name, [], level);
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
