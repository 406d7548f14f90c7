import { WorkerCanvasError } from '../connection/index.js';
import { Draft } from './draft.js';
import { reportTo, UserEvent } from './events.js';
import type { Peers } from './peers.js';
import type { Session } from './session.js';
import { notHost, patched } from './props.js';
import { JOIN, LEAVE, WRITE } from './protocol.js';
import type { Arrival, MemberUpdate, Props, RoomUpdate } from './protocol.js';
import { Room, type JoinOptions, type RoomSource } from './room.js';
import type { Route } from './route.js';
import { Ticker } from './ticker.js';
import { defer } from '../shared/defer.js';

export interface MembershipSettings {
  server: Route;
  peers: Peers;
  onEnd(): void;
}

/** My place in one room, across reconnections. `Room` is its public face. */
export class Membership implements RoomSource {
  readonly name: string;
  readonly room: Room;
  readonly members = new Map<string, Props>();
  readonly own = new Draft();
  readonly shared = new Draft();
  readonly closed = defer();
  host = '';
  reason?: Error;

  readonly #settings: MembershipSettings;
  readonly #data: unknown;
  readonly #endpoints = new Map<string, string[]>();
  readonly #ticker: Ticker;
  #session: Session;
  /** Whether a snapshot has come on this link. Until then, updates are left over from before. */
  #synced = false;
  #writes = 0;

  constructor(name: string, options: JoinOptions, session: Session, settings: MembershipSettings) {
    this.name = name;
    this.#settings = settings;
    this.#session = session;
    this.#data = options.data;
    // Twice the server's rate, so that a write does not wait out two whole ticks.
    this.#ticker = new Ticker(500 / session.welcome.tickRate, () => this.#send());
    this.own.write(options.props ?? {}, session.welcome.limits);
    this.room = new Room(this);
  }

  get self(): string {
    return this.#session.welcome.user;
  }

  /** Joins, or joins again after a lost link, bringing my props along. */
  async enter(session: Session): Promise<void> {
    this.#session = session;
    this.#synced = false;
    this.own.rewind();
    this.shared.rewind();
    const arrival: Arrival = { props: this.own.view, shared: this.shared.view, data: this.#data };
    await session.link.call(JOIN, [this.name, arrival]);
    this.#send();
  }

  write(draft: Draft, patch: Props): void {
    if (this.reason) return;
    if (draft === this.shared && this.host !== this.self) throw notHost(this.name);
    if (!draft.write(patch, this.#session.welcome.limits)) return;
    this.members.set(this.self, this.own.view);
    this.#ticker.request();
  }

  flush(): void {
    this.#ticker.flush();
  }

  /** Calls a method of the server about this room, after the writes that came before it. */
  async command(method: string, ...args: unknown[]): Promise<void> {
    if (this.reason) throw this.reason;
    this.flush();
    await this.#settings.server.call(method, [this.name, ...args]);
  }

  apply(update: RoomUpdate): void {
    if (update.snapshot) this.#synced = true;
    if (!this.#synced) return;
    const { snapshot, members, shared, host = this.host, acks = [] } = update;
    const ackAt = acks.indexOf(this.#session.welcome.endpoint);
    const acknowledged = ackAt < 0 ? 0 : (acks[ackAt + 1] as number);
    const events: Event[] = [];
    const changes = snapshot ? [...members, ...this.#absentFrom(members)] : members;

    const mine = members.find(([user]) => user === this.self)?.[1];
    this.own.confirm(mine, acknowledged, snapshot);
    this.shared.confirm(shared, acknowledged, snapshot);
    for (const [user, patch, endpoints] of changes) {
      const before = this.members.get(user);
      const isPresent = endpoints?.length !== 0;
      if (isPresent) this.members.set(user, patched(snapshot ? {} : before, patch));
      else this.members.delete(user);
      if (isPresent !== Boolean(before))
        events.push(new UserEvent(before ? 'leave' : 'join', user));
    }
    this.members.set(this.self, this.own.view);
    if (host !== this.host) events.push(new Event('hostchange'));
    this.host = host;

    // Listeners run only now, when the room is whole again.
    for (const [user, , endpoints] of changes) if (endpoints) this.#reach(user, endpoints);
    for (const event of [...events, new Event('change')]) {
      if (!this.reason) this.room.dispatchEvent(event);
    }
  }

  refused(error: Error): void {
    reportTo(this.room, error);
  }

  kicked(error: Error): void {
    if (this.#synced) this.end(error);
  }

  leave(): void {
    if (this.reason) return;
    this.flush();
    this.#settings.peers.flushTo([...this.#endpoints.values()].flat());
    this.#session.link.post(LEAVE, [this.name]);
    this.end(new WorkerCanvasError('closed', `You have left "${this.name}". Join it again first.`));
  }

  end(reason: Error): void {
    if (this.reason) return;
    this.reason = reason;
    this.#ticker.cancel();
    this.#settings.onEnd();
    for (const endpoint of [...this.#endpoints.values()].flat()) {
      this.#settings.peers.remove(endpoint);
    }
    this.closed.resolve();
    this.room.dispatchEvent(new Event('close'));
  }

  #absentFrom(snapshot: MemberUpdate[]): MemberUpdate[] {
    const present = new Set(snapshot.map(([user]) => user));
    return [...this.members.keys()]
      .filter((user) => !present.has(user))
      .map((user) => [user, {}, []]);
  }

  #reach(user: string, endpoints: string[]): void {
    if (this.reason) return;
    const before = this.#endpoints.get(user) ?? [];
    if (endpoints.length > 0) this.#endpoints.set(user, endpoints);
    else this.#endpoints.delete(user);
    // Added first, so that an endpoint in both lists keeps its connections.
    for (const endpoint of endpoints) this.#settings.peers.add(user, endpoint, this.#session);
    for (const endpoint of before) this.#settings.peers.remove(endpoint);
  }

  #send(): void {
    const { link } = this.#session;
    if (!this.#synced || link.reason || this.reason) return;
    for (const draft of [this.own, this.shared]) {
      const patch = draft.take(this.#writes + 1);
      if (patch) link.post(WRITE, [this.name, ++this.#writes, patch, draft === this.shared]);
    }
  }
}
