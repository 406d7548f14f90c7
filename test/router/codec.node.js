import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { decode, encode } from '../../dist/router/codec.js';
import { fromLine, toLine } from '../../dist/router/lines.js';
import { toBytes } from '../../dist/router/message.js';
import { backOff } from '../../dist/router/timing.js';
import { samples } from './samples.js';

const check = (arbitrary, predicate, numRuns = 1000) =>
  fc.assert(
    fc.property(arbitrary, (value) => void predicate(value)),
    { seed: 20_261_221, numRuns },
  );

const values = fc.anything({
  key: fc.oneof(fc.string(), fc.constantFrom('$', 'v', '__proto__', 'constructor', 'toJSON')),
  maxDepth: 4,
  withBigInt: true,
  withMap: true,
  withSet: true,
  withTypedArray: true,
  stringUnit: 'binary',
});

/** Any message gives a value or the library's own error, and leaves the prototypes alone. */
function survives(message) {
  let value;
  try {
    value = decode(message, 32);
  } catch (error) {
    return assert.match(`${error.name} ${error.code}`, /^WorkerCanvasError (unsupported|limit)$/);
  } finally {
    assert.deepEqual(Object.keys(Object.prototype), []);
  }
  // A server passes on what it has accepted.
  decode(encode(value));
}

test('every value comes back equal, as a message and as a line of text', () => {
  const roundTrip = (value) => {
    const line = toLine(encode(value));
    assert.doesNotMatch(line, /[\r\n]/);
    assert.deepEqual(decode(fromLine(line)), value);
  };
  roundTrip(samples());
  check(values, roundTrip, 500);
});

test('fuzz: random bytes and text', () => {
  check(fc.oneof(fc.uint8Array(), fc.string(), fc.json()), survives);
  check(fc.string(), (text) => survives(fromLine(`#${text}`)));
});

test('fuzz: valid messages with bytes changed or cut off', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 });
  check(fc.tuple(values, edits, fc.nat(3)), ([value, changes, cut]) => {
    const message = encode(value);
    const bytes = toBytes(message).slice();
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    const damaged = bytes.subarray(0, bytes.length - cut);
    survives(typeof message === 'string' ? new TextDecoder().decode(damaged) : damaged);
  });
});

test('fuzz: every tag with the wrong contents', () => {
  const kinds = 'Number BigInt Date Set Map Error Object ArrayBuffer Float64Array Function Worker';
  const { tagged } = fc.letrec((tie) => ({
    tagged: fc.record({ $: fc.constantFrom(...kinds.split(' ')), v: tie('contents') }),
    contents: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.integer({ min: -9, max: 17 }), fc.constantFrom(2 ** 40, '__proto__', null)),
      fc.record({ message: fc.string(), code: tie('contents'), cause: tie('contents') }),
      fc.array(tie('contents'), { maxLength: 4 }),
      tie('tagged'),
    ),
  }));
  check(tagged, (value) => {
    const text = Buffer.from(JSON.stringify(value));
    const head = Buffer.alloc(4);
    head.writeUInt32BE(text.length);
    survives(String(text));
    survives(Buffer.concat([head, text, Buffer.alloc(16)]));
  });
});

test('nesting is limited both ways, at the same depth', () => {
  for (const wrap of [(v) => [v], (v) => ({ v }), (v) => new Set([v]), (v) => ({ $: v })]) {
    const nest = (depth) => (depth ? wrap(nest(depth - 1)) : 1);
    assert.deepEqual(decode(encode(nest(8), 8), 8), nest(8));
    assert.throws(() => encode(nest(9), 8), { code: 'limit' });
    assert.throws(() => decode(encode(nest(9)), 8), { code: 'limit' });
  }
  assert.throws(() => decode('['.repeat(200_000) + ']'.repeat(200_000)), { code: 'limit' });
  const loop = {};
  loop.loop = loop;
  assert.throws(() => encode(loop), { code: 'limit', message: /contains itself/ });
});

test('what cannot be sent is named by its path', () => {
  assert.throws(() => encode([0, 1, 'save', { players: [{ move() {} }] }]), {
    code: 'not-cloneable',
    message: /"players\[0]\.move" \(Function\)/,
  });
});

test('an error travels without its stack, and a view without the memory around it', () => {
  assert.doesNotMatch(encode({ error: new RangeError('far') }), /codec\.node/);
  assert.equal(decode(encode(new RangeError('far'))).name, 'RangeError');
  assert.equal(decode(encode(Buffer.from('abc'))).buffer.byteLength, 3);
});

test('the wait before a retry doubles up to its limit, and is spread out', () => {
  for (const [failures, most] of [
    [0, 100],
    [3, 800],
    [2000, 5000],
  ]) {
    const waits = Array.from({ length: 200 }, () => backOff(failures, 100, 5000));
    assert.ok(waits.every((wait) => wait >= most / 2 && wait <= most));
    assert.ok(Math.max(...waits) - Math.min(...waits) > most / 4);
  }
});
