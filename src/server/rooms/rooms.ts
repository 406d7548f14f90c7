import { WorkerCanvasError } from '../../connection/index.js';
import type { Arrival } from '../../router/protocol.js';
import { overLimit } from '../refusals.js';
import type { Settings } from '../settings.js';
import { LiveRoom, type RoomContext } from './live-room.js';
import type { Occupant } from './occupant.js';
import type { Replicas, RoomDelta } from './replicas.js';
import type { Seat } from './roster.js';
import type { ServerRoom } from './server-room.js';

/** Every room, and the seats that are being held for someone who may come back. */
export class Rooms {
  readonly faces = new Map<string, ServerRoom>();

  readonly #context: RoomContext;
  readonly #grace: number;
  readonly #onOpen: (room: ServerRoom) => void;
  readonly #rooms = new Map<string, LiveRoom>();
  readonly #holds = new Map<Seat['holder'], NodeJS.Timeout>();
  #closed = false;

  constructor(
    { limits, tickRate, grace }: Settings,
    replicas: Replicas,
    onOpen: (room: ServerRoom) => void,
  ) {
    const onEnd = (name: string): void => {
      this.#rooms.delete(name);
      this.faces.delete(name);
    };
    this.#context = { limits, tickRate, replicas, onEnd };
    this.#grace = grace;
    this.#onOpen = onOpen;
  }

  get(name: string): LiveRoom | undefined {
    return this.#rooms.get(name);
  }

  join(name: string, client: Occupant, { props, shared }: Arrival): void {
    const room = this.#rooms.get(name) ?? this.#found(name, shared);
    if (room.ended) throw new WorkerCanvasError('closed', `The server has closed "${name}".`);
    room.seat(client, props);
  }

  keep(name: string): LiveRoom {
    const room = this.#open(name);
    room.keep();
    return room;
  }

  /** Frees the seats of a link that has ended: at once if that was meant, or else after a while. */
  release(client: Occupant): void {
    if (client.lost && client.rooms.size > 0) this.hold(client);
    else this.#vacate(client);
  }

  /** Keeps the seats of a lost link or process for the grace period. */
  hold(holder: Seat['holder']): void {
    if (this.#closed || this.#holds.has(holder)) return;
    const expire = (): void => {
      this.#holds.delete(holder);
      this.#vacate(holder);
    };
    this.#holds.set(holder, setTimeout(expire, this.#grace));
  }

  merge(node: string, delta: RoomDelta): void {
    this.#open(delta.room).merge(node, delta);
  }

  /** Takes in all that a process has. Whoever it no longer mentions has left. */
  replace(node: string, deltas: RoomDelta[]): void {
    clearTimeout(this.#holds.get(node));
    this.#holds.delete(node);
    const mentioned = new Map<string, Set<string>>();
    for (const delta of deltas) {
      this.merge(node, delta);
      mentioned.set(delta.room, new Set(delta.members.map(([user]) => user)));
    }
    for (const room of this.#rooms.values()) {
      room.vacate(({ holder, user }) => holder === node && !mentioned.get(room.name)?.has(user));
    }
  }

  describe(): RoomDelta[] {
    return Array.from(this.#rooms.values(), (room) => room.describe());
  }

  /** Sends the changes that are waiting for their tick. */
  flush(): void {
    for (const room of this.#rooms.values()) room.flush();
  }

  close(): void {
    this.#closed = true;
    for (const timer of this.#holds.values()) clearTimeout(timer);
    for (const room of this.#rooms.values()) room.end();
  }

  #open(name: string): LiveRoom {
    const room = this.#rooms.get(name) ?? new LiveRoom(name, this.#context);
    this.#rooms.set(name, room);
    this.faces.set(name, room.face);
    return room;
  }

  /** The first member is the host, so it may bring the shared props along. */
  #found(name: string, shared: Arrival['shared']): LiveRoom {
    const { limits } = this.#context;
    if (this.#rooms.size >= limits.rooms) {
      throw overLimit('The server has the most rooms allowed', 'rooms', limits);
    }
    const room = this.#open(name);
    try {
      room.setShared(shared);
    } catch (error) {
      room.end();
      throw error;
    }
    this.#onOpen(room.face);
    return room;
  }

  #vacate(holder: Seat['holder']): void {
    const names = typeof holder === 'string' ? this.#rooms.keys() : holder.rooms;
    for (const name of names) this.#rooms.get(name)?.vacate((seat) => seat.holder === holder);
  }
}
