import { ACK_EVERY } from '../protocol.js';
import type { EventRecord } from '../record.js';

/** The most messages that a worker may have unread. */
const MAX_IN_FLIGHT = 2 * ACK_EVERY;
/** The most events that wait on the page for a stalled worker. */
export const MAX_QUEUED = 8192;

/** Flow control: a worker that keeps up gets each event at once; one that does not gets batches. */
export class SendQueue {
  readonly #send: (records: EventRecord[]) => void;
  readonly #makeRoom: (queued: EventRecord[]) => void;
  readonly #queued: EventRecord[] = [];
  #inFlight = 0;
  /** How many events the queue stands for. */
  #load = 0;

  /** `makeRoom` is handed the queue when it is full, to change in place. */
  constructor(send: (records: EventRecord[]) => void, makeRoom: (queued: EventRecord[]) => void) {
    this.#send = send;
    this.#makeRoom = makeRoom;
  }

  /** The latest record, if it has not been sent yet. */
  get last(): EventRecord | undefined {
    return this.#queued.at(-1);
  }

  push(record: EventRecord): void {
    this.#queued.push(record);
    if (this.#inFlight < MAX_IN_FLIGHT) this.flush();
    else this.countEvent();
  }

  /** Counts an event that waits, in a record of its own or as a part of `last`. */
  countEvent(): void {
    if (++this.#load < MAX_QUEUED) return;
    this.#makeRoom(this.#queued);
    this.#load = this.#queued.length;
  }

  acknowledge(): void {
    this.#inFlight -= ACK_EVERY;
    this.flush();
  }

  /** Sends what is waiting, so that a message sent next arrives after it. */
  flush(): void {
    if (this.#queued.length === 0) return;
    this.#inFlight++;
    this.#load = 0;
    this.#send(this.#queued.splice(0));
  }
}
