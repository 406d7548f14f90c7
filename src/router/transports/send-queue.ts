import type { Message } from '../message.js';
import { Poller, type Progress } from '../poller.js';

/** How many milliseconds the other end gets to answer a goodbye. */
export const GOODBYE_TIMEOUT = 1000;
/** How many it gets to take some more of what was sent before that. */
export const LINGER_TIMEOUT = 5000;

const HIGH_WATER = 512 * 1024;

/** A socket or the like, whose own buffer should stay small. */
export interface Outlet {
  send(message: Message): void;
  buffered(): number;
  /** How many bytes it may hold. Half a mebibyte by default. */
  highWater?: number;
}

/** Hands messages to an outlet no faster than it passes them on. */
export class SendQueue {
  readonly #outlet: Outlet;
  readonly #poller = new Poller(() => this.pump());
  #waiting: Message[] = [];
  #waitingSize = 0;
  #onEmpty?: () => void;
  #timer?: ReturnType<typeof setTimeout>;
  #isOpen = true;

  constructor(outlet: Outlet) {
    this.#outlet = outlet;
  }

  /** What waits here and in the outlet. */
  readonly buffered = (): number => this.#waitingSize + this.#outlet.buffered();

  readonly send = (message: Message): void => {
    if (!this.#isOpen) return;
    if (this.#waiting.length === 0 && this.#hasRoom) return this.#outlet.send(message);
    this.#waiting.push(message);
    this.#waitingSize += message.length;
    this.#poller.start();
  };

  readonly discard = (): void => {
    this.#waiting = [];
    this.#waitingSize = 0;
  };

  /** Hands on what there is room for. An outlet that knows when it has room can call it sooner. */
  pump(): Progress {
    const waiting = this.#waiting;
    let count = 0;
    // A send that fails can stop the queue.
    while (waiting === this.#waiting && count < waiting.length && this.#hasRoom) {
      const message = waiting[count++]!;
      this.#waitingSize -= message.length;
      this.#outlet.send(message);
    }
    waiting.splice(0, count);
    if (this.#waiting.length > 0) return count > 0 ? 'moved' : 'stuck';
    const onEmpty = this.#onEmpty;
    this.#onEmpty = undefined;
    onEmpty?.();
    return 'done';
  }

  /** Runs `finish` after the last message, and `abandon` if the other end stops taking them. */
  close(finish: () => void, abandon: () => void): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#onEmpty = finish;
    const watch = (): void => {
      const before = this.buffered();
      const check = (): void => {
        if (this.buffered() < before) return watch();
        this.stop();
        abandon();
      };
      this.#timer = setTimeout(check, before > 0 ? LINGER_TIMEOUT : GOODBYE_TIMEOUT);
    };
    watch();
    this.pump();
  }

  /** The outlet is gone. */
  stop(): void {
    this.#isOpen = false;
    this.#onEmpty = undefined;
    clearTimeout(this.#timer);
    this.discard();
  }

  get #hasRoom(): boolean {
    return this.#outlet.buffered() < (this.#outlet.highWater ?? HIGH_WATER);
  }
}
