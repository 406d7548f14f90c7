/** Whether it is an array or a plain object, whatever its keys. */
export const isContainer = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) || (!!value && Object.getPrototypeOf(value) === Object.prototype);

function bytesOf(value: object): Uint8Array | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
}

function haveSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** Dates, maps and sets as lists, so that they compare by content too. */
function contents(value: object): unknown[] | undefined {
  if (value instanceof Date) return [value.getTime()];
  if (value instanceof Map || value instanceof Set) return [...value];
}

/**
 * Whether two cloned values hold the same data. When in doubt, they do not. It goes by prototypes,
 * since data may have any key, and keeps a list in place of recursing, since data may have any depth.
 */
export function equal(first: unknown, second: unknown): boolean {
  /** Each object that has been met, and its counterpart. The loop meets those that it adds. */
  const pairs = new Map<object, object>();

  function mayMatch(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return true;
    if (!a || !b || typeof a !== 'object') return false;
    if (!pairs.has(a)) pairs.set(a, b);
    return pairs.get(a) === b && Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
  }

  function partsMatch(a: object, b: object): boolean {
    if (!isContainer(a)) {
      const bytes = bytesOf(a);
      if (bytes) return haveSameBytes(bytes, bytesOf(b)!);
      const list = contents(a);
      return !!list && mayMatch(list, contents(b));
    }
    const keys = Object.keys(a);
    return (
      keys.length === Object.keys(b).length &&
      (!Array.isArray(a) || a.length === (b as unknown[]).length) &&
      keys.every((key) => Object.hasOwn(b, key) && mayMatch(a[key], b[key as keyof object]))
    );
  }

  if (!mayMatch(first, second)) return false;
  for (const [a, b] of pairs) if (!partsMatch(a, b)) return false;
  return true;
}
