import type { EventRecord } from './record.js';

/** Which events have their default action cancelled. An event must match every field that is given. */
export interface PreventRule {
  type: string;
  /** `'window'`, `'document'` or a name from `addEventTarget`. The canvas by default. */
  target?: string;
  code?: string | string[];
  key?: string | string[];
  button?: number | number[];
  altKey?: boolean;
  ctrlKey?: boolean;
  metaKey?: boolean;
  shiftKey?: boolean;
}

export const IGNORES = 0;
export const LISTENS = 1;
/** A listener was added with `{ passive: false }`, which announces a wish to cancel. */
export const CANCELS = 2;
export type Interest = typeof IGNORES | typeof LISTENS | typeof CANCELS;

/** The worker acknowledges every so many messages, which is too seldom to cost the page much. */
export const ACK_EVERY = 32;

/** Names the event port's channel. */
export const EVENTS = 'events';

export type EventPortProtocol = {
  toPage: {
    listen(target: string, type: string, interest: Interest): void;
    acknowledge(): void;
    /** Adds a rule, or withdraws the one with this `id`. */
    prevent(id: number, rule?: PreventRule): void;
    /** A listener called `preventDefault()` on an event that no rule had cancelled. */
    preventedLate(target: string, type: string, code?: string): void;
  };
  toScene: {
    /** Sent once: this browser's constants, such as `DOM_DELTA_LINE`. */
    constants(constants: object): void;
    dispatch(records: EventRecord[]): void;
    targetAdded(name: string, value?: string): void;
  };
};
