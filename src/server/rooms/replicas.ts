import type { Expulsion } from './expulsions.js';
import type { Entry } from './registers.js';

/** Changed props and, when they changed, all the seats that the sender holds for this user. */
export type MemberDelta = [
  user: string,
  entries: Entry[],
  seats?: [endpoint: string, attempt: number, since: number][],
];

/** The number of an endpoint's last write that has been applied. */
export type Ack = [user: string, endpoint: string, number: number];

export interface RoomDelta {
  room: string;
  members: MemberDelta[];
  shared: Entry[];
  charter: Entry[];
  acks?: Ack[];
  /** When the oldest copy that the sender knows of was opened. It comes with all of `shared`. */
  born?: number;
}

export const hasSeats = ([, , seats]: [string, unknown, unknown?]): boolean => seats !== undefined;

/** The copies of rooms that other processes have. */
export interface Replicas {
  /** This process's id. */
  readonly node: string;
  /** Whether this process keeps a copy of each room that it hears of. */
  readonly holdsAll: boolean;
  /** Asks to hear of a room. Resolves once its state is here; `undefined` if none need come. */
  follow(room: string): Promise<void> | undefined;
  unfollow(room: string): void;
  /** Whether any other process needs to hear of this room. */
  isFollowed(room: string): boolean;
  share(delta: RoomDelta): void;
  /** Resolves once every process that can be reached has acted on it. It concerns `users`. */
  expel(expulsion: Expulsion, users: string[]): Promise<void>;
}
