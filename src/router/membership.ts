import { WorkerCanvasError } from '../connection/index.js';
import { encode } from './codec.js';
import { Draft } from './draft.js';
import { reportTo, UserEvent } from './events.js';
import { exceeds } from './message.js';
import type { Peers } from './peers.js';
import type { Session } from './session.js';
import { notHost, superseded } from './props.js';
import { acknowledgedIn, JOIN, LEAVE, REMEMBERED_KICKS, WRITE } from './protocol.js';
import type { Arrival, MemberUpdate, Props, Resumption, RoomUpdate } from './protocol.js';
import { Room, type JoinOptions, type RoomSource } from './room.js';
import type { Route } from './route.js';
import { Ticker } from './ticker.js';
import { backOff } from './timing.js';
import { defer } from '../shared/defer.js';

const MIN_RETRY_DELAY = 250;
const MAX_RETRY_DELAY = 10_000;

export interface MembershipSettings {
  /** Numbers the writes to all of a server's rooms, so that no number comes twice. */
  writes: { count: number };
  server: Route;
  peers: Peers;
  onEnd(): void;
}

/** My place in one room, across reconnections. `Room` is its public face. */
export class Membership implements RoomSource {
  readonly name: string;
  readonly room: Room;
  readonly members = new Map<string, Props>();
  readonly own: Draft;
  readonly shared = new Draft(null);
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
  /** What snapshots and updates have given me to come back with. */
  #memory?: Pick<Resumption, 'seatedAt' | 'source' | 'kicks'>;
  #retryTimer?: ReturnType<typeof setTimeout>;

  constructor(name: string, options: JoinOptions, session: Session, settings: MembershipSettings) {
    this.name = name;
    this.#settings = settings;
    this.#session = session;
    this.#data = options.data;
    // Twice the server's rate, so that a write does not wait out two whole ticks.
    this.#ticker = new Ticker(500 / session.welcome.tickRate, () => this.#send());
    this.own = new Draft(this.self);
    this.own.write(options.props ?? {}, session.welcome.limits);
    this.room = new Room(this);
  }

  get self(): string {
    return this.#session.welcome.user;
  }

  /** Joins, or joins again after a lost link, bringing what I know of the room. */
  async enter(session: Session): Promise<void> {
    this.#session = session;
    this.#synced = false;
    clearTimeout(this.#retryTimer);
    await session.link.call(JOIN, [this.name, this.#arrival()]);
    this.#send();
  }

  /** Joins again on a new link. A refusal ends the membership, unless it says to try later. */
  async resume(session: Session, failures = 0): Promise<void> {
    try {
      await this.enter(session);
    } catch (error) {
      if (session.link.lost || this.reason) return;
      if ((error as WorkerCanvasError).code !== 'timeout') return this.end(error as Error);
      const retry = (): void => void this.resume(session, failures + 1);
      this.#retryTimer = setTimeout(retry, backOff(failures, MIN_RETRY_DELAY, MAX_RETRY_DELAY));
    }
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
    if (update.snapshot) this.#sync(update);
    if (!this.#synced) return;
    const { snapshot, members, shared, host = this.host, kicks } = update;
    const acknowledged = acknowledgedIn(update, this.#session.welcome);
    const { self } = this;
    const events: Event[] = [];
    const changes = snapshot ? [...members, ...this.#absentFrom(members)] : members;

    const mine = members.find((member) => member[0] === self)?.[1];
    this.own.confirm(mine, acknowledged, update);
    this.shared.confirm(shared, acknowledged, update);
    if (snapshot) for (const draft of [this.own, this.shared]) draft.rewind();
    if (kicks) this.#memory!.kicks = [...this.#memory!.kicks, ...kicks].slice(-REMEMBERED_KICKS);
    for (const change of changes) {
      const event = this.#applyMember(change, !!snapshot);
      if (event) events.push(event);
    }
    this.members.set(this.self, this.own.view);
    if (host !== this.host) events.push(new Event('hostchange'));
    this.host = host;

    // Listeners run only now, when the room is whole again.
    for (const { 0: user, 2: endpoints } of changes) if (endpoints) this.#reach(user, endpoints);
    events.push(new Event('change'));
    for (const event of events) if (!this.reason) this.room.dispatchEvent(event);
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
    clearTimeout(this.#retryTimer);
    this.#settings.onEnd();
    for (const endpoint of [...this.#endpoints.values()].flat()) {
      this.#settings.peers.remove(endpoint);
    }
    this.closed.resolve();
    this.room.dispatchEvent(new Event('close'));
  }

  /** Returns the event of a member who has come or gone. */
  #applyMember(change: MemberUpdate, isWhole: boolean): Event | undefined {
    // By index, since an array pattern makes an iterator, for each member at every tick.
    const { 0: user, 1: patch, 2: endpoints } = change;
    const before = this.members.get(user);
    const isPresent = endpoints?.length !== 0;
    if (isPresent) this.members.set(user, superseded(isWhole ? undefined : before, patch));
    else this.members.delete(user);
    if (isPresent !== Boolean(before)) return new UserEvent(before ? 'leave' : 'join', user);
  }

  #arrival(): Arrival {
    const { own, shared } = this;
    const { link, welcome } = this.#session;
    const data = this.#data;
    if (!this.#memory || !link.isRevised) return { props: own.view, shared: shared.view, data };
    const resume = { ...this.#memory, props: own.versions, shared: shared.versions };
    const arrival = { props: own.confirmed, shared: shared.confirmed, data, resume };
    const fits = !exceeds(encode([this.name, arrival]), 0.9 * welcome.limits.messageSize);
    // Without versions, what I bring only fills the gaps in what the server has.
    return fits ? arrival : { ...arrival, resume: { ...resume, props: [], shared: [], kicks: [] } };
  }

  #sync({ seatedAt, source }: RoomUpdate): void {
    this.#synced = true;
    // My first props came with the join, and sending them again could undo another tab's write.
    if (!this.#memory && this.#session.link.isRevised) this.own.take(0);
    this.#memory = { kicks: [], ...this.#memory, seatedAt, source };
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
    const { writes } = this.#settings;
    if (!this.#synced || link.reason || this.reason) return;
    for (const draft of [this.own, this.shared]) {
      const patch = draft.take(writes.count + 1);
      if (!patch) continue;
      writes.count++;
      link.post(WRITE, [this.name, writes.count, patch, draft === this.shared]);
    }
  }
}
