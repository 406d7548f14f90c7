import type { Movable } from './transfer.js';

/** `this` inside an exposed method. */
export interface CallContext {
  /** Aborts when the caller gives up or the connection closes. */
  readonly signal: AbortSignal;
}

/* eslint-disable @typescript-eslint/no-explicit-any -- only the author knows what the other end sends */
export type Methods<Context = CallContext> = Record<
  string,
  (this: Context, ...args: any[]) => unknown
>;
export type TopicListener = (data: any) => void;
/* eslint-enable @typescript-eslint/no-explicit-any */

export interface CallOptions {
  /** Rejects the call with the signal's reason, and aborts `this.signal` in the method. */
  signal?: AbortSignal;
  /** Milliseconds until the call rejects with `timeout`. No limit by default. */
  timeout?: number;
  /** What to move with the arguments instead of copying. */
  transfer?: Movable[];
}

/** How the layers above adapt a connection. */
export interface ConnectionHooks {
  /** `this` in a method inherits from it. */
  context?: object;
  /** Sends errors without their stacks, for an end that others must not see into. */
  hideStacks?: boolean;
  /** Returns what the other end may see of an error that is about to be sent. */
  conceal?(error: unknown): unknown;
  /** Runs for each incoming frame that no pending call asked for. May close the connection. */
  meter?(cost: number): void;
  /** Decides when an incoming call or post runs. */
  schedule?(name: string, run: () => void): void;
  beforeReply?(): void;
  /** Hears what a posted method or a topic listener threw. The default logs it. */
  report?(error: unknown): void;
}
