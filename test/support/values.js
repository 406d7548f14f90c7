// Arbitrary values of every kind that structured cloning takes, and a way to compare them.
import fc from 'fast-check';

/** Keys that mean something to objects, arrays, maps, promises or JSON. */
const LOADED_KEYS = [
  ...Object.getOwnPropertyNames(Object.prototype),
  ...'entries keys length size buffer byteLength then toJSON prototype message name 0 -1'.split(
    ' ',
  ),
  '',
];

export const keys = fc.oneof(fc.constantFrom(...LOADED_KEYS), fc.string({ unit: 'binary' }));

const leaves = fc.oneof(
  fc.constantFrom(undefined, null, true, false, -0, NaN),
  fc.double(),
  fc.bigInt(),
  fc.string({ unit: 'binary' }),
  fc.date(),
  fc.constantFrom(/a+/gi, Object('boxed'), Object(1)),
  fc.uint8Array().map(({ buffer }) => buffer),
  fc.uint8Array({ minLength: 2 }).map(({ buffer }) => new DataView(buffer, 1)),
  fc.int16Array().map((array) => array.subarray(1)),
  fc.float64Array(),
  fc.bigInt64Array(),
);

const few = (item) => fc.array(item, { maxLength: 4 });

export const objectsOf = (item) => few(fc.tuple(keys, item)).map(Object.fromEntries);

export const { values } = fc.letrec((tie) => ({
  values: fc.oneof(
    { maxDepth: 4 },
    leaves,
    few(tie('values')),
    objectsOf(tie('values')),
    few(fc.tuple(tie('values'), tie('values'))).map((entries) => new Map(entries)),
    few(tie('values')).map((items) => new Set(items)),
    fc.tuple(fc.nat(1000), tie('values')).map(([at, item]) => Object.assign([], { [at]: item })),
    tie('values').map((item) => [item, item]),
    objectsOf(tie('values')).map((object) => Object.assign(object, { cycle: [object] })),
  ),
}));

/** A text that two values share only if they hold the same data. Scenes get it as source. */
export function fingerprint(value, above = []) {
  if (Object(value) !== value) return `${typeof value}:${Object.is(value, -0) ? '-0' : value}`;
  if (above.includes(value)) return `up:${above.length - above.indexOf(value)}`;
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  const of = (item) => fingerprint(item, [...above, value]);
  if (kind === 'Array' || kind === 'Object') {
    const fields = Object.entries(value).map(([key, item]) => `${key}=${of(item)}`);
    return `${kind}${kind === 'Array' ? value.length : ''}(${fields.sort()})`;
  }
  if (kind === 'Map' || kind === 'Set') return `${kind}(${[...value].map(of)})`;
  if (kind === 'ArrayBuffer') return `${kind}(${new Uint8Array(value)})`;
  if (!ArrayBuffer.isView(value)) return `${kind}(${value.valueOf()})`;
  return `${kind}(${new Uint8Array(value.buffer, value.byteOffset, value.byteLength)})`;
}

/** `levels` objects, one inside another. */
export function nest(levels) {
  let value = {};
  while (--levels) value = { value };
  return value;
}
