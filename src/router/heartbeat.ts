/** After this many bytes, the sender's pings may be stuck behind more of them. */
const RECEIPT_AFTER = 1024;

export interface HeartbeatHost {
  /** Asks the other end for an answer. */
  ping(): void;
  /** Tells the other end that its bytes are arriving. */
  sendReceipt(): void;
  /** Whether too much waits for the other end. Then only reading shows that it is well. */
  isBehind(): boolean;
  /** A count that grows while the other end reads. */
  signsOfReading(): number;
  giveUp(): void;
}

/**
 * Pings a silent link and gives up on a dead one. It counts beats, not time, and neither an answer
 * nor a receipt needs a timer, so a throttled or suspended tab is not mistaken for a dead one.
 */
export class Heartbeat {
  readonly #interval: number;
  readonly #host: HeartbeatHost;
  readonly #timer: ReturnType<typeof setInterval>;
  #wasHeard = true;
  #silentBeats = 0;
  #signsOfReading = 0;
  #unreceipted = 0;
  #receiptAt = performance.now();

  constructor(interval: number, host: HeartbeatHost) {
    this.#interval = interval;
    this.#host = host;
    this.#timer = setInterval(() => this.#beat(), interval);
  }

  /** Something has come from the other end: a frame, or `bytes` of one. */
  hear(bytes = 0): void {
    this.#wasHeard = true;
    this.#unreceipted += bytes;
    if (this.#unreceipted < RECEIPT_AFTER) return;
    const now = performance.now();
    if (now - this.#receiptAt < this.#interval / 2) return;
    this.#receiptAt = now;
    this.#unreceipted = 0;
    this.#host.sendReceipt();
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  #beat(): void {
    const signs = this.#host.signsOfReading();
    const isWell = this.#host.isBehind() ? signs > this.#signsOfReading : this.#wasHeard;
    this.#signsOfReading = signs;
    this.#wasHeard = false;
    this.#silentBeats = isWell ? 0 : this.#silentBeats + 1;
    if (this.#silentBeats === 1) this.#host.ping();
    if (this.#silentBeats === 2) this.#host.giveUp();
  }
}
