// Most messages are JSON as they stand. Looking them over costs far less than rebuilding them.

/** Whether `JSON.stringify` keeps all of `value`, which nests no deeper than `levels`. */
export function isPlainJson(value: unknown, levels: number): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true;
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== 'object' || levels <= 0 || 'toJSON' in value) return false;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      if (!isPlainJson(value[index], levels - 1)) return false;
    }
    return true;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value) {
    const item = (value as Record<string, unknown>)[key];
    if (key === '$' || key === '__proto__' || !isPlainJson(item, levels - 1)) return false;
  }
  return true;
}

/** Whether parsed JSON nests no deeper than `levels`. */
export function fitsDepth(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null || levels === Infinity) return true;
  if (levels <= 0) return false;
  if (Array.isArray(value)) return value.every((item) => fitsDepth(item, levels - 1));
  for (const key in value) {
    if (!fitsDepth((value as Record<string, unknown>)[key], levels - 1)) return false;
  }
  return true;
}
