import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import type { Transport, WorkerCanvasError } from '../connection/index.js';
import { reportTo, RoomEvent } from '../router/events.js';
import { Pool, type PoolEvents } from '../router/pool.js';
import { assertName } from '../router/props.js';
import { REFUSED } from '../router/protocol.js';
import type { Route } from '../router/route.js';
import { Subscriptions, type RouteListener } from '../router/subscriptions.js';
import { relayMethods, roomMethods, topicMethods } from './client-methods.js';
import type { Client } from './client.js';
import { Cluster } from './cluster/cluster.js';
import { Endpoints } from './endpoints.js';
import { attachTransports } from './http/attach.js';
import { Reception } from './reception.js';
import { Door } from './rooms/door.js';
import { reasonOf, type Expulsion } from './rooms/expulsions.js';
import type { Rooms } from './rooms/rooms.js';
import type { ServerRoom } from './rooms/server-room.js';
import { toSettings, type ServeOptions, type Settings } from './settings.js';
import { Topics } from './topics.js';

export interface AcceptOptions {
  /** Its name in `order`. `custom` by default. */
  transport?: string;
  /** What `authenticate` gets. By default, a request with no headers. */
  request?: IncomingMessage;
}

/** What `serve` returns. With Redis, its users and connections are those of all processes. */
export class Server extends Pool<PoolEvents & { room: RoomEvent<ServerRoom> }> {
  readonly #settings: Settings;
  readonly #reception: Reception;
  readonly #door: Door;
  readonly #rooms: Rooms;
  readonly #cluster: Cluster;
  readonly #endpoints = new Endpoints((route) => this.enlist(route));
  /** Who hears what the server publishes. */
  readonly #topics = new Topics();
  /** Who hears what clients publish. */
  readonly #subscriptions = new Subscriptions();
  readonly #report = (error: unknown): void => reportTo(this, error);
  #detach?: () => Promise<void>;
  #closing?: Promise<void>;

  private constructor(settings: Settings) {
    super(settings);
    this.#settings = settings;
    this.#cluster = new Cluster(settings, this.#report);
    this.#door = new Door(settings, this.#cluster, {
      user: (id) => this.user(id),
      opened: (room) => this.dispatchEvent(new RoomEvent(room)),
      dismissed: (expulsion) => this.#closeLinks(expulsion),
    });
    this.#rooms = this.#door.rooms;
    this.#reception = new Reception(settings, this.#door.expulsions, {
      arrived: (client) => this.#welcome(client),
      departed: (client) => this.#release(client),
      undelivered: (client, from, error) => this.#warnSender(client, from, error),
      report: this.#report,
    });
  }

  /** Use `serve`, which checks the settings. @internal */
  static async start(settings: Settings): Promise<Server> {
    const server = new Server(settings);
    try {
      await server.#start();
      return server;
    } catch (error) {
      await server.close();
      throw error;
    }
  }

  /** The rooms that have members, and those from `openRoom`. See `redis.rooms`. */
  get rooms(): ReadonlyMap<string, ServerRoom> {
    return this.#rooms.faces;
  }

  /** The room with this name, which from now on stays open while empty, until its `close()`. */
  openRoom(name: string): ServerRoom {
    assertName(name, 'a room');
    return this.#rooms.keep(name).face;
  }

  /** Gives `data` to every client that subscribes to `topic`. */
  publish(topic: string, data: unknown): void {
    this.#cluster.publish(topic, data);
    this.#topics.publish(topic, data);
  }

  /** Hears what this process's clients publish, until the returned function is called. */
  subscribe(topic: string, listener: RouteListener): () => void {
    return this.#subscriptions.add(topic, listener);
  }

  /** Takes in a client over a transport of your own. It is authenticated like any other. */
  accept(transport: Transport, options: AcceptOptions = {}): Route {
    const { transport: name = 'custom', request = new IncomingMessage(new Socket()) } = options;
    return this.#reception.accept(transport, name, request);
  }

  /**
   * Detaches from the HTTP server, which stays open. Clients take it as a lost link, so they
   * resume on another process, or on this one when it is back.
   */
  close(): Promise<void> {
    this.#closing ??= this.#close();
    return this.#closing;
  }

  /** @internal */
  protected override dismiss(user: string, reason: WorkerCanvasError): void {
    this.#door.dismiss(user, reason);
    super.dismiss(user, reason);
  }

  async #start(): Promise<void> {
    // The rooms of other processes come first, so that no client finds its room missing.
    await this.#cluster.start({
      clients: this.#reception.clients,
      endpoints: this.#endpoints,
      door: this.#door,
      topics: this.#topics,
    });
    const accept = this.accept.bind(this);
    this.#detach = await attachTransports(this.#settings, accept, this.#cluster, this.#report);
  }

  #welcome(client: Client): void {
    const { limits } = this.#settings;
    client.expose(topicMethods(client, this.#topics, limits));
    client.expose(roomMethods(client, this.#door, this.#settings, this.#report));
    client.expose(relayMethods(client, this.#rooms, this.#endpoints, limits));
    this.#endpoints.register(client, () => {
      this.#subscriptions.attach(client);
      this.#cluster.introduce(client);
    });
  }

  /** The sender hears it as an `error` event of a room that the two share. */
  #warnSender(recipient: Client, from: string, error: Error): void {
    const room = [...recipient.rooms].find((name) => this.#rooms.get(name)?.hasSeat(from));
    if (room !== undefined) this.#endpoints.get(from)?.post(REFUSED, [room, error]);
  }

  #closeLinks(expulsion: Expulsion): void {
    for (const { id } of this.user(expulsion.user!).connections) {
      const client = this.#reception.clients.get(id);
      if (client && client.visit < expulsion.stamp) client.close(reasonOf(expulsion));
    }
  }

  #release(client: Client): void {
    for (const topic of client.topics) this.#topics.remove(topic, client);
    this.#rooms.release(client);
  }

  async #close(): Promise<void> {
    this.#rooms.flush();
    this.#reception.close();
    const closing = [this.#detach?.(), this.#cluster.close()];
    this.#rooms.close();
    await Promise.all(closing);
  }
}

/** Serves routers at one path of an HTTP server, and leaves every other path to it. */
export async function serve(options: ServeOptions = {}): Promise<Server> {
  return Server.start(toSettings(options));
}
