// What a router and a server say to each other, on top of a connection's frames.

/** Raised with a change that older ends cannot live with. `HELLO` must keep its form for ever. */
export const PROTOCOL_VERSION = 1;
/**
 * Raised with an addition, which an end uses only once the other has named that revision. One that
 * names none speaks the first. The second adds pieces, `CATCH_UP`, `INVITE`, aliases and stamps.
 */
export const REVISION = 2;

export const isRevised = ({ revision = 1 }: { revision?: number }): boolean => revision >= 2;

/** The most that `limits.messageSize` may be. */
export const MAX_MESSAGE_SIZE = 64 * 1024 * 1024;
/** A POST to an event stream takes no more messages once it is this many characters long. */
export const POST_SIZE = 64 * 1024;

/** Either end of a link. As a post it is a receipt, which says that the other's bytes arrive. */
export const PING = 'wc:ping';

/** How many removed keys are remembered, so that an older write cannot bring one back. */
export const TOMBSTONES = 256;
/** How many kicks a member remembers, for a server that loses them. */
export const REMEMBERED_KICKS = 32;

// Methods of the server.
export const HELLO = 'wc:hello';
export const SUBSCRIBE = 'wc:subscribe';
export const UNSUBSCRIBE = 'wc:unsubscribe';
export const JOIN = 'wc:join';
export const LEAVE = 'wc:leave';
export const WRITE = 'wc:write';
export const KICK = 'wc:kick';
export const SET_HOST = 'wc:set-host';
export const RELAY = 'wc:relay';
/** Answered once little waits to be sent to a peer. */
export const CATCH_UP = 'wc:catch-up';

// Methods of a client, for its server.
export const UPDATE = 'wc:update';
export const REFUSED = 'wc:refused';
export const KICKED = 'wc:kicked';
export const DELIVER = 'wc:deliver';
/** The server has a seat for this user, and asks their router to take it. */
export const INVITE = 'wc:invite';

// Methods of a client, for its peers. They travel through the relay.
export const DIAL = 'wc:dial';
export const OFFER = 'wc:offer';

export interface Hello {
  version: number;
  /** Random, and kept across reconnections. A server derives the endpoint's id from it. */
  secret: string;
  /** Counts up, so that a server can tell which of an endpoint's links is the newest. */
  attempt: number;
  token?: unknown;
  revision?: number;
  /** From the first `Welcome`, so that a user who was closed meanwhile does not come back. */
  visit?: number;
}

export interface Welcome {
  user: string;
  /** Names this router at this server, whichever link it is on. */
  endpoint: string;
  heartbeat: number;
  tickRate: number;
  limits: Limits;
  revision?: number;
  /** The stamp of this endpoint's first greeting. */
  visit?: number;
  /** May stand for `endpoint` in `acks`, where names would be a third of all that members read. */
  alias?: number;
}

/** What a server allows. Sizes are in bytes. */
export interface Limits {
  /** One message from a client or a peer. */
  messageSize: number;
  /** Levels of nesting in one message. */
  depth: number;
  /** Messages a second from one connection, which may save up ten seconds' worth. */
  rate: number;
  /** What may wait for a connection that is not reading. One that reads may have bursts beyond it. */
  sendBuffer: number;
  /** One member's props, and likewise a room's shared props. */
  propsSize: number;
  /** Members in one room. */
  members: number;
  /** Rooms that one connection is in. */
  roomsPerConnection: number;
  /** Topics that one connection subscribes to. */
  topics: number;
  /** Unanswered calls from one connection. */
  calls?: number;
  /** Unanswered calls from one connection to its peers. */
  relayedCalls: number;
  /** Rooms in one server process. */
  rooms: number;
  /** Connections to one server process. */
  connections: number;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the author knows their props
export type Props = Record<string, any>;

/** The stamp of each key's last write. It lists removed keys too. */
export type Versions = [key: string, version: number][];

export type Kick = [user: string, stamp: number];

/** What a returning member knows of a room, for a server that may have lost it. */
export interface Resumption {
  /** From the first snapshot. Whoever has been put out since then does not come back. */
  seatedAt?: number;
  /** The process that last sent a snapshot. */
  source?: string;
  props: Versions;
  shared: Versions;
  kicks: Kick[];
}

export interface Arrival {
  /** With `resume`, only what a server has confirmed. */
  props: Props;
  /** The shared props as I last saw them, for a server that has lost the room. */
  shared: Props;
  data: unknown;
  resume?: Resumption;
}

/** A member's changed props and, when they changed, all of its endpoints. None means it left. */
export type MemberUpdate = [user: string, patch: Props, endpoints?: string[]];

/** One tick's changes. In a patch, `undefined` removes the key. */
export interface RoomUpdate {
  room: string;
  /** The update holds the whole room, and replaces what was known. */
  snapshot?: true;
  members: MemberUpdate[];
  shared?: Props;
  host?: string;
  /**
   * Endpoints or their aliases, each followed by the number of its last write that this update
   * accounts for. As an object it would have a new shape at every tick, which is slow to parse.
   */
  acks?: (string | number)[];
  /** The version of each changed key that `versions` does not list. */
  stamp?: number;
  /** By user, and under `null` for the shared props. */
  versions?: [owner: string | null, Versions][];
  kicks?: Kick[];
  /** In a snapshot, for a later `Resumption`. */
  seatedAt?: number;
  source?: string;
}

/** The number of this client's last write that `update` accounts for, or 0 if it names none. */
export function acknowledgedIn({ acks = [] }: RoomUpdate, { endpoint, alias }: Welcome): number {
  for (let at = 0; at < acks.length; at += 2)
    if (acks[at] === alias || acks[at] === endpoint) return acks[at + 1] as number;
  return 0;
}
