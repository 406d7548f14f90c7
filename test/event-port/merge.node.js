import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { merge } from '../../dist/event-port/merge.js';
import { makeRoom } from '../../dist/event-port/page/make-room.js';
import { pack } from '../../dist/event-port/page/pack.js';
import { MAX_QUEUED, SendQueue } from '../../dist/event-port/page/send-queue.js';

const SEEDED = { seed: 2024, numRuns: 100 };
/** Places in a record. That of a pointer's id holds a wheel's `deltaMode`. */
const at = { TYPE: 1, TIME: 3, EXTRA: 5, MOVEMENT_X: 10, BUTTONS: 12, POINTER_ID: 22, DELTA_Y: 24 };

const small = fc.integer({ min: -9, max: 9 });
const few = fc.nat(1);
const anyInput = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      type: fc.constant('pointermove'),
      pointerId: few,
      buttons: few,
      movementX: small,
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({ type: fc.constant('wheel'), deltaMode: few, deltaY: small }),
  },
  fc.record({ type: fc.constantFrom('pointerdown', 'pointerup', 'pointercancel'), pointerId: few }),
  fc.record({
    type: fc.constantFrom('keydown', 'keyup'),
    key: fc.constant(''),
    code: fc.constantFrom('KeyA', 'KeyB'),
  }),
);

/** Records whose time is their place in the order. */
const recordsOf = (inputs) =>
  inputs.map((input, index) => pack(input, 'canvas').with(at.TIME, index));
const anyRecords = fc.array(anyInput, { size: 'medium' }).map(recordsOf);

const isMove = (record) => /move|wheel/.test(record[at.TYPE]);
const pointsOf = (record) => record[at.EXTRA]?.points ?? [record];

/** The presses, releases and keys, and between them each stream's sum and last time. */
function outline(records) {
  const parts = [{}];
  for (const record of records) {
    if (isMove(record)) {
      const stream = `${record[at.TYPE]} ${record[at.POINTER_ID]}`;
      const delta = record[record[at.TYPE] === 'wheel' ? at.DELTA_Y : at.MOVEMENT_X];
      if (!Number.isInteger(delta)) assert.fail(`${stream} has no delta.`);
      const sum = (parts.at(-1)[stream]?.sum ?? 0) + delta;
      parts.at(-1)[stream] = { sum, last: record[at.TIME] };
    } else parts.push(`${record}`, {});
  }
  return JSON.stringify(parts.map((part) => (part.length ? part : Object.entries(part).sort())));
}

describe('merging', () => {
  const holds = (check) =>
    fc.assert(
      fc.property(anyRecords, (records) =>
        check(merge(records.map((record) => [...record])), records),
      ),
      SEEDED,
    );

  it('keeps each press, release and key in its place, and the sums of deltas between them', () =>
    holds((merged, records) => assert.deepEqual(outline(merged), outline(records))));

  it('keeps every point, under a move with the same buttons', () =>
    holds((merged, records) => {
      const points = merged.flatMap(pointsOf).sort((a, b) => a[at.TIME] - b[at.TIME]);
      assert.equal(points.join('\n'), records.join('\n'));
      for (const record of merged)
        for (const point of pointsOf(record)) assert.equal(point[at.BUTTONS], record[at.BUTTONS]);
    }));

  it('never lets time run backwards', () =>
    holds((merged) =>
      merged.every((record, index) => !(merged[index - 1]?.[at.TIME] > record[at.TIME])),
    ));

  it('leaves one move for each pointer', () => {
    const moves = Array.from({ length: 100 }, (_, n) => ({
      type: 'pointermove',
      pointerId: n % 3,
    }));
    assert.deepEqual(
      merge(recordsOf(moves)).map((record) => record[at.TIME]),
      [97, 98, 99],
    );
  });
});

describe('the queue for a stalled worker', () => {
  /** Pushes `inputs` round and round with no acknowledgement, then lets the worker read. */
  function stall(inputs) {
    const pushed = recordsOf(
      Array.from({ length: 1.1 * MAX_QUEUED }, (_, n) => inputs[n % inputs.length]),
    );
    const messages = [];
    let isWhole = true;
    const queue = new SendQueue(
      (records) => messages.push(records),
      (queued) => (isWhole = makeRoom(queued) && isWhole),
    );
    for (const record of pushed) queue.push(record);
    assert.equal(messages.length, 64);
    queue.acknowledge();
    assert.ok(messages.at(-1).length < 8192);
    return { pushed, delivered: messages.flat(), isWhole };
  }

  it('holds under 8,192 events, and loses no press unless it says so', () => {
    const property = fc.property(fc.array(anyInput, { minLength: 1, maxLength: 6 }), (inputs) => {
      const { pushed, delivered, isWhole } = stall(inputs);
      if (isWhole) assert.deepEqual(outline(delivered), outline(pushed));
      assert.equal(delivered.at(-1)[at.TIME], pushed.at(-1)[at.TIME]);
    });
    fc.assert(property, { ...SEEDED, numRuns: 5 });
  });

  it('loses nothing of moves, however many', () => {
    const { pushed, delivered, isWhole } = stall([
      { type: 'pointermove', pointerId: 1, movementX: 1 },
    ]);
    assert.deepEqual([isWhole, outline(delivered)], [true, outline(pushed)]);
  });
});
