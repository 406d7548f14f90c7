import { copy } from '../../router/codec.js';
import { Emitter, type UserEvents } from '../../router/events.js';
import type { Props } from '../../router/protocol.js';

export interface ServerRoomEvents extends UserEvents {
  /** Once for each batch of changes. */
  change: Event;
  hostchange: Event;
  /** The room is gone. One that opens later under its name is another. */
  close: Event;
}

/** What a `ServerRoom` shows, and what it asks to have done. @internal */
export interface ServerRoomSource extends Pick<
  ServerRoom,
  'name' | 'host' | 'members' | 'setShared' | 'setHost'
> {
  readonly shared: { readonly view: Props };
}

/** What reaches beyond one copy of a room. @internal */
export interface RoomCommands<Room> {
  add(room: Room, user: string): Promise<void>;
  kick(room: Room, user: string, reason?: string): Promise<void>;
  close(room: Room, reason?: string): Promise<void>;
}

/** A room as the server sees it. With Redis, each process that holds it gets all of its events. */
export class ServerRoom extends Emitter<ServerRoomEvents> {
  readonly #room: ServerRoomSource;
  readonly #commands: RoomCommands<ServerRoomSource>;

  /** @internal */
  constructor(room: ServerRoomSource, commands: RoomCommands<ServerRoomSource>) {
    super();
    this.#room = room;
    this.#commands = commands;
  }

  get name(): string {
    return this.#room.name;
  }

  /** The host's user id, or `undefined` while the room is empty. */
  get host(): string | undefined {
    return this.#room.host;
  }

  /** Each member's props by user id. */
  get members(): ReadonlyMap<string, Readonly<Props>> {
    return this.#room.members;
  }

  get shared(): Readonly<Props> {
    return this.#room.shared.view;
  }

  /** Merges top-level keys into the shared props. `undefined` removes one. */
  setShared(patch: Props): void {
    this.#room.setShared(copy(patch));
  }

  setHost(user: string): void {
    this.#room.setHost(user);
  }

  /**
   * Seats each of a user's tabs, without asking `admit`. Their connections get a `room` event.
   * Rejects if none could be seated.
   */
  add(user: string | { readonly id: string }): Promise<void> {
    return this.#commands.add(this.#room, typeof user === 'object' ? user?.id : user);
  }

  /** Puts a member out. They may join again unless `admit` refuses them. */
  kick(user: string, reason?: string): Promise<void> {
    return this.#commands.kick(this.#room, user, reason);
  }

  /** Puts everyone out, and forgets the room. */
  close(reason?: string): Promise<void> {
    return this.#commands.close(this.#room, reason);
  }
}
