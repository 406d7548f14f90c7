import { channelOf } from '../connection/channel.js';
import { Meter } from '../connection/meter.js';
import { WorkerCanvasError } from '../shared/errors.js';
import { listenerTime } from '../shared/fire.js';
import { TokenBucket } from '../shared/token-bucket.js';

/**
 * What a scene sent while the page was blocked arrives all at once, so the page's count allows for
 * this long a wait. The runtime's own count is exact, but a scene can tamper with that.
 */
const BACKLOG_SECONDS = 60;
/** Added for a sandboxed scene's state that follows state. The runtime never sends that quickly unasked. */
const REPEATED_STATE_COST = 2;

/** In milliseconds: a fifth of the page's time. */
const READING_TIME = { burst: 2000, perSecond: 200 };
/** What a small message takes. Their number has a limit of its own. */
const FREE_TIME = 0.05;
/** One long wait may be a breakpoint, or the computer asleep, so no message counts for more. */
const MAX_CHARGE = 250;

type Listener = (event: Event) => void;

/** A clock that stands still while the page's own listeners run. */
const now = (): number => performance.now() - listenerTime;

/** What a scene may send to its page: so many messages, and from a sandbox so much to read. */
export class Allowance {
  readonly meter: Meter;

  readonly #host: { readonly sandbox: boolean };
  readonly #onExcess: (error: WorkerCanvasError) => void;
  readonly #readingTime = new TokenBucket(READING_TIME);
  #lastWasState = false;

  constructor(host: { readonly sandbox: boolean }, onExcess: (error: WorkerCanvasError) => void) {
    this.#host = host;
    this.#onExcess = onExcess;
    this.meter = new Meter(onExcess, BACKLOG_SECONDS);
  }

  /** The page is about to ask something, and the answer may bring state along. */
  allowAnswer(): void {
    this.meter.credit(1 + REPEATED_STATE_COST);
  }

  /** State is sent ahead of each other message, and the two count as one. */
  noteMessage(address: string): void {
    const isState = channelOf(address) === 'state';
    if (this.#lastWasState && !isState) this.meter.credit(1);
    if (this.#lastWasState && isState && this.#host.sandbox) this.meter.count(REPEATED_STATE_COST);
    this.#lastWasState = isState;
  }

  /** Times the reading of a sandboxed scene's messages, since a few large ones can do the harm of many small. */
  timed = (read: Listener): Listener => {
    return (event) => {
      if (!this.#host.sandbox) return read(event);
      const began = now();
      read(event);
      if (this.#readingTime.take(Math.min(now() - began, MAX_CHARGE) - FREE_TIME)) return;
      const message = 'The scene was stopped for too many large messages. Send fewer, or smaller.';
      this.#onExcess(new WorkerCanvasError('limit', message));
    };
  };
}
