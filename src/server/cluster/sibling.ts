import type { Methods, WorkerCanvasError } from '../../connection/index.js';
import { ignore } from '../../router/ignore.js';
import type { Link } from '../../router/link.js';
import { defer } from '../../shared/defer.js';
import type { Client } from '../client.js';
import type { Endpoints } from '../endpoints.js';
import type { Door } from '../rooms/door.js';
import { reasonOf, type Expulsion } from '../rooms/expulsions.js';
import type { Loss } from '../rooms/recovery.js';
import type { RoomDelta } from '../rooms/replicas.js';
import * as protocol from './protocol.js';
import type { ClientInfo } from './protocol.js';
import { RemoteClient } from './remote-client.js';
import { RoomFeed } from './room-feed.js';

/** How many milliseconds to wait for a process that owes rooms and sends none. */
export const PATIENCE = 2000;
/** How many clients, names or expulsions go in one message. */
const LIST_LENGTH = 256;

/** What another process's messages act on. */
export interface SiblingParts {
  clients: ReadonlyMap<string, Client>;
  endpoints: Endpoints;
  door: Door;
}

export const infoOf = ({ id, user, endpoint, transport, attempt }: Client): ClientInfo => ({
  id,
  user,
  endpoint,
  transport,
  attempt,
});

function* inLists<T>(items: T[]): Generator<T[]> {
  for (let at = 0; at < items.length; at += LIST_LENGTH) yield items.slice(at, at + LIST_LENGTH);
}

/** Another server process, for as long as one link to it lasts. */
export class Sibling {
  readonly link: Link;
  readonly feed: RoomFeed;

  readonly #node: string;
  readonly #parts: SiblingParts;
  readonly #wantsAll: boolean;
  readonly #remotes = new Map<string, RemoteClient>();
  readonly #synced = defer();
  /** The users that it has claimed seats for, by room, until it has described all of its rooms. */
  #claimed?: Map<string, Set<string>> = new Map();
  #deltas = 0;
  /** Whether it has kept someone waiting in vain, and has not answered since. */
  #isStalled = false;

  constructor(node: string, link: Link, parts: SiblingParts, wantsAll: boolean) {
    this.link = link;
    this.feed = new RoomFeed(link, parts.door.rooms);
    this.#node = node;
    this.#parts = parts;
    this.#wantsAll = wantsAll;
    link.expose(this.#methods());
    void link.closed.then(() => {
      for (const remote of this.#remotes.values()) remote.retire();
      this.#synced.resolve();
    });
  }

  /** Tells it what it needs to know, and asks for its rooms. */
  greet(): void {
    const { clients, door } = this.#parts;
    const present = [...clients.values()].filter(({ user, reason }) => user && !reason).map(infoOf);
    if (!this.link.isRevised) {
      return this.feed.addAllAtOnce((rooms) => this.link.post(protocol.SYNC, [present, rooms]));
    }
    // Expulsions go first, so that it describes nobody who was put out while we were apart.
    for (const list of inLists(door.expulsions.all)) this.link.post(protocol.EXPULSIONS, list);
    this.tellLosses();
    for (const list of inLists(present)) this.link.post(protocol.ARRIVE, list);
    const names = this.#wantsAll
      ? [null]
      : [[], ...inLists(door.rooms.all.map(({ name }) => name))];
    const answers = names.map((list) => this.link.call(protocol.FOLLOW, [list]));
    Promise.all(answers).then(() => this.#finishSync(), ignore);
  }

  tellLosses(): void {
    if (!this.link.isRevised) return;
    const { losses } = this.#parts.door.recovery;
    for (const list of inLists(losses)) this.link.post(protocol.LOSSES, list);
  }

  /** Resolves once it has described its rooms, or has stopped sending. */
  synced(): Promise<void> {
    return this.#waitFor(this.#synced.promise);
  }

  /** Resolves once it has sent what it has of a room, or has stopped sending. */
  fetch(name: string): Promise<void> {
    return this.#waitFor(this.link.call(protocol.FOLLOW, [[name]]));
  }

  expel(expulsion: Expulsion, users: string[]): Promise<unknown> | undefined {
    if (this.link.isRevised) return this.link.call(protocol.EXPULSIONS, [expulsion]);
    if (users.length === 0) return undefined;
    return this.link.call(protocol.EXPEL, [expulsion.room, users, reasonOf(expulsion)]);
  }

  #waitFor(work: Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
      let deltas = this.#deltas;
      const timer = setInterval(() => {
        this.#isStalled ||= deltas === this.#deltas;
        deltas = this.#deltas;
        if (this.#isStalled) resolve();
      }, PATIENCE);
      if (this.#isStalled) resolve();
      void work.catch(ignore).then(() => {
        clearInterval(timer);
        this.#isStalled = false;
        resolve();
      });
    });
  }

  #methods(): Methods {
    const { door } = this.#parts;
    return {
      [protocol.ARRIVE]: (...clients: ClientInfo[]) => this.#enlist(clients),
      [protocol.DEPART]: (id: string) => {
        this.#remotes.get(id)?.retire();
        this.#remotes.delete(id);
      },
      [protocol.FOLLOW]: (names: string[] | null) =>
        names ? this.feed.add(names) : this.feed.addAll(),
      [protocol.UNFOLLOW]: (name: string) => {
        this.feed.delete(name);
        door.rooms.get(name)?.vacate(({ holder }) => holder === this.#node);
      },
      [protocol.SHARE]: (delta: RoomDelta) => this.#merge(delta),
      [protocol.EXPULSIONS]: (...list: Expulsion[]) => list.forEach((one) => door.enforce(one)),
      [protocol.LOSSES]: (...list: Loss[]) => list.forEach((one) => door.recovery.noteLoss(one)),
      [protocol.SYNC]: (clients: ClientInfo[], rooms: RoomDelta[]) => {
        this.#enlist(clients);
        for (const delta of rooms) this.#merge(delta);
        this.#finishSync();
        this.#repeatExpulsions(rooms);
      },
      [protocol.EXPEL]: (room: string, users: string[], { code, message }: WorkerCanvasError) => {
        for (const user of users) door.enforce(door.issue({ room, user, code, message }));
      },
    };
  }

  #enlist(clients: ClientInfo[]): void {
    for (const info of clients) {
      const remote = new RemoteClient(info, this.link);
      this.#remotes.set(info.id, remote);
      this.#parts.endpoints.register(remote);
    }
  }

  #merge(delta: RoomDelta): void {
    const { rooms } = this.#parts.door;
    const { room: name, members } = delta;
    this.#deltas++;
    if (this.#claimed) {
      const users = this.#claimed.get(name) ?? new Set();
      for (const [user, , seats] of members) if (seats) users.add(user);
      this.#claimed.set(name, users);
    }
    // A process of the first revision cannot be asked for a room later, or say how old one is.
    if (!this.link.isRevised) return rooms.merge(this.#node, { ...delta, born: 0 });
    if (!this.#wantsAll && !rooms.get(name)) return this.link.post(protocol.UNFOLLOW, [name]);
    rooms.merge(this.#node, delta);
    // Only a process that holds a room speaks of it.
    void this.feed.add([name]);
  }

  /** Whoever it has not mentioned by now has left. */
  #finishSync(): void {
    const claimed = this.#claimed;
    this.#claimed = undefined;
    for (const room of this.#parts.door.rooms.all) {
      const users = claimed?.get(room.name);
      room.vacate(({ holder, user }) => holder === this.#node && !users?.has(user));
    }
    this.#synced.resolve();
  }

  /** A process of the first revision has missed the kicks that were made while we were apart. */
  #repeatExpulsions(rooms: RoomDelta[]): void {
    for (const { room, members } of rooms) {
      for (const [user, , seats = []] of members) {
        const since = Math.min(...seats.map(([, , stamp]) => stamp));
        const expulsion = this.#parts.door.expulsions.since(room, user, since);
        if (expulsion) this.expel(expulsion, [user])?.catch(ignore);
      }
    }
  }
}
