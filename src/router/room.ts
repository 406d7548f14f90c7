import type { Draft } from './draft.js';
import { Emitter, type FailureEvent, type UserEvents } from './events.js';
import { KICK, SET_HOST, type Props } from './protocol.js';

export interface JoinOptions {
  /** My first props, so that nobody sees me without them. */
  props?: Props;
  /** For the server's `admit` hook, such as a password. No member sees it. */
  data?: unknown;
}

export interface RoomEvents extends UserEvents {
  /** Once for each batch of changes from the server. */
  change: Event;
  hostchange: Event;
  /** The server refused a write, which has been undone. */
  error: FailureEvent;
  /** I am no longer in the room. `reason` says why. */
  close: Event;
}

/** What a `Room` shows, and what it asks to have done. @internal */
export interface RoomSource {
  readonly name: string;
  readonly self: string;
  readonly host: string;
  readonly members: ReadonlyMap<string, Props>;
  readonly own: Draft;
  readonly shared: Draft;
  readonly closed: { promise: Promise<void> };
  readonly reason?: Error;
  write(draft: Draft, patch: Props): void;
  command(method: string, ...args: unknown[]): Promise<void>;
  leave(): void;
}

/** A room that I have joined. It stays joined across reconnections. */
export class Room extends Emitter<RoomEvents> {
  readonly #membership: RoomSource;

  /** @internal */
  constructor(membership: RoomSource) {
    super();
    this.#membership = membership;
  }

  get name(): string {
    return this.#membership.name;
  }

  /** My user id. */
  get self(): string {
    return this.#membership.self;
  }

  /** The user id of the host: at first, and after a host leaves, whoever has been here longest. */
  get host(): string {
    return this.#membership.host;
  }

  /** Each member's props by user id, mine included. A change replaces that member's object. */
  get members(): ReadonlyMap<string, Readonly<Props>> {
    return this.#membership.members;
  }

  /** The props that only the host or the server writes. A change replaces the object. */
  get shared(): Readonly<Props> {
    return this.#membership.shared.view;
  }

  /** Resolves once I am out of the room. Never rejects. */
  get closed(): Promise<void> {
    return this.#membership.closed.promise;
  }

  /** Why I am out of the room, or `undefined` while I am in it. */
  get reason(): Error | undefined {
    return this.#membership.reason;
  }

  /** Merges top-level keys into my props. `undefined` removes one; equal values send nothing. */
  set(patch: Props): void {
    this.#membership.write(this.#membership.own, patch);
  }

  /** As `set`, for the shared props. Throws `blocked` unless I am the host. */
  setShared(patch: Props): void {
    this.#membership.write(this.#membership.shared, patch);
  }

  /** Hands the room to another member. Rejects with `blocked` unless I am the host. */
  setHost(user: string): Promise<void> {
    return this.#membership.command(SET_HOST, user);
  }

  /** Puts a member out. Rejects with `blocked` unless I am the host. */
  kick(user: string, reason?: string): Promise<void> {
    return this.#membership.command(KICK, user, reason);
  }

  leave(): void {
    this.#membership.leave();
  }
}
