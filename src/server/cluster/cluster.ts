import { WorkerCanvasError, type Methods } from '../../connection/index.js';
import type { Errand } from '../../router/forwarded.js';
import { Link } from '../../router/link.js';
import { broadcast } from '../../router/transports/broadcast.js';
import { channelTransport, type Channel } from '../../router/transports/channel.js';
import { defer } from '../../shared/defer.js';
import { ignore } from '../../router/ignore.js';
import { randomId } from '../../router/random-id.js';
import { within } from '../../router/timing.js';
import type { Client } from '../client.js';
import type { Endpoints } from '../endpoints.js';
import type { Replicas, RoomDelta } from '../rooms/replicas.js';
import type { Rooms } from '../rooms/rooms.js';
import type { Settings } from '../settings.js';
import type { Topics } from '../topics.js';
import { Mesh } from './mesh.js';
import * as protocol from './protocol.js';
import type { ClientInfo } from './protocol.js';
import { RemoteClient } from './remote-client.js';

/** How long a starting process waits for the state of the others. */
const SYNC_TIMEOUT = 2000;

/** What the other processes' messages act on. */
export interface ClusterParts {
  clients: ReadonlyMap<string, Client>;
  endpoints: Endpoints;
  rooms: Rooms;
  topics: Topics;
}

const infoOf = ({ id, user, endpoint, transport, attempt }: Client): ClientInfo => ({
  id,
  user,
  endpoint,
  transport,
  attempt,
});

/**
 * The other server processes, of which there are none without Redis. Each keeps a copy of every
 * room and knows every client, and Redis only carries their messages. So any of them can die, and
 * Redis can come back empty, without the loss of a room.
 */
export class Cluster implements Replicas {
  /** This process's id. */
  readonly node = randomId();
  /** Takes the body of a POST for one of this process's event streams, and returns the status. */
  onUpload?: (body: string) => number;

  readonly #settings: Settings;
  readonly #report: (error: unknown) => void;
  readonly #links = new Map<string, Link>();
  readonly #synced = new Set<string>();
  #onSync = ignore;
  #mesh?: Mesh;
  #parts!: ClusterParts;

  constructor(settings: Settings, report: (error: unknown) => void) {
    this.#settings = settings;
    this.#report = report;
  }

  /** Resolves once this process knows what the others do. */
  async start(parts: ClusterParts): Promise<void> {
    this.#parts = parts;
    if (!this.#settings.redis) return;
    this.#mesh = new Mesh(this.node, this.#settings, {
      connect: (node, channel) => this.#connect(node, channel),
      report: this.#report,
    });
    const others = await this.#mesh.start();
    const complete = defer();
    this.#onSync = () => {
      if (this.#synced.size >= others) complete.resolve();
    };
    this.#onSync();
    await within(SYNC_TIMEOUT, 'Syncing', complete.promise).catch(ignore);
  }

  introduce(client: Client): void {
    if (!this.#mesh) return;
    this.#tellAll(protocol.ARRIVE, infoOf(client));
    void client.closed.then(() => this.#tellAll(protocol.DEPART, client.id));
  }

  share(delta: RoomDelta): void {
    this.#tellAll(protocol.SHARE, delta);
  }

  publish(topic: string, data: unknown): void {
    this.#tellAll(protocol.PUBLISH, [topic, data]);
  }

  async expel(room: string, users: string[], reason: Error): Promise<void> {
    await Promise.allSettled(
      Array.from(this.#links.values(), (link) => link.call(protocol.EXPEL, [room, users, reason])),
    );
  }

  /** Resolves with the status from that process, or with `undefined` if it is out of reach. */
  async upload(node: string, body: string): Promise<number | undefined> {
    const status = this.#links.get(node)?.call(protocol.UPLOAD, [body]).catch(ignore);
    return (await status) as number | undefined;
  }

  async close(): Promise<void> {
    for (const link of this.#links.values()) link.close();
    await this.#mesh?.close();
  }

  #tellAll(name: string, payload: unknown): void {
    broadcast(name, payload, () => this.#links.forEach((link) => link.post(name, [payload])));
  }

  #connect(node: string, channel: Channel): void {
    const { rooms, clients } = this.#parts;
    const link = new Link(channelTransport(channel), {
      transport: 'redis',
      report: this.#report,
    });
    const remotes = new Map<string, RemoteClient>();
    this.#links.set(node, link);
    link.expose({ ...this.#stateMethods(node, link, remotes), ...this.#clientMethods(link) });
    link.startHeartbeat(this.#settings.heartbeat);
    const present = [...clients.values()].filter(({ user, reason }) => user && !reason);
    link.post(protocol.SYNC, [present.map(infoOf), rooms.describe()]);

    void link.closed.then(() => {
      for (const remote of remotes.values()) remote.retire();
      if (this.#links.get(node) !== link) return;
      this.#links.delete(node);
      this.#synced.delete(node);
      rooms.hold(node);
      // Its last writes may have reached only some of us.
      if (this.#links.size > 0) for (const delta of rooms.describe()) this.share(delta);
    });
  }

  #stateMethods(node: string, link: Link, remotes: Map<string, RemoteClient>): Methods {
    const parts = this.#parts;
    const arrive = (info: ClientInfo): void => {
      const remote = new RemoteClient(info, link);
      remotes.set(info.id, remote);
      parts.endpoints.register(remote);
    };
    return {
      [protocol.SYNC]: (clients: ClientInfo[], rooms: RoomDelta[]) => {
        clients.forEach(arrive);
        parts.rooms.replace(node, rooms);
        this.#synced.add(node);
        this.#onSync();
      },
      [protocol.ARRIVE]: arrive,
      [protocol.DEPART](id: string) {
        remotes.get(id)?.retire();
        remotes.delete(id);
      },
      [protocol.SHARE]: (delta: RoomDelta) => parts.rooms.merge(node, delta),
      [protocol.EXPEL]: (room: string, users: string[], reason: Error) =>
        parts.rooms.get(room)?.expelHere(users, reason),
      [protocol.PUBLISH]: ([topic, data]: [string, unknown]) => parts.topics.publish(topic, data),
      [protocol.UPLOAD]: (body: string) => this.onUpload?.(body),
    };
  }

  #clientMethods(link: Link): Methods {
    const { clients } = this.#parts;
    /** A post to a client that has just gone is dropped, as it would be on its own link. */
    function recipient(id: string, [verb]: Errand): Client | undefined {
      if (clients.has(id) || verb !== 'call') return clients.get(id);
      throw new WorkerCanvasError('closed', 'The connection is closed.');
    }
    return {
      [protocol.FORWARD](id: string, ...errand: Errand) {
        const client = recipient(id, errand);
        const [verb, name, payload] = errand;
        return verb === 'call'
          ? client?.call(name, payload, { signal: this.signal })
          : client?.[verb](name, payload as unknown[]);
      },
      [protocol.DELIVER](id: string, from: string, ...errand: Errand) {
        return recipient(id, errand)?.deliver(from, errand, this.signal);
      },
      [protocol.CATCH_UP](id: string) {
        return clients.get(id)?.catchUp(this.signal);
      },
      [protocol.LISTEN](id: string, topic: string, tap: string) {
        const client = clients.get(id);
        const stop = client?.subscribe(topic, (data) => link.publish(tap, data));
        this.signal.addEventListener('abort', () => stop?.());
        return client?.closed;
      },
      [protocol.DISCONNECT]: (id: string, reason?: Error) => clients.get(id)?.close(reason),
    };
  }
}
