import type { Limits } from '../../router/protocol.js';
import { Registers } from './registers.js';
import type { Member } from './roster.js';

/** The choice of a host lapses with that visit, which `since` names. */
interface Appointment {
  user: string;
  since: number;
}

const guestKey = (user: string): string => `guest:${user}`;

/** What every process must agree on about a room, besides its members and shared props. */
export class Charter {
  readonly registers = new Registers();
  readonly #limits: Limits;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Whether the room stays open while empty. */
  get isKept(): boolean {
    return this.registers.get('kept') === true;
  }

  setKept(isKept: boolean): void {
    this.#write('kept', isKept || undefined);
  }

  /** Whether the server added this user, who then needs no leave from `admit`. */
  hasGuest(user: string): boolean {
    return this.registers.get(guestKey(user)) === true;
  }

  setGuest(user: string, isGuest: boolean): void {
    if (isGuest !== this.hasGuest(user)) this.#write(guestKey(user), isGuest || undefined);
  }

  appoint({ user, since }: Appointment): void {
    this.#write('host', { user, since });
  }

  /** Every process comes to the same choice, as it follows from what they all know. */
  elect(members: ReadonlyMap<string, Member>): string | undefined {
    const host = this.registers.get('host') as Appointment | undefined;
    if (host && members.get(host.user)?.since === host.since) return host.user;
    const [oldest] = [...members.values()].sort(
      (a, b) => a.since - b.since || (a.user < b.user ? -1 : 1),
    );
    return oldest?.user;
  }

  #write(key: string, value: unknown): void {
    this.registers.write({ [key]: value }, { ...this.#limits, propsSize: Infinity });
  }
}
