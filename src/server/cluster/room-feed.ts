import { ignore } from '../../router/ignore.js';
import type { Link } from '../../router/link.js';
import { PING } from '../../router/protocol.js';
import { describeRoom, DESCRIPTION_SIZE, outlineRoom, weightOf } from '../rooms/portraits.js';
import type { RoomDelta } from '../rooms/replicas.js';
import type { Rooms } from '../rooms/rooms.js';
import { SHARE } from './protocol.js';

/** Which of this process's rooms another one follows. Each is described to it once, at its pace. */
export class RoomFeed {
  readonly #link: Link;
  readonly #rooms: Rooms;
  readonly #followed = new Set<string>();
  /** Rooms that have yet to be described. */
  readonly #due = new Set<string>();
  #hasAll = false;
  #sending?: Promise<void>;

  constructor(link: Link, rooms: Rooms) {
    this.#link = link;
    this.#rooms = rooms;
  }

  has(name: string): boolean {
    return this.#hasAll || this.#followed.has(name);
  }

  /** Adds those of the rooms that are here. Resolves once they have been described. */
  add(names: string[]): Promise<void> | undefined {
    for (const name of names) {
      if (this.has(name) || !this.#rooms.get(name)) continue;
      this.#followed.add(name);
      this.#due.add(name);
    }
    return names.some((name) => this.#due.has(name)) ? this.#send() : undefined;
  }

  addAll(): Promise<void> {
    this.#hasAll = true;
    return this.resend();
  }

  /**
   * As `addAll`, for a process of the first revision, which takes anyone who is missing from its
   * first message to have left. `send` gets the rooms that fit in that, and outlines of the others.
   */
  addAllAtOnce(send: (rooms: RoomDelta[]) => void): void {
    this.#hasAll = true;
    let weight = 0;
    const deltas = this.#rooms.all.flatMap((room) => {
      weight += weightOf(room);
      if (weight <= DESCRIPTION_SIZE) return describeRoom(room);
      this.#due.add(room.name);
      return outlineRoom(room);
    });
    send(deltas);
    void this.#send();
  }

  delete(name: string): void {
    this.#followed.delete(name);
    if (!this.#hasAll) this.#due.delete(name);
  }

  resend(): Promise<void> {
    for (const { name } of this.#rooms.all) if (this.has(name)) this.#due.add(name);
    return this.#send();
  }

  #send(): Promise<void> {
    this.#sending ??= this.#describeDue().catch(ignore);
    return this.#sending;
  }

  async #describeDue(): Promise<void> {
    // The frame that asked for this may be one of a batch, or have come in the middle of a tick.
    await Promise.resolve();
    let sent = this.#link.sent;
    for (const name of this.#due) {
      this.#due.delete(name);
      const room = this.#rooms.get(name);
      for (const delta of room ? describeRoom(room) : []) this.#link.post(SHARE, [delta]);
      if (this.#link.sent - sent < DESCRIPTION_SIZE) continue;
      await this.#link.call(PING);
      sent = this.#link.sent;
    }
    this.#sending = undefined;
  }
}
