import type { MemberUpdate } from '../../router/protocol.js';
import { observeStamp } from './clock.js';
import type { Occupant } from './occupant.js';
import { Registers } from './registers.js';
import type { MemberDelta } from './replicas.js';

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
    }
    member.props.merge(entries, member.since);
  }

  get hasMoves(): boolean {
    return [...this.#touched].some(({ moved }) => moved);
  }

  takeChanges(): RosterChanges {
    const changes: RosterChanges = { updates: [], deltas: [] };
    for (const member of this.#touched) {
      const { user, props, seats, moved, unannounced } = member;
      if (seats.size === 0) this.members.delete(user);
      // What is older than the member is left from an earlier visit, whose end was not heard here.
      else if (moved) props.removeBefore(member.since);

      const patch = props.takePatch();
      if (moved) changes.updates.push([user, patch ?? {}, member.endpoints]);
      else if (patch) changes.updates.push([user, patch]);

      const entries = props.takeEntries();
      if (unannounced) changes.deltas.push(member.describe());
      else if (entries.length > 0) changes.deltas.push([user, entries]);
      member.moved = member.unannounced = false;
    }
    this.#touched.clear();
    return changes;
  }

  #move(seat: Seat): Member {
    const member = this.touch(seat.user);
    member.moved = true;
    member.unannounced ||= isLocal(seat);
    return member;
  }
}
