// Plays one side of a recording, and checks that today's code says what the other side said.
import assert from 'node:assert/strict';
import { until } from '../../support/waiting.js';

/** A stamp from the clock. These and random ids differ from run to run. */
const STAMP = /\b\d{16}\b/g;

/** A line as its JSON text and the bytes that follow it. */
function split(line) {
  if (!line.startsWith('#')) return { json: line };
  const bytes = Buffer.from(line.slice(1), 'base64');
  const end = 4 + bytes.readUInt32BE();
  return { json: String(bytes.subarray(4, end)), tail: bytes.toString('hex', end) };
}

/** The frames in a line. How a burst is cut into batches is up to its sender. */
function framesIn(line) {
  const { json, tail } = split(line);
  const frame = JSON.parse(json);
  return (frame[0] === 7 ? frame.slice(1) : [frame]).map((one) => ({ frame: one, tail }));
}

export class Replay {
  #ids;
  /** What stands today for each id and stamp of the recording. */
  #today = new Map();
  #heard = new Map();
  #stamp = 0;

  /** `ids` are the recording's random ids, for which today's code may have others. */
  constructor(ids = []) {
    this.#ids = new Set(ids);
  }

  hear(wire, line) {
    this.#queue(wire).push(...framesIn(line));
  }

  /** A recorded line with today's ids, and with stamps that follow all those seen so far. */
  refresh(line) {
    if (line.startsWith('#')) return line;
    for (const stamp of line.match(STAMP)?.sort() ?? []) {
      this.#stamp = Math.max(this.#stamp + 1, Date.now() * 1000);
      if (!this.#today.has(stamp)) this.#today.set(stamp, this.#stamp);
    }
    return line.replace(/[\w-]+/g, (word) => this.#today.get(word) ?? word);
  }

  /** Waits for the frames of a recorded line, which must be the next to come over `wire`. */
  async expect(wire, line) {
    for (const { frame, tail } of framesIn(line)) {
      const actual = await until(() => this.#queue(wire).shift()).catch(() =>
        assert.fail(`This never came: ${JSON.stringify(frame)}`),
      );
      // Version 1 ignores further arguments, so a later release may add some.
      const known = this.#known(actual.frame.slice(0, frame.length), frame);
      assert.deepEqual({ frame: known, tail: actual.tail }, { frame, tail });
    }
  }

  #queue(wire) {
    if (!this.#heard.has(wire)) this.#heard.set(wire, []);
    return this.#heard.get(wire);
  }

  /** `actual` in the recording's terms, without the fields that version 1 would ignore. */
  #known(actual, recorded) {
    if (typeof actual !== typeof recorded || actual === null || recorded === null) return actual;
    if (typeof recorded !== 'object') {
      if (!this.#ids.has(recorded) && !String(recorded).match(STAMP)) return actual;
      this.#today.set(String(recorded), actual);
      if (typeof actual === 'number') this.#stamp = Math.max(this.#stamp, actual);
      return recorded;
    }
    if (Array.isArray(actual)) return actual.map((item, at) => this.#known(item, recorded[at]));
    const fields = Object.keys(recorded).map((key) => {
      // The library's own errors are told apart by their codes, and their wording may change.
      const isWording = key === 'message' && recorded.name === 'WorkerCanvasError';
      return [key, isWording ? recorded.message : this.#known(actual[key], recorded[key])];
    });
    return Object.fromEntries(fields);
  }
}
