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

  /** `makeRoom` is handed the queue when it is full, to change in place. */
  constructor(send: (records: EventRecord[]) => void, makeRoom: (queued: EventRecord[]) => void) {
    this.#send = send;
    this.#makeRoom = makeRoom;
  }

  push(record: EventRecord): void {
    const length = this.#queued.push(record);
    if (this.#inFlight < MAX_IN_FLIGHT) this.flush();
    else if (length % MAX_QUEUED === 0) this.#makeRoom(this.#queued);
  }

  acknowledge(): void {
    this.#inFlight -= ACK_EVERY;
    this.flush();
  }

  /** Sends what is waiting, so that a message sent next arrives after it. */
  flush(): void {
    if (this.#queued.length === 0) return;
    this.#inFlight++;
    this.#send(this.#queued.splice(0));
  }
}
