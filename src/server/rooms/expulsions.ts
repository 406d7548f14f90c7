import { WorkerCanvasError, type ErrorCode } from '../../connection/index.js';
import { ageOf, observeStamp } from './clock.js';
import type { Occupant } from './occupant.js';

/** A kick; with no `user`, the closing of a room; with no `room`, the closing of a user. */
export interface Expulsion {
  room?: string;
  user?: string;
  /** It puts out whoever came in before this. */
  stamp: number;
  code: ErrorCode;
  message: string;
  /** The links that it found, since routers of the first revision cannot say when they came in. */
  links: [endpoint: string, attempt: number][];
}

const CAPACITY = 10_000;
const MESSAGE_LENGTH = 1000;
/** A router asks for its rooms back within this many milliseconds of its greeting. */
const REJOINS_WITHIN = 3000;

const keyOf = (room?: string, user?: string): string => JSON.stringify([room, user]);

export const reasonOf = ({ code, message }: Expulsion): WorkerCanvasError =>
  new WorkerCanvasError(code, message);

export const kickMessage = (room: string, why = ''): string =>
  `You were put out of "${room}". ${why}`.trim();

/** The latest expulsions, for those who were out of reach at the time and try to come back. */
export class Expulsions {
  /** Apart, so that no number of kicks by clients can crowd out a closed user. */
  readonly #ofUsers = new Map<string, Expulsion>();
  readonly #fromRooms = new Map<string, Expulsion>();

  get all(): Expulsion[] {
    return [...this.#ofUsers.values(), ...this.#fromRooms.values()];
  }

  /** Returns whether it is news. */
  add(expulsion: Expulsion): boolean {
    const { room, user, stamp, message } = expulsion;
    const records = room === undefined ? this.#ofUsers : this.#fromRooms;
    const key = keyOf(room, user);
    const earlier = records.get(key);
    observeStamp(stamp);
    if (earlier && earlier.stamp >= stamp) return false;
    records.delete(key);
    records.set(key, { ...expulsion, message: message.slice(0, MESSAGE_LENGTH) });
    if (records.size > CAPACITY) records.delete(records.keys().next().value!);
    return true;
  }

  /** The closing that ended this endpoint's visit, if there was one. */
  ofVisit(user: string, endpoint: string, visit?: number): Expulsion | undefined {
    const record = this.#ofUsers.get(keyOf(undefined, user));
    if (!record) return undefined;
    const applies = visit ? visit < record.stamp : record.links.some(([one]) => one === endpoint);
    return applies ? record : undefined;
  }

  /** What has put out a member who took their seat at `seatedAt`. */
  since(room: string, user: string, seatedAt: number): Expulsion | undefined {
    return this.#concerning(room, user).find(({ stamp }) => stamp > seatedAt);
  }

  /**
   * What a router of the first revision may have missed. Its return looks like any other join, so
   * this counts only straight after a greeting, and only once.
   */
  missedBy(room: string, { user, endpoint, attempt, greetedAt }: Occupant): Expulsion | undefined {
    for (const record of this.#concerning(room, user!)) {
      const link = record.links.find(([one]) => one === endpoint);
      if (!link) continue;
      record.links = record.links.filter((other) => other !== link);
      if (attempt > link[1] && ageOf(greetedAt) < REJOINS_WITHIN) return record;
    }
    return undefined;
  }

  #concerning(room: string, user: string): Expulsion[] {
    return [keyOf(room, user), keyOf(room)].flatMap((key) => this.#fromRooms.get(key) ?? []);
  }
}
