import { WorkerCanvasError } from '../../connection/index.js';
import { INVITE, REFUSED } from '../../router/protocol.js';
import type { User } from '../../router/user.js';
import type { Settings } from '../settings.js';
import { nextStamp } from './clock.js';
import type { Entrance } from './entrance.js';
import { Expulsions, kickMessage, reasonOf, type Expulsion } from './expulsions.js';
import type { LiveRoom } from './live-room.js';
import type { Occupant } from './occupant.js';
import { isRecent, Recovery } from './recovery.js';
import type { Replicas } from './replicas.js';
import { isLocal, type Seat } from './roster.js';
import { Rooms } from './rooms.js';
import type { RoomCommands, ServerRoom } from './server-room.js';

export interface DoorListener {
  user(id: string): User;
  /** A room has opened that no process had. */
  opened(room: ServerRoom): void;
  /** A user has been closed, here or by another process. */
  dismissed(expulsion: Expulsion): void;
}

/** An expulsion before it is given its time, and the links that it finds. */
type Order = Omit<Expulsion, 'stamp' | 'links'>;

const hasClosed = (name: string): Error =>
  new WorkerCanvasError('closed', `The server has closed "${name}".`);

/** Lets members into rooms, and puts them out. */
export class Door implements RoomCommands<LiveRoom> {
  readonly rooms: Rooms;
  readonly expulsions = new Expulsions();
  readonly recovery = new Recovery((node) => this.#believeClientsOf(node));

  readonly #settings: Settings;
  readonly #replicas: Replicas;
  readonly #listener: DoorListener;
  /** What members brought back, and when. They may arrive before the loss of their process is known. */
  readonly #claims = new WeakMap<Seat, { entrance: Entrance; stamp: number }>();

  constructor(settings: Settings, replicas: Replicas, listener: DoorListener) {
    this.rooms = new Rooms(settings, { replicas, commands: this });
    this.#settings = settings;
    this.#replicas = replicas;
    this.#listener = listener;
  }

  /** Throws the reason if this is the return of a member who has been put out meanwhile. */
  assertNotExpelled(name: string, client: Occupant, { seatedAt }: Entrance): void {
    const isSeated = this.rooms.get(name)?.hasSeat(client.endpoint);
    let expulsion;
    if (seatedAt) expulsion = this.expulsions.since(name, client.user!, seatedAt);
    else if (!client.isRevised && !isSeated) expulsion = this.expulsions.missedBy(name, client);
    if (expulsion) throw reasonOf(expulsion);
  }

  join(name: string, client: Occupant, entrance: Entrance): void {
    this.assertNotExpelled(name, client, entrance);
    const room = this.rooms.request(name);
    const believedUntil = this.#believedUntil(room, client, entrance);
    if (room.isBlank) this.#found(room, entrance);
    if (room.ended) throw hasClosed(name);
    this.rooms.show(room);
    if (!room.isBlank && believedUntil > 0)
      this.#restoreShared(room, client, entrance, believedUntil);
    room.seat(client, entrance);
    const seat = room.roster.seats.get(client.endpoint);
    if (seat && entrance.isReturn && !this.recovery.hasVanished(entrance.source))
      this.#claims.set(seat, { entrance, stamp: nextStamp() });
    this.#repeatKicks(name, entrance, believedUntil);
  }

  leave(room: LiveRoom, client: Occupant): void {
    const user = client.user!;
    if (room.roster.members.get(user)?.seats.size === 1) room.charter.setGuest(user, false);
    room.vacate((seat) => seat.holder === client);
  }

  async add(room: LiveRoom, user: string): Promise<void> {
    if (typeof user !== 'string') throw new TypeError('Give a user, or their id.');
    // In a `room` event, the room's first member has yet to be seated.
    if (room.isBlank) await Promise.resolve();
    if (room.ended) throw hasClosed(room.name);
    room.assertPlaceFor(user);
    room.charter.setGuest(user, true);
    room.tick();
    const outcomes = await this.#listener.user(user).all.call(INVITE, [room.name]);
    if (outcomes.some(({ status }) => status === 'fulfilled')) return;
    if (!room.members.has(user)) room.charter.setGuest(user, false);
    room.tick();
    const { reason } = (outcomes[0] ?? {}) as Partial<PromiseRejectedResult>;
    if (reason?.code === 'no-such-method') {
      const message = `The router of "${user}" is too old to be added. Have it call join().`;
      throw new WorkerCanvasError('unsupported', message);
    }
    throw (
      reason ?? new WorkerCanvasError('closed', `"${user}" is away. Wait for their "join" event.`)
    );
  }

  async kick(room: LiveRoom, user: string, why?: string): Promise<void> {
    const { name } = room;
    // An order with no user would put everyone out.
    if (typeof user !== 'string') return;
    // A room that has ended can still turn back whoever was away, but not touch its successor.
    if (room.ended && this.rooms.get(name)) return;
    const order: Order = { room: name, user, code: 'blocked', message: kickMessage(name, why) };
    await this.#spread(this.issue(order), [user]);
  }

  async close(room: LiveRoom, why = ''): Promise<void> {
    const { name } = room;
    if (room.ended && this.rooms.get(name)) return;
    const message = `"${name}" has closed. ${why}`.trim();
    const expulsion = this.issue({ room: name, code: 'closed', message });
    const users = [...room.roster.members.keys()];
    room.setKept(false);
    await this.#spread(expulsion, users);
  }

  /** Ends the visits of all of a user's endpoints, including those that are out of reach now. */
  dismiss(user: string, { code, message }: WorkerCanvasError): void {
    const expulsion = this.issue({ user, code, message });
    for (const { endpoint } of this.#listener.user(user).connections) {
      expulsion.links.push([endpoint, 0]);
    }
    void this.#spread(expulsion, []);
  }

  issue(order: Order): Expulsion {
    const seats = this.#roomsOf(order).flatMap(({ roster }) => [...roster.seats.values()]);
    const links = seats
      .filter(({ user }) => user === (order.user ?? user))
      .map(({ endpoint, attempt }): [string, number] => [endpoint, attempt]);
    return { ...order, stamp: nextStamp(), links };
  }

  /** Carries out an expulsion on this process. Returns whether it was news. */
  enforce(expulsion: Expulsion): boolean {
    if (!this.expulsions.add(expulsion)) return false;
    const { room: name, user, stamp } = expulsion;
    const isExpelled = (seat: Seat): boolean => {
      if (seat.user !== (user ?? seat.user)) return false;
      // Any other process will say what became of its own seats, unless it is out of reach.
      return isLocal(seat) ? seat.seatedAt! < stamp : this.rooms.isHeld(seat.holder);
    };
    if (name === undefined) this.#listener.dismissed(expulsion);
    for (const room of this.#roomsOf(expulsion)) {
      if (name !== undefined && user !== undefined) room.noteKick([user, stamp]);
      room.vacate(isExpelled, reasonOf(expulsion));
    }
    return true;
  }

  async #spread(expulsion: Expulsion, users: string[]): Promise<void> {
    if (this.enforce(expulsion)) await this.#replicas.expel(expulsion, users);
  }

  #roomsOf({ room, user }: Order): LiveRoom[] {
    if (room === undefined) return this.rooms.all.filter(({ members }) => members.has(user!));
    const copy = this.rooms.get(room);
    return copy ? [copy] : [];
  }

  /** The latest stamp to believe of what a client says about the shared props and kicks. */
  #believedUntil(room: LiveRoom, { user }: Occupant, { isReturn, source }: Entrance): number {
    if (!isReturn) return 0;
    const willBeHost = user === (room.host ?? user);
    return willBeHost ? nextStamp() : this.recovery.believedUntil(room.born, source);
  }

  #believeClientsOf(node: string): void {
    for (const room of this.rooms.all) {
      for (const seat of [...room.roster.seats.values()].filter(isLocal)) {
        const claim = this.#claims.get(seat);
        if (!claim || claim.entrance.source !== node) continue;
        this.#claims.delete(seat);
        if (!isRecent(claim.stamp)) continue;
        this.#restoreShared(room, seat.holder, claim.entrance, claim.stamp);
        this.#repeatKicks(room.name, claim.entrance, claim.stamp);
        room.tick();
      }
    }
  }

  #repeatKicks(name: string, { kicks }: Entrance, latest: number): void {
    const message = kickMessage(name);
    for (const [user, stamp] of kicks) {
      if (stamp > latest) continue;
      void this.#spread({ room: name, user, stamp, code: 'blocked', message, links: [] }, []);
    }
  }

  /** The first member is the host, so it may bring the shared props along. */
  #found(room: LiveRoom, { shared, sharedVersions }: Entrance): void {
    try {
      room.shared.restore(shared, sharedVersions, nextStamp(), this.#settings.limits);
    } catch (error) {
      room.end();
      throw error;
    }
    this.rooms.show(room);
    this.#listener.opened(room.face);
  }

  /** Shared props that no longer fit are no reason to keep their bearer out. */
  #restoreShared(room: LiveRoom, client: Occupant, entrance: Entrance, latest: number): void {
    try {
      room.shared.restore(entrance.shared, entrance.sharedVersions, latest, this.#settings.limits);
    } catch (error) {
      client.post(REFUSED, [room.name, error]);
    }
  }
}
