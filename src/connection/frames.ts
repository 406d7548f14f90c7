import type { PackedError } from './packed-error.js';

// Frames are flat arrays because those are the cheapest thing to clone or encode.
export const CALL = 0;
export const RESULT = 1;
export const THROW = 2;
export const ABORT = 3;
export const POST = 4;
export const PUBLISH = 5;
export const CLOSE = 6;
export const BATCH = 7;
export const AUDIT = 8;

/** One step of an audit: see `audit.ts`. One that neither asks nor answers begins it. */
export interface AuditStep {
  /** Asks after the sender's calls, up to this id. */
  ask?: number;
  /** Answers for the receiver's calls up to this id, of which only those in `open` still run. */
  answer?: number;
  open?: Set<number>;
  /** How many lost calls this audit has found. */
  found?: number;
}

export type SingleFrame =
  | [kind: typeof CALL, id: number, name: string, ...args: unknown[]]
  | [kind: typeof RESULT, id: number, value: unknown]
  | [kind: typeof THROW, id: number, error: PackedError]
  | [kind: typeof ABORT, id: number]
  | [kind: typeof POST, name: string, ...args: unknown[]]
  | [kind: typeof PUBLISH, topic: string, data: unknown]
  | [kind: typeof AUDIT, step: AuditStep]
  | [kind: typeof CLOSE, reason?: PackedError];

export type Frame = SingleFrame | [kind: typeof BATCH, ...frames: SingleFrame[]];

/** The most frames in one batch. A receiver ignores any beyond it. */
export const MAX_BATCH = 256;
