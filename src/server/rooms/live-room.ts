import { WorkerCanvasError } from '../../connection/index.js';
import { UserEvent } from '../../router/events.js';
import { notHost } from '../../router/props.js';
import { KICKED, REFUSED, UPDATE } from '../../router/protocol.js';
import type { Kick, MemberUpdate, Props, RoomUpdate } from '../../router/protocol.js';
import { Ticker } from '../../router/ticker.js';
import { broadcast } from '../../router/transports/broadcast.js';
import { overLimit } from '../refusals.js';
import type { Settings } from '../settings.js';
import { Charter } from './charter.js';
import { nextStamp } from './clock.js';
import type { Entrance } from './entrance.js';
import type { Occupant } from './occupant.js';
import { snapshotOf, type RoomState } from './portraits.js';
import { Registers } from './registers.js';
import { hasSeats, type MemberDelta, type Replicas, type RoomDelta } from './replicas.js';
import { isLocal, Roster, type Seat } from './roster.js';
import { ServerRoom, type RoomCommands } from './server-room.js';

export interface RoomContext extends Pick<Settings, 'limits' | 'tickRate'> {
  replicas: Replicas;
  commands: RoomCommands<LiveRoom>;
  onEnd(name: string): void;
}

/**
 * This process's copy of a room. Props go out at the next tick. Comings and goings go out at once,
 * so that a member always knows a peer before it hears from them.
 */
export class LiveRoom implements RoomState {
  readonly name: string;
  readonly face: ServerRoom;
  readonly roster = new Roster();
  readonly shared = new Registers();
  readonly charter: Charter;
  /** Each member's props, as of the last tick. */
  readonly members = new Map<string, Props>();
  born = nextStamp();
  host: string | undefined;
  ended = false;
  /** Whether nobody has been known to be in it, or to keep it. */
  isBlank = true;
  /** Resolves once other processes have sent what they have of it. */
  fetched?: Promise<void>;

  readonly #context: RoomContext;
  readonly #ticker: Ticker;
  readonly #acks = new Map<string, number>();
  #kicks: Kick[] = [];
  /** Just before the first write of this tick, which is all that a client needs of its version. */
  #stamp?: number;
  #isKeptHere = false;
  #expected = 0;

  constructor(name: string, context: RoomContext) {
    this.name = name;
    this.charter = new Charter(context.limits);
    this.#context = context;
    this.#ticker = new Ticker(1000 / context.tickRate, () => this.tick());
    this.face = new ServerRoom(this, context.commands);
  }

  hasSeat(endpoint: string): boolean {
    return this.roster.seats.has(endpoint);
  }

  /** Holds this copy for someone who is on their way in, until the returned function is called. */
  expect(): () => void {
    this.#expected++;
    return () => {
      this.#expected--;
      this.endIfUnwanted();
    };
  }

  assertPlaceFor(user: string): void {
    const { limits } = this.#context;
    const { members } = this.roster;
    if (members.has(user) || members.size < limits.members) return;
    throw overLimit(`"${this.name}" has the most members allowed`, 'members', limits);
  }

  seat(client: Occupant, { props, propVersions, isReturn, seatedAt }: Entrance): void {
    const { limits } = this.#context;
    const { endpoint, attempt } = client;
    const user = client.user!;
    try {
      this.assertPlaceFor(user);
      const now = nextStamp();
      const since = this.roster.members.get(user)?.since ?? now;
      const registers = this.roster.touch(user).props;
      this.#stamp ??= now;
      if (isReturn) registers.restore(props, propVersions, now, limits);
      else registers.write(props, limits);
      seatedAt = Math.min(seatedAt ?? now, now);
      this.roster.add({ user, endpoint, attempt, since, seatedAt, holder: client });
      client.rooms.add(this.name);
    } finally {
      this.tick(client);
    }
  }

  /** Removes the seats that `isChosen` picks. With a reason, their clients are told it. */
  vacate(isChosen: (seat: Seat) => boolean, reason?: Error): void {
    const seats = [...this.roster.seats.values()].filter(isChosen);
    for (const seat of seats) {
      this.roster.remove(seat);
      if (!isLocal(seat)) continue;
      seat.holder.rooms.delete(this.name);
      if (reason) seat.holder.post(KICKED, [this.name, reason]);
    }
    if (seats.length > 0) this.tick();
  }

  /** Members remember kicks, for a server that loses them. */
  noteKick(kick: Kick): void {
    this.charter.setGuest(kick[0], false);
    this.#kicks.push(kick);
    this.#ticker.request();
  }

  /** A client's write. It is acknowledged even when refused, which makes the client undo it. */
  write(client: Occupant, number: number, patch: unknown, isShared: boolean): void {
    const member = this.roster.touch(client.user!);
    // A write that was held up on an earlier link has since been sent again.
    if (client.isRevised && number <= member.lastWrite(client.endpoint)) return;
    try {
      if (isShared && client.user !== this.host) throw notHost(this.name);
      // A link puts an error in place of a patch that this engine could not read.
      if (patch instanceof Error) throw patch;
      this.#stamp ??= nextStamp();
      (isShared ? this.shared : member.props).write(patch, this.#context.limits);
      member.noteWrite(client.endpoint, number);
    } catch (error) {
      client.post(REFUSED, [this.name, error]);
    }
    this.#acks.set(client.endpoint, number);
    this.#ticker.request();
  }

  setShared(patch: Props): void {
    if (this.ended) return;
    this.#stamp ??= nextStamp();
    this.shared.write(patch, this.#context.limits);
    this.#ticker.request();
  }

  setHost(user: string): void {
    const since = this.roster.members.get(user)?.since;
    if (!since) {
      throw new WorkerCanvasError('closed', `"${user}" is not in "${this.name}". Choose a member.`);
    }
    this.charter.appoint({ user, since });
    this.tick();
  }

  setKept(isKept: boolean): void {
    this.#isKeptHere = isKept;
    this.charter.setKept(isKept);
    this.tick();
  }

  merge(node: string, { members, shared, charter, acks = [], born = Infinity }: RoomDelta): void {
    for (const member of members) this.roster.merge(node, member);
    for (const [user, ...write] of acks) this.roster.members.get(user)?.noteWrite(...write);
    this.born = Math.min(this.born, born);
    this.shared.merge(shared);
    this.charter.registers.merge(charter);
    if (this.roster.hasMoves || charter.length > 0 || this.roster.seats.size === 0) this.tick();
    else this.#ticker.request();
  }

  flush(): void {
    this.#ticker.flush();
  }

  endIfUnwanted(): void {
    const { isKept } = this.charter;
    const isInUse = isKept || this.roster.seats.size > 0;
    this.isBlank &&= !isInUse;
    this.#isKeptHere &&= isKept;
    const isOurs = this.#context.replicas.holdsAll || this.#isKeptHere || this.roster.hasLocalSeat;
    const isAwaited = this.#expected > 0 && (isInUse || this.isBlank);
    if (!(isInUse && isOurs) && !isAwaited) this.end();
  }

  end(): void {
    if (this.ended) return;
    this.ended = true;
    this.#ticker.cancel();
    this.#context.onEnd(this.name);
    this.face.dispatchEvent(new Event('close'));
  }

  /** Tells other processes, clients and listeners what has changed. A newcomer gets everything. */
  tick(newcomer?: Occupant): void {
    if (this.ended) return;
    this.#ticker.cancel();
    const { updates, versions, deltas } = this.roster.takeChanges();
    const update: RoomUpdate = { room: this.name, members: updates };
    const events = this.#showMembers(updates);

    const mayReelect = this.charter.registers.takePatch() || updates.some(hasSeats);
    const host = mayReelect ? this.charter.elect(this.roster.members) : this.host;
    if (host !== this.host) {
      this.host = host;
      update.host = host;
      events.push(new Event('hostchange'));
    }
    const shared = this.shared.takePatch();
    const sharedVersions = this.shared.takeVersions();
    if (shared) update.shared = shared;
    if (sharedVersions) versions.push([null, sharedVersions]);
    if (shared || updates.length > 0 || events.length > 0) events.push(new Event('change'));
    if (this.#acks.size > 0) update.acks = this.#listAcks();
    if (this.#stamp) update.stamp = this.#stamp;
    if (versions.length > 0) update.versions = versions;
    if (this.#kicks.length > 0) update.kicks = this.#kicks.splice(0);

    this.#tellProcesses(deltas);
    this.#acks.clear();
    this.#stamp = undefined;
    if (events.length > 0 || update.acks || update.kicks) this.#tellClients(update, newcomer);
    for (const event of events) this.face.dispatchEvent(event);
    this.endIfUnwanted();
  }

  /** Brings `members` up to date, and returns the events of those who came or went. */
  #showMembers(updates: MemberUpdate[]): Event[] {
    const events: Event[] = [];
    for (const [user] of updates) {
      const member = this.roster.members.get(user);
      if (Boolean(member) !== this.members.has(user)) {
        events.push(new UserEvent(member ? 'join' : 'leave', user));
      }
      if (member) this.members.set(user, member.props.view);
      else this.members.delete(user);
    }
    return events;
  }

  #listAcks(): RoomUpdate['acks'] {
    const acks = [];
    for (const [endpoint, number] of this.#acks) {
      const holder = this.roster.seats.get(endpoint)?.holder;
      acks.push(typeof holder === 'object' && holder.isRevised ? holder.alias : endpoint, number);
    }
    return acks;
  }

  #tellProcesses(members: MemberDelta[]): void {
    const { replicas } = this.#context;
    const shared = this.shared.takeEntries();
    const charter = this.charter.registers.takeEntries();
    const isNews = members.length + shared.length + charter.length > 0;
    if (!isNews || !replicas.isFollowed(this.name)) return;
    const writers = [...this.#acks.keys()].map((endpoint) => this.roster.seats.get(endpoint)?.user);
    const users = new Set([...writers, ...members.map(([user]) => user)]);
    const acks = [...users].flatMap((user) => this.roster.members.get(user!)?.acks ?? []);
    const delta: RoomDelta = { room: this.name, members, shared, charter, acks };
    // A process may just have seen the room empty and dropped it, so these must bring it all back.
    if (charter.length > 0 || members.some(hasSeats)) {
      delta.shared = this.shared.allEntries();
      delta.charter = this.charter.registers.allEntries();
      delta.born = this.born;
    }
    replicas.share(delta);
  }

  #tellClients(update: RoomUpdate, newcomer?: Occupant): void {
    const { node } = this.#context.replicas;
    broadcast(UPDATE, update, () => {
      for (const seat of this.roster.seats.values()) {
        if (!isLocal(seat)) continue;
        seat.holder.post(UPDATE, [
          seat.holder === newcomer ? snapshotOf(this, seat, node) : update,
        ]);
      }
    });
  }
}
