import { overLimit } from '../refusals.js';
import type { Settings } from '../settings.js';
import { LiveRoom, type RoomContext } from './live-room.js';
import type { Occupant } from './occupant.js';
import type { RoomDelta } from './replicas.js';
import type { Seat } from './roster.js';
import type { ServerRoom } from './server-room.js';

/** This process's copies of rooms, and the seats that are held for someone who may come back. */
export class Rooms {
  /** The rooms that the application sees. One that is only being fetched is not among them. */
  readonly faces = new Map<string, ServerRoom>();

  readonly #context: RoomContext;
  readonly #grace: number;
  readonly #rooms = new Map<string, LiveRoom>();
  readonly #holds = new Map<Seat['holder'], NodeJS.Timeout>();
  #closed = false;

  constructor(
    { limits, tickRate, grace }: Settings,
    parts: Pick<RoomContext, 'replicas' | 'commands'>,
  ) {
    const onEnd = (name: string): void => {
      this.#rooms.delete(name);
      this.faces.delete(name);
      parts.replicas.unfollow(name);
    };
    this.#context = { limits, tickRate, ...parts, onEnd };
    this.#grace = grace;
  }

  get all(): LiveRoom[] {
    return [...this.#rooms.values()];
  }

  get(name: string): LiveRoom | undefined {
    return this.#rooms.get(name);
  }

  /** The copy of a room that a client asks for, which counts against the limit if it is new. */
  request(name: string): LiveRoom {
    const { limits } = this.#context;
    if (!this.#rooms.has(name) && this.#rooms.size >= limits.rooms) {
      throw overLimit('The server has the most rooms allowed', 'rooms', limits);
    }
    return this.#open(name);
  }

  show(room: LiveRoom): void {
    this.faces.set(room.name, room.face);
  }

  keep(name: string): LiveRoom {
    const room = this.#open(name);
    this.show(room);
    room.setKept(true);
    return room;
  }

  merge(node: string, delta: RoomDelta): void {
    const room = this.#open(delta.room);
    if (this.#context.replicas.holdsAll) this.show(room);
    room.merge(node, delta);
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

  isHeld(holder: Seat['holder']): boolean {
    return this.#holds.has(holder);
  }

  /** A process is back, and will say which of its seats still stand. */
  unhold(node: string): void {
    clearTimeout(this.#holds.get(node));
    this.#holds.delete(node);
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
    const known = this.#rooms.get(name);
    if (known) return known;
    const room = new LiveRoom(name, this.#context);
    this.#rooms.set(name, room);
    room.fetched = this.#context.replicas.follow(name);
    return room;
  }

  #vacate(holder: Seat['holder']): void {
    const names = typeof holder === 'string' ? this.#rooms.keys() : holder.rooms;
    for (const name of names) this.#rooms.get(name)?.vacate((seat) => seat.holder === holder);
  }
}
