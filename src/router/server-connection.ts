import {
  WorkerCanvasError,
  type CallOptions,
  type Methods,
  type TopicListener,
} from '../connection/index.js';
import { Backlog } from './backlog.js';
import { copy } from './codec.js';
import { Dialer, refusalIn, type DialerSettings } from './dialer.js';
import { Emitter, RoomEvent } from './events.js';
import type { Link } from './link.js';
import type { Losses } from './losses.js';
import { Memberships } from './memberships.js';
import type { PeerSettings } from './peers.js';
import type { Session } from './session.js';
import { assertName } from './props.js';
import { INVITE, SUBSCRIBE, UNSUBSCRIBE } from './protocol.js';
import type { JoinOptions, Room } from './room.js';
import type { Route, RouteContext } from './route.js';
import { assertRoomForTopic, Subscriptions } from './subscriptions.js';
import { backOff } from './timing.js';
import { defer } from '../shared/defer.js';
import { ignore } from './ignore.js';

export interface Reconnect {
  /** Milliseconds before the first retry, at most. 250 by default. */
  minDelay?: number;
  /** Where the doubling stops. 10,000 by default. */
  maxDelay?: number;
}

export interface ServerSettings extends DialerSettings, PeerSettings {
  id: string;
  reconnect: Reconnect | false;
}

export interface ServerConnectionEvents {
  /** The link is lost, and another is being sought. */
  disconnect: Event;
  /** There is a link again, with subscriptions and rooms restored. */
  reconnect: Event;
  /** The server has seated me in `event.room`. */
  room: RoomEvent<Room>;
}

/** A link that lasts this many milliseconds has worked, and resets the back-off. */
const STABLE_AFTER = 10_000;
/** After this many links in a row that did not last, the next transport gets its turn. */
const SHORT_LIVES = 3;
/** How many connection timeouts a message waits for a link. */
const PATIENCE = 3;
const BACKLOG_CAPACITY = 1000;

/** A connection to a server. It outlives its links: when one is lost it opens another. */
export class ServerConnection extends Emitter<ServerConnectionEvents> implements Route {
  readonly id: string;
  readonly endpoint: string;
  readonly user = undefined;
  /** Resolves with the first link, and rejects if there is none to be had. */
  readonly ready: Promise<void>;

  readonly #reconnect: Reconnect | false;
  readonly #dialer: Dialer;
  readonly #backlog: Backlog<Session>;
  readonly #losses: Losses;
  readonly #rooms: Memberships;
  readonly #subscriptions = new Subscriptions();
  readonly #methods: Methods = Object.create(null);
  readonly #life = new AbortController();
  readonly #closed = defer();
  /** The newest link, from the moment that it opens. */
  #link?: Link;
  /** The newest link that the server has accepted. */
  #greeted?: Session;
  /** The newest link on which subscriptions and rooms have been restored. */
  #session?: Session;
  #timer?: ReturnType<typeof setTimeout>;
  #failures = 0;
  #shortLives = 0;

  /** @internal */
  constructor(settings: ServerSettings) {
    super();
    this.id = settings.id;
    this.endpoint = settings.id;
    this.#reconnect = settings.reconnect;
    this.#backlog = new Backlog({
      recipient: 'the server',
      capacity: BACKLOG_CAPACITY,
      patience: PATIENCE * settings.timeout,
    });
    this.#losses = settings.losses;
    this.#rooms = new Memberships(this, settings);
    this.#dialer = new Dialer(settings, this, (link) => {
      this.#link = link;
      link.expose({ ...this.#methods, ...this.#rooms.methods });
      link.expose({ [INVITE]: (name: string) => this.#takeSeat(name) });
      this.#subscriptions.attach(link);
    });
    this.ready = this.#open().catch((error) => {
      this.close(refusalIn(error) ?? error);
      throw this.reason;
    });
    this.ready.catch(ignore);
  }

  /** My user id, as the server decided it. Empty until `ready`. */
  get self(): string {
    return this.#session?.welcome.user ?? '';
  }

  /** The name of the transport in use, or `undefined` while there is no link. */
  get transport(): string | undefined {
    return this.#online?.link.transport;
  }

  /** Resolves once it has closed for good, which a lost link does not cause. Never rejects. */
  get closed(): Promise<void> {
    return this.#closed.promise;
  }

  get reason(): Error | undefined {
    return this.#life.signal.reason;
  }

  /** Waits for a link if there is none. If the link is lost after that, it rejects with `closed`. */
  call(name: string, args: readonly unknown[] = [], options?: CallOptions): Promise<unknown> {
    return this.#online?.link.call(name, args, options) ?? this.#callLater(name, args, options);
  }

  post(name: string, args: readonly unknown[] = []): void {
    this.#send(args, (link, kept) => link.post(name, kept));
  }

  publish(topic: string, data: unknown): void {
    this.#send(data, (link, kept) => link.publish(topic, kept));
  }

  /** Adds methods that only this server may call. */
  expose(methods: Methods<RouteContext> | Methods): void {
    Object.assign(this.#methods, methods);
    this.#link?.expose(methods as Methods);
  }

  subscribe(topic: string, listener: TopicListener): () => void {
    assertName(topic, 'a topic');
    const isWanted = (): boolean => this.#subscriptions.topics.has(topic);
    if (!isWanted() && this.#greeted) {
      const { link, welcome } = this.#greeted;
      assertRoomForTopic(this.#subscriptions.topics.size, welcome.limits);
      link.post(SUBSCRIBE, [topic]);
    }
    const stop = this.#subscriptions.add(topic, (data) => listener(data));
    return () => {
      stop();
      if (!isWanted()) this.#greeted?.link.post(UNSUBSCRIBE, [topic]);
    };
  }

  /** Resolves once the room's snapshot is here. Joining a room twice gives the same `Room`. */
  async join(name: string, options: JoinOptions = {}): Promise<Room> {
    assertName(name, 'a room');
    const kept = copy(options);
    const join = (session: Session): Promise<Room> => this.#rooms.join(name, kept, session);
    return this.#online ? join(this.#online) : this.#later(join);
  }

  /** Leaves every room and stops reconnecting. */
  close(cause?: Error): void {
    if (this.reason) return;
    const reason =
      cause instanceof Error ? cause : new WorkerCanvasError('closed', 'The connection is closed.');
    this.#rooms.flush();
    this.#life.abort(reason);
    clearTimeout(this.#timer);
    this.#link?.close();
    this.#backlog.fail(reason);
    this.#rooms.end(reason);
    this.#closed.resolve();
  }

  get #online(): Session | undefined {
    return this.#session?.link.reason ? undefined : this.#session;
  }

  #later: Backlog<Session>['add'] = (send, options) =>
    this.reason ? Promise.reject(this.reason) : this.#backlog.add(send, options);

  async #callLater(
    name: string,
    args: readonly unknown[],
    options?: CallOptions,
  ): Promise<unknown> {
    const kept = copy(args);
    return this.#later(
      ({ link }, timeout) => link.call(name, kept, { ...options, timeout }),
      options,
    );
  }

  async #takeSeat(name: string): Promise<void> {
    const isNew = !this.#rooms.has(name);
    const room = await this.join(name);
    if (isNew) this.dispatchEvent(new RoomEvent(room));
  }

  #send<T>(payload: T, send: (link: Link, payload: T) => void): void {
    if (this.#online) return send(this.#online.link, payload);
    const kept = copy(payload);
    if (!this.reason) this.#backlog.add(({ link }) => send(link, kept)).catch(this.#losses.add);
  }

  async #open(): Promise<void> {
    const previous = this.#session?.welcome;
    const session = await this.#dialer.dial(this.#life.signal);
    const { link, welcome } = session;
    if (previous && previous.user !== welcome.user) {
      const message = `The server now takes you for "${welcome.user}". Connect again as that user.`;
      return this.close(new WorkerCanvasError('blocked', message));
    }
    this.#greeted = session;
    const { topics } = this.#subscriptions;
    await Promise.allSettled([
      ...Array.from(topics, (topic) => link.call(SUBSCRIBE, [topic])),
      this.#rooms.restore(session),
    ]);
    if (link.reason) {
      this.#rooms.suspend();
      throw link.reason;
    }

    const openedAt = performance.now();
    void link.closed.then(() => this.#lose(link, performance.now() - openedAt));
    this.#session = session;
    this.#backlog.flush(session);
    if (previous) this.dispatchEvent(new Event('reconnect'));
  }

  #lose(link: Link, lifetime: number): void {
    if (!link.lost || !this.#reconnect) this.close(link.reason);
    if (this.reason) return;
    if (lifetime > STABLE_AFTER) {
      this.#failures = 0;
      this.#shortLives = 0;
    } else {
      this.#shortLives++;
      if (this.#shortLives % SHORT_LIVES === 0) this.#dialer.demote();
    }
    this.#rooms.suspend();
    this.#retry();
    this.dispatchEvent(new Event('disconnect'));
  }

  #retry(): void {
    if (this.reason) return;
    const { minDelay = 250, maxDelay = 10_000 } = this.#reconnect || {};
    const giveUpOrRetry = (error: unknown): void => {
      const refusal = refusalIn(error);
      if (refusal) this.close(refusal);
      else this.#retry();
    };
    this.#timer = setTimeout(
      () => this.#open().catch(giveUpOrRetry),
      backOff(this.#failures++, minDelay, maxDelay),
    );
  }
}
