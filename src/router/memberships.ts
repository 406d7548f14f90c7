import type { Methods } from '../connection/index.js';
import type { Errand } from './forwarded.js';
import { Membership } from './membership.js';
import { Peers, type PeerSettings } from './peers.js';
import type { Session } from './session.js';
import { DELIVER, KICKED, REFUSED, UPDATE, type RoomUpdate } from './protocol.js';
import type { JoinOptions, Room } from './room.js';
import type { Route } from './route.js';

/** My rooms at one server, and the peers in them. */
export class Memberships {
  /** What the server calls to keep them up to date. */
  readonly methods: Methods;

  readonly #server: Route;
  readonly #peers: Peers;
  readonly #writes = { count: 0 };
  readonly #rooms = new Map<string, { membership: Membership; joined: Promise<Room> }>();

  constructor(server: Route, settings: PeerSettings) {
    const peers = new Peers(settings);
    const find = (name: string): Membership | undefined => this.#rooms.get(name)?.membership;
    this.#server = server;
    this.#peers = peers;
    this.methods = {
      [UPDATE]: (update: RoomUpdate) => find(update.room)?.apply(update),
      [REFUSED]: (name: string, error: Error) => find(name)?.refused(error),
      [KICKED]: (name: string, error: Error) => find(name)?.kicked(error),
      [DELIVER](from: string, ...errand: Errand) {
        return peers.deliver(from, errand, this.signal);
      },
    };
  }

  has(name: string): boolean {
    return this.#rooms.has(name);
  }

  join(name: string, options: JoinOptions, session: Session): Promise<Room> {
    const known = this.#rooms.get(name);
    if (known) return known.joined;
    const membership = new Membership(name, options, session, {
      writes: this.#writes,
      server: this.#server,
      peers: this.#peers,
      onEnd: () => this.#rooms.delete(name),
    });
    const joined = membership.enter(session).then(
      () => membership.room,
      (error) => {
        membership.end(error);
        throw error;
      },
    );
    this.#rooms.set(name, { membership, joined });
    return joined;
  }

  /** Joins each room again on a new link. One that refuses me now closes, with its reason. */
  async restore(session: Session): Promise<void> {
    await Promise.all(
      Array.from(this.#rooms.values(), ({ membership }) => membership.resume(session)),
    );
  }

  /** The link is lost. The rooms stay as they were last seen. */
  suspend(): void {
    this.#peers.closeRelays();
  }

  /** Sends the writes that wait for their tick, and the messages that wait for peers. */
  flush(): void {
    for (const { membership } of this.#rooms.values()) membership.flush();
    this.#peers.flush();
  }

  end(reason: Error): void {
    for (const { membership } of this.#rooms.values()) membership.end(reason);
  }
}
