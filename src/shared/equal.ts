const isContainer = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) || (value as object | undefined)?.constructor === Object;

/** Dates, maps, sets and typed arrays as lists, so that they compare by content too. */
function contents(value: unknown): unknown {
  if (value instanceof Date) return [+value];
  if (value instanceof ArrayBuffer) value = new Uint8Array(value);
  return (value as Partial<unknown[]> | undefined)?.entries && [...(value as unknown[])];
}

/** Whether two cloned values hold the same data. When in doubt, they do not. */
export function equal(a: unknown, b: unknown, seen = new Map<unknown, unknown>()): boolean {
  if (Object.is(a, b) || (b && seen.get(a) === b)) return true;
  if (!a || !b || typeof a !== 'object' || a.constructor !== b.constructor) return false;
  seen.set(a, b);
  if (!isContainer(a)) {
    const list = contents(a);
    return !!list && equal(list, contents(b), seen);
  }
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && equal(a[key], b[key as keyof object], seen))
  );
}
