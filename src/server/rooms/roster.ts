import type { MemberUpdate, RoomUpdate } from '../../router/protocol.js';
import { observeStamp } from './clock.js';
import type { Occupant } from './occupant.js';
import { Registers } from './registers.js';
import type { Ack, MemberDelta } from './replicas.js';

/** For how many of a member's endpoints the last write is remembered. */
const REMEMBERED_ENDPOINTS = 32;

/** One endpoint's place in a room. Only the process that holds it may change it. */
export interface Seat {
  user: string;
  endpoint: string;
  /** Of two claims to an endpoint's seat, the one from its later link wins. */
  attempt: number;
  /** When the user came in. A second tab, or a new link, inherits it. */
  since: number;
  /** A link to this process, or the id of another process. */
  holder: Occupant | string;
  /** When this endpoint asked to come in, on whichever link. Known for local seats. */
  seatedAt?: number;
}

export const isLocal = (seat: Seat): seat is Seat & { holder: Occupant } =>
  typeof seat.holder !== 'string';

/** A user in a room, with a seat for each of their endpoints. */
export class Member {
  readonly user: string;
  readonly props = new Registers();
  readonly seats = new Set<Seat>();
  /** Whether its seats have changed since clients were last told. */
  moved = false;
  /** Whether other processes need its seats and all of its props. */
  unannounced = false;

  /** The number of each endpoint's last write. It lasts as long as the props that it went into. */
  readonly #writes = new Map<string, number>();

  constructor(user: string) {
    this.user = user;
  }

  get since(): number {
    return Math.min(...Array.from(this.seats, ({ since }) => since));
  }

  get endpoints(): string[] {
    return Array.from(this.seats, ({ endpoint }) => endpoint);
  }

  get isHere(): boolean {
    return [...this.seats].some(isLocal);
  }

  get acks(): Ack[] {
    return Array.from(this.#writes, ([endpoint, number]) => [this.user, endpoint, number]);
  }

  lastWrite(endpoint: string): number {
    return this.#writes.get(endpoint) ?? 0;
  }

  noteWrite(endpoint: string, number: number): void {
    if (number <= this.lastWrite(endpoint)) return;
    this.#writes.set(endpoint, number);
    if (this.#writes.size <= REMEMBERED_ENDPOINTS) return;
    const seated = this.endpoints;
    const absent = [...this.#writes.keys()].find((other) => !seated.includes(other));
    if (absent) this.#writes.delete(absent);
  }

  /** All that this process can vouch for. */
  describe(): MemberDelta {
    const seats = [...this.seats].filter(isLocal);
    return [
      this.user,
      seats.length > 0 ? this.props.allEntries() : [],
      seats.map(({ endpoint, attempt, since }) => [endpoint, attempt, since]),
    ];
  }
}

export interface RosterChanges {
  /** For this process's clients. */
  updates: MemberUpdate[];
  versions: NonNullable<RoomUpdate['versions']>;
  /** For other processes. */
  deltas: MemberDelta[];
}

/** Who is in a room, on any process, and what has changed about them. */
export class Roster {
  readonly members = new Map<string, Member>();
  readonly seats = new Map<string, Seat>();
  readonly #touched = new Set<Member>();

  /** Marks a member as changed. One that is left without a seat goes at the next `takeChanges`. */
  touch(user: string): Member {
    const member = this.members.get(user) ?? new Member(user);
    this.members.set(user, member);
    this.#touched.add(member);
    return member;
  }

  add(seat: Seat): void {
    const previous = this.seats.get(seat.endpoint);
    if (previous && previous.attempt > seat.attempt) return;
    if (previous) this.remove(previous);
    this.seats.set(seat.endpoint, seat);
    this.#move(seat).seats.add(seat);
  }

  remove(seat: Seat): void {
    this.seats.delete(seat.endpoint);
    const member = this.#move(seat);
    member.seats.delete(seat);
    // The process that lost its seat may drop props that I still have, so it has to hear them again.
    member.unannounced ||= member.isHere;
  }

  merge(node: string, [user, entries, claims]: MemberDelta): void {
    const member = this.touch(user);
    if (claims) {
      const held = [...member.seats].filter(({ holder }) => holder === node);
      for (const seat of held) {
        if (!claims.some(([endpoint]) => endpoint === seat.endpoint)) this.remove(seat);
      }
      for (const [endpoint, attempt, since] of claims) {
        observeStamp(since);
        const seat = held.find((one) => one.endpoint === endpoint);
        if (seat?.attempt === attempt && seat.since === since) continue;
        this.add({ user, endpoint, attempt, since, holder: node });
      }
      this.#alignSince(member);
    }
    member.props.merge(entries, member.since);
  }

  get hasLocalSeat(): boolean {
    for (const seat of this.seats.values()) if (isLocal(seat)) return true;
    return false;
  }

  get hasMoves(): boolean {
    return [...this.#touched].some(({ moved }) => moved);
  }

  takeChanges(): RosterChanges {
    const changes: RosterChanges = { updates: [], versions: [], deltas: [] };
    for (const member of this.#touched) {
      const { user, props, seats, moved, unannounced } = member;
      if (seats.size === 0) this.members.delete(user);
      // What is older than the member is left from an earlier visit, whose end was not heard here.
      else if (moved) props.removeBefore(member.since);

      const patch = props.takePatch();
      if (moved) changes.updates.push([user, patch ?? {}, member.endpoints]);
      else if (patch) changes.updates.push([user, patch]);

      const versions = props.takeVersions();
      if (versions && member.isHere) changes.versions.push([user, versions]);

      const entries = props.takeEntries();
      if (unannounced) changes.deltas.push(member.describe());
      else if (entries.length > 0) changes.deltas.push([user, entries]);
      member.moved = member.unannounced = false;
    }
    this.#touched.clear();
    return changes;
  }

  /** Tabs that came in apart share the earliest time, or its props would go when that tab did. */
  #alignSince(member: Member): void {
    const { since } = member;
    for (const seat of member.seats) {
      if (!isLocal(seat) || seat.since === since) continue;
      seat.since = since;
      this.#move(seat);
    }
  }

  #move(seat: Seat): Member {
    const member = this.touch(seat.user);
    member.moved = true;
    member.unannounced ||= isLocal(seat);
    return member;
  }
}
