import type { Entry } from './registers.js';

/** Changed props and, when they changed, all the seats that the sender holds for this user. */
export type MemberDelta = [
  user: string,
  entries: Entry[],
  seats?: [endpoint: string, attempt: number, since: number][],
];

export interface RoomDelta {
  room: string;
  members: MemberDelta[];
  shared: Entry[];
  charter: Entry[];
}

/** The copies of rooms that other processes have. */
export interface Replicas {
  share(delta: RoomDelta): void;
  /** Resolves once every process that can be reached has put the users out. */
  expel(room: string, users: string[], reason: Error): Promise<void>;
}
