import { ignore } from '../../router/ignore.js';
import { Link } from '../../router/link.js';
import { randomId } from '../../router/random-id.js';
import { within } from '../../router/timing.js';
import { broadcast } from '../../router/transports/broadcast.js';
import { channelTransport } from '../../router/transports/channel.js';
import { defer } from '../../shared/defer.js';
import type { Client } from '../client.js';
import type { Expulsion } from '../rooms/expulsions.js';
import type { Replicas, RoomDelta } from '../rooms/replicas.js';
import type { Settings } from '../settings.js';
import type { Topics } from '../topics.js';
import { Mesh } from './mesh.js';
import { clientMethods } from './process-methods.js';
import * as protocol from './protocol.js';
import { infoOf, PATIENCE, Sibling, type SiblingParts } from './sibling.js';
import type { Wire } from './wire.js';

export interface ClusterParts extends SiblingParts {
  topics: Topics;
}

/**
 * The other server processes, of which there are none without Redis. Each knows every client and
 * keeps a copy of the rooms that it follows, and Redis only carries their messages. So Redis can
 * come back empty without the loss of a room.
 */
export class Cluster implements Replicas {
  readonly node = randomId();
  /** Takes the body of a POST for one of this process's event streams, and returns the status. */
  onUpload?: (body: string) => number;

  readonly #settings: Settings;
  readonly #report: (error: unknown) => void;
  readonly #wantsAll: boolean;
  readonly #siblings = new Map<string, Sibling>();
  /** How many of them speak only the first revision. */
  #unrevised = 0;
  #onConnect = ignore;
  #mesh?: Mesh;
  #parts!: ClusterParts;

  constructor(settings: Settings, report: (error: unknown) => void) {
    this.#settings = settings;
    this.#report = report;
    this.#wantsAll = settings.redis?.rooms !== 'local';
  }

  get holdsAll(): boolean {
    return this.#wantsAll || this.#unrevised > 0;
  }

  /** Resolves once this process knows what the others do. */
  async start(parts: ClusterParts): Promise<void> {
    const { redis } = this.#settings;
    this.#parts = parts;
    if (!redis) return;
    this.#mesh = new Mesh(
      this.node,
      { ...this.#settings, redis },
      {
        connect: (wire) => this.#connect(wire),
        report: this.#report,
      },
    );
    const others = await this.#mesh.start();
    const met = defer();
    this.#onConnect = () => {
      if (this.#siblings.size >= others) met.resolve();
    };
    this.#onConnect();
    await within(PATIENCE, 'Meeting', met.promise).catch(ignore);
    await Promise.all(this.#all.map((sibling) => sibling.synced()));
  }

  introduce(client: Client): void {
    if (!this.#mesh) return;
    this.#tell(this.#all, protocol.ARRIVE, infoOf(client));
    void client.closed.then(() => this.#tell(this.#all, protocol.DEPART, client.id));
  }

  follow(room: string): Promise<void> | undefined {
    if (this.#wantsAll) return undefined;
    const asked = this.#all.filter(({ link }) => link.isRevised);
    return Promise.all(asked.map((sibling) => sibling.fetch(room))).then(ignore);
  }

  unfollow(room: string): void {
    for (const { link, feed } of this.#followersOf(room)) {
      feed.delete(room);
      if (link.isRevised && !this.#wantsAll) link.post(protocol.UNFOLLOW, [room]);
    }
  }

  isFollowed(room: string): boolean {
    return this.#followersOf(room).length > 0;
  }

  share(delta: RoomDelta): void {
    this.#tell(this.#followersOf(delta.room), protocol.SHARE, delta);
  }

  publish(topic: string, data: unknown): void {
    this.#tell(this.#all, protocol.PUBLISH, [topic, data]);
  }

  async expel(expulsion: Expulsion, users: string[]): Promise<void> {
    await Promise.allSettled(this.#all.map((sibling) => sibling.expel(expulsion, users)));
  }

  /** Resolves with the status from that process, or with `undefined` if it is out of reach. */
  async upload(node: string, body: string): Promise<number | undefined> {
    const status = this.#siblings.get(node)?.link.call(protocol.UPLOAD, [body]).catch(ignore);
    return (await status) as number | undefined;
  }

  async close(): Promise<void> {
    for (const { link } of this.#all) link.close();
    await this.#mesh?.close();
  }

  get #all(): Sibling[] {
    return [...this.#siblings.values()];
  }

  #followersOf(room: string): Sibling[] {
    return this.#all.filter(({ feed }) => feed.has(room));
  }

  #tell(siblings: Sibling[], name: string, payload: unknown): void {
    broadcast(name, payload, () => siblings.forEach(({ link }) => link.post(name, [payload])));
  }

  #connect(wire: Wire): void {
    const { node } = wire;
    const { clients, door, topics } = this.#parts;
    const link = new Link(channelTransport(wire), { transport: 'redis', report: this.#report });
    if (wire.isRevised) {
      link.revise();
    } else {
      this.#unrevised++;
      // The mesh watches the others for life, with far fewer messages.
      link.startHeartbeat(this.#settings.heartbeat);
    }
    link.expose({
      ...clientMethods(link, clients),
      [protocol.PUBLISH]: ([topic, data]: [string, unknown]) => topics.publish(topic, data),
      [protocol.UPLOAD]: (body: string) => this.onUpload?.(body),
    });
    const sibling = new Sibling(node, link, this.#parts, this.#wantsAll);
    this.#siblings.set(node, sibling);
    door.rooms.unhold(node);
    door.recovery.noteArrival(node, this.node);
    sibling.greet();
    this.#onConnect();
    void link.closed.then(() => this.#lose(node, sibling));
  }

  #lose(node: string, sibling: Sibling): void {
    const { rooms, recovery } = this.#parts.door;
    const { isRevised, lost } = sibling.link;
    if (!isRevised) this.#unrevised--;
    if (this.#siblings.get(node) !== sibling) return;
    this.#siblings.delete(node);
    rooms.hold(node);
    recovery.noteDeparture(node, lost);
    // Its last writes may have reached only some of us.
    for (const other of lost ? this.#all : []) {
      other.tellLosses();
      void other.feed.resend();
    }
    if (!isRevised) for (const room of rooms.all) room.endIfUnwanted();
  }
}
