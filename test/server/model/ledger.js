// What was written, confirmed and seen, as read off the wire, and what must follow from it.
import assert from 'node:assert/strict';

const [RESULT, BATCH] = [1, 7];

export class Ledger {
  #time = 0;
  /** By value, which is the time at which it was made. */
  #writes = new Map();
  #sent = [];
  /** For each `Room`, the values and kicks that a server has told it of. */
  #held = new Map();
  #kicks = [];
  checked = { writes: 0, kicks: 0 };

  /** Returns the value to write. `owner` is a user, or `null` for the shared props. */
  write(owner, key, isRemoval) {
    const madeAt = ++this.#time;
    this.#writes.set(madeAt, { owner, key, isRemoval, madeAt, confirmedAt: Infinity });
    return isRemoval ? undefined : madeAt;
  }

  /** Returns what to call once the kick is made. `isRemembered` says if no server has restarted. */
  kick(user, rooms, isRemembered) {
    const kick = { user, rooms, isRemembered, stamp: Date.now() * 1000 };
    return () => this.#kicks.push(kick);
  }

  sent(tab, [, name, , number, patch]) {
    if (name === 'wc:write') this.#sent.push({ tab, number, values: Object.values(patch) });
  }

  heard(tab, frame) {
    const [kind, name, payload] = frame;
    if (kind === BATCH) for (const part of frame.slice(1)) this.heard(tab, part);
    else if (kind === RESULT && payload?.endpoint) tab.names = [payload.endpoint, payload.alias];
    else if (name === 'wc:update') this.#noteUpdate(tab, payload);
  }

  #noteUpdate(tab, { members, shared = {}, acks = [], kicks = [] }) {
    const at = acks.findIndex((name, index) => index % 2 === 0 && tab.names.includes(name));
    if (at >= 0) this.#confirm(tab, acks[at + 1]);
    if (!tab.isIn) return;
    const held = this.#held.get(tab.room) ?? { values: new Set(), kicks: [] };
    this.#held.set(tab.room, held);
    const own = members.find(([user]) => user === tab.user)?.[1] ?? {};
    for (const value of [...Object.values(own), ...Object.values(shared)]) held.values.add(value);
    held.kicks.push(...kicks);
  }

  /** Checks the room's settled state against what its surviving members were told. */
  audit(survivors, { members, shared }) {
    const holdings = survivors.flatMap((room) => this.#held.get(room) ?? []);
    for (const value of holdings.flatMap(({ values }) => [...values])) {
      const write = this.#writes.get(value);
      if (write)
        this.#assertNotUndone(write, (write.owner ? members[write.owner] : shared)[write.key]);
    }
    const witnessed = holdings.flatMap(({ kicks }) => kicks);
    for (const { user, rooms, isRemembered, stamp } of this.#kicks.splice(0)) {
      if (!isRemembered() && !witnessed.some(([who, at]) => who === user && at >= stamp)) continue;
      for (const room of rooms) assert.ok(room.reason, `${user} was kicked, and is back unasked`);
      this.checked.kicks += rooms.length;
    }
  }

  /** Everything has been dealt with, so whatever is written from now on comes after it. */
  settle() {
    this.#time++;
    for (const write of this.#writes.values())
      write.confirmedAt = Math.min(write.confirmedAt, this.#time);
    this.#sent = [];
  }

  /** The outcome must be a write that was still open when this one was made, or came later. */
  #assertNotUndone({ owner, key, madeAt }, outcome) {
    const rivals = [...this.#writes.values()].filter(
      (other) => other.owner === owner && other.key === key && other.confirmedAt > madeAt,
    );
    const outcomes = rivals.map((rival) => (rival.isRemoval ? undefined : rival.madeAt));
    assert.ok(outcomes.includes(outcome), `${owner}.${key} went from ${madeAt} to ${outcome}`);
    this.checked.writes++;
  }

  #confirm(tab, acknowledged) {
    for (const { values } of this.#sent.filter(
      (one) => one.tab === tab && one.number <= acknowledged,
    )) {
      for (const write of values.flatMap((value) => this.#writes.get(value) ?? [])) {
        write.confirmedAt = Math.min(write.confirmedAt, ++this.#time);
      }
    }
  }
}
