import { WorkerCanvasError } from '../../connection/index.js';
import { UserEvent } from '../../router/events.js';
import { notHost } from '../../router/props.js';
import { KICKED, REFUSED, UPDATE, type Props, type RoomUpdate } from '../../router/protocol.js';
import { Ticker } from '../../router/ticker.js';
import { broadcast } from '../../router/transports/broadcast.js';
import { overLimit } from '../refusals.js';
import type { Settings } from '../settings.js';
import { nextStamp } from './clock.js';
import type { Occupant } from './occupant.js';
import { Registers } from './registers.js';
import type { Replicas, RoomDelta } from './replicas.js';
import { isLocal, Roster, type Seat } from './roster.js';
import { ServerRoom } from './server-room.js';

export interface RoomContext extends Pick<Settings, 'limits' | 'tickRate'> {
  replicas: Replicas;
  onEnd(name: string): void;
}

/** What every process must agree on about a room, besides its members and shared props. */
interface Charter {
  /** Who was made host. The choice lapses with that visit, which `since` names. */
  host?: { user: string; since: number };
  /** Whether the room stays open while empty. */
  kept?: true;
}

/**
 * This process's copy of a room. Props go out at the next tick. Comings and goings go out at once,
 * so that a member always knows a peer before it hears from them.
 */
export class LiveRoom {
  readonly name: string;
  readonly face: ServerRoom;
  readonly shared = new Registers();
  /** Each member's props, as of the last tick. */
  readonly members = new Map<string, Props>();
  host: string | undefined;
  ended = false;

  readonly #context: RoomContext;
  readonly #roster = new Roster();
  readonly #charter = new Registers();
  readonly #ticker: Ticker;
  readonly #acks = new Map<string, number>();

  constructor(name: string, context: RoomContext) {
    this.name = name;
    this.#context = context;
    this.#ticker = new Ticker(1000 / context.tickRate, () => this.#tick());
    this.face = new ServerRoom(this);
  }

  hasSeat(endpoint: string): boolean {
    return this.#roster.seats.has(endpoint);
  }

  seat(client: Occupant, props: Props): void {
    const { limits } = this.#context;
    const { endpoint, attempt } = client;
    const user = client.user!;
    const present = this.#roster.members.get(user);
    try {
      if (!present && this.#roster.members.size >= limits.members) {
        throw overLimit(`"${this.name}" has the most members allowed`, 'members', limits);
      }
      const since = present?.since ?? nextStamp();
      this.#roster.touch(user).props.write(props, limits);
      this.#roster.add({ user, endpoint, attempt, since, holder: client });
      client.rooms.add(this.name);
    } finally {
      this.#tick(client);
    }
  }

  /** Removes the seats that `isChosen` picks. With a reason, their clients are told it. */
  vacate(isChosen: (seat: Seat) => boolean, reason?: Error): void {
    const seats = [...this.#roster.seats.values()].filter(isChosen);
    for (const seat of seats) {
      this.#roster.remove(seat);
      if (!isLocal(seat)) continue;
      seat.holder.rooms.delete(this.name);
      if (reason) seat.holder.post(KICKED, [this.name, reason]);
    }
    if (seats.length > 0) this.#tick();
  }

  /** A client's write. It is acknowledged even when refused, which makes the client undo it. */
  write(client: Occupant, number: number, patch: unknown, isShared: boolean): void {
    try {
      if (isShared && client.user !== this.host) throw notHost(this.name);
      // A link puts an error in place of a patch that this engine could not read.
      if (patch instanceof Error) throw patch;
      const props = isShared ? this.shared : this.#roster.touch(client.user!).props;
      props.write(patch, this.#context.limits);
    } catch (error) {
      client.post(REFUSED, [this.name, error]);
    }
    this.#acks.set(client.endpoint, number);
    this.#ticker.request();
  }

  setShared(patch: Props): void {
    if (this.ended) return;
    this.shared.write(patch, this.#context.limits);
    this.#ticker.request();
  }

  setHost(user: string): void {
    const since = this.#roster.members.get(user)?.since;
    if (!since) {
      throw new WorkerCanvasError('closed', `"${user}" is not in "${this.name}". Choose a member.`);
    }
    this.#amend({ host: { user, since } });
  }

  keep(): void {
    this.#amend({ kept: true });
  }

  /** Resolves once every process that can be reached has put the user out. */
  async kick(user: string, why = ''): Promise<void> {
    const message = `You were put out of "${this.name}". ${why}`.trim();
    await this.#expel([user], new WorkerCanvasError('blocked', message));
  }

  async close(why = ''): Promise<void> {
    const reason = new WorkerCanvasError('closed', `"${this.name}" has closed. ${why}`.trim());
    this.#amend({ kept: undefined });
    await this.#expel([...this.#roster.members.keys()], reason);
  }

  expelHere(users: string[], reason: Error): void {
    this.vacate((seat) => isLocal(seat) && users.includes(seat.user), reason);
  }

  merge(node: string, { members, shared, charter }: RoomDelta): void {
    for (const member of members) this.#roster.merge(node, member);
    this.shared.merge(shared);
    this.#charter.merge(charter);
    const isUrgent = this.#roster.hasMoves || charter.length > 0 || this.#roster.seats.size === 0;
    if (isUrgent) this.#tick();
    else this.#ticker.request();
  }

  /** All that another process needs from this one. */
  describe(): RoomDelta {
    const here = [...this.#roster.members.values()].filter(({ isHere }) => isHere);
    return {
      room: this.name,
      members: here.map((member) => member.describe()),
      shared: this.shared.allEntries(),
      charter: this.#charter.allEntries(),
    };
  }

  flush(): void {
    this.#ticker.flush();
  }

  end(): void {
    if (this.ended) return;
    this.ended = true;
    this.#ticker.cancel();
    this.#context.onEnd(this.name);
    this.face.dispatchEvent(new Event('close'));
  }

  #amend(patch: Charter): void {
    this.#charter.write(patch, { ...this.#context.limits, propsSize: Infinity });
    this.#tick();
  }

  async #expel(users: string[], reason: Error): Promise<void> {
    if (this.ended) return;
    this.expelHere(users, reason);
    await this.#context.replicas.expel(this.name, users, reason);
  }

  /** Every process comes to the same choice, as it follows from what they all know. */
  #elect(): string | undefined {
    const { host } = this.#charter.view as Charter;
    const { members } = this.#roster;
    if (host && members.get(host.user)?.since === host.since) return host.user;
    const [oldest] = [...members.values()].sort(
      (a, b) => a.since - b.since || (a.user < b.user ? -1 : 1),
    );
    return oldest?.user;
  }

  /** Tells clients, other processes and listeners what has changed. A newcomer gets everything. */
  #tick(newcomer?: Occupant): void {
    if (this.ended) return;
    this.#ticker.cancel();
    const { updates, deltas } = this.#roster.takeChanges();
    const update: RoomUpdate = { room: this.name, members: updates };
    const events: Event[] = [];

    for (const [user] of updates) {
      const member = this.#roster.members.get(user);
      if (Boolean(member) !== this.members.has(user)) {
        events.push(new UserEvent(member ? 'join' : 'leave', user));
      }
      if (member) this.members.set(user, member.props.view);
      else this.members.delete(user);
    }
    const mayReelect = this.#charter.takePatch() || updates.some(hasSeats);
    const host = mayReelect ? this.#elect() : this.host;
    if (host !== this.host) {
      this.host = update.host = host;
      events.push(new Event('hostchange'));
    }
    const shared = this.shared.takePatch();
    if (shared) update.shared = shared;
    if (shared || updates.length > 0 || events.length > 0) events.push(new Event('change'));
    if (this.#acks.size > 0) update.acks = [...this.#acks].flat();
    this.#acks.clear();

    this.#tellProcesses(deltas);
    if (events.length > 0 || update.acks) this.#tellClients(update, newcomer);
    for (const event of events) this.face.dispatchEvent(event);
    if (this.#roster.seats.size === 0 && !(this.#charter.view as Charter).kept) this.end();
  }

  #tellProcesses(members: RoomDelta['members']): void {
    let shared = this.shared.takeEntries();
    let charter = this.#charter.takeEntries();
    if (members.length + shared.length + charter.length === 0) return;
    // A process may just have seen the room empty and dropped it, so these must bring it all back.
    if (charter.length > 0 || members.some(hasSeats)) {
      shared = this.shared.allEntries();
      charter = this.#charter.allEntries();
    }
    this.#context.replicas.share({ room: this.name, members, shared, charter });
  }

  #tellClients(update: RoomUpdate, newcomer?: Occupant): void {
    broadcast(UPDATE, update, () => {
      for (const seat of this.#roster.seats.values()) {
        if (!isLocal(seat)) continue;
        seat.holder.post(UPDATE, [seat.holder === newcomer ? this.#snapshot() : update]);
      }
    });
  }

  #snapshot(): RoomUpdate {
    const members = [...this.#roster.members.values()];
    return {
      room: this.name,
      snapshot: true,
      members: members.map(({ user, props, endpoints }) => [user, props.view, endpoints]),
      shared: this.shared.view,
      host: this.host,
    };
  }
}

const hasSeats = ([, , seats]: [string, unknown, unknown?]): boolean => seats !== undefined;
