import { Gate } from '../../../shared/gate.js';
import {
  PLAYER_FIELDS,
  type Command,
  type PlayerFields,
  type PlayerSource,
  type PlayerStatus,
} from '../protocol.js';
import { nextId, type Remote } from './remote.js';

/**
 * Games make an `Audio` for each shot, and a browser allows a page only so many. Past this number,
 * the one that has been idle longest leaves the page until it is next played.
 */
const MAX_IDLE = 32;
/** What a player that has come back to the page has already told its element. */
const LOAD_EVENTS = new Set([
  ...['loadstart', 'progress', 'suspend', 'durationchange', 'resize'],
  ...['loadedmetadata', 'loadeddata', 'canplay', 'canplaythrough'],
]);

const EMPTY: PlayerStatus = {
  ...PLAYER_FIELDS,
  paused: true,
  ended: false,
  seeking: false,
  duration: Number.NaN,
  readyState: 0,
  networkState: 0,
  buffered: [],
  videoWidth: 0,
  videoHeight: 0,
  candidate: 0,
  error: null,
  orders: 0,
};

/** What a player needs of its element. */
export interface PlayerOwner {
  readonly tag: 'audio' | 'video';
  /** Does what must come before the element fires an event of this type. */
  prepare(type: string, status: PlayerStatus): Promise<void> | undefined;
  fire(type: string): void;
}

/** Oldest first. */
const idle = new Set<Player>();

/** The page will not fetch for a sandboxed scene, and an object URL may be revoked before it does. */
const mustFetch = (url: string): boolean => origin === 'null' || url.startsWith('blob:');

async function fetchCandidate(url: string): Promise<string | Blob> {
  if (!mustFetch(url)) return url;
  const response = await fetch(url).catch(() => undefined);
  return response?.ok ? response.blob().catch(() => '') : '';
}

/** The worker's side of a media element on the page. It answers from what it last heard or ordered. */
export class Player {
  readonly id = nextId();
  readonly remote: Remote;
  status = EMPTY;
  fields = { ...PLAYER_FIELDS };

  readonly #owner: PlayerOwner;
  readonly #outgoing = new Gate();
  #incoming: Promise<void> = Promise.resolve();
  #source?: PlayerSource;
  #orders = 0;
  /** The number of the order to load. What the page says before obeying it is of an older source. */
  #loadOrder = 0;
  #isOpen = false;
  #isBack = false;
  #isPinned = false;
  #hasLoaded = false;
  #timeSetAt = 0;

  constructor(remote: Remote, owner: PlayerOwner) {
    this.remote = remote;
    this.#owner = owner;
  }

  get currentTime(): number {
    const { paused, seeking, readyState, duration } = this.status;
    const { currentTime, playbackRate, loop } = this.fields;
    if (paused || seeking || readyState < 3) return currentTime;
    const time = currentTime + ((performance.now() - this.#timeSetAt) / 1000) * playbackRate;
    return loop && duration > 0 ? time % duration : Math.min(time, duration);
  }

  /** Keeps the page's element for good, since a graph or a document has a use for it. */
  pin(): void {
    this.#isPinned = true;
    this.#open();
  }

  load(source: PlayerSource & { candidates: string[] }): void {
    this.#source = undefined;
    this.#open();
    this.#isBack = this.#hasLoaded = false;
    this.#source = source;
    this.status = { ...EMPTY, networkState: 2 };
    const { defaultPlaybackRate } = this.fields;
    this.fields = { ...this.fields, currentTime: 0, playbackRate: defaultPlaybackRate };
    this.#sendSource(source);
  }

  adjust(fields: Partial<PlayerFields>): void {
    this.#setTime(this.currentTime);
    Object.assign(this.fields, fields);
    if ('currentTime' in fields && this.status.readyState > 0) {
      this.status = { ...this.status, ended: false, seeking: true };
      this.#open();
    }
    if (this.#isOpen) this.#order(['adjust', this.id, fields]);
  }

  play(retry: boolean): Promise<void> {
    this.#open();
    this.#setTime(this.status.ended ? 0 : this.currentTime);
    this.status = { ...this.status, paused: false, ended: false };
    this.#orders++;
    return new Promise<void>((resolve) =>
      this.#outgoing.pass(() => resolve(this.remote.call('play', [this.id, retry]))),
    ).finally(() => this.#incoming);
  }

  pause(): void {
    this.#setTime(this.currentTime);
    this.status = { ...this.status, paused: true };
    if (this.#isOpen) this.#order(['pause', this.id]);
  }

  #setTime(time: number): void {
    this.fields.currentTime = time;
    this.#timeSetAt = performance.now();
  }

  #order(command: Command): void {
    this.#orders++;
    this.#outgoing.pass(() => this.remote.send(command));
  }

  #sendSource(source: PlayerSource): void {
    const urls = source.candidates.filter((candidate) => typeof candidate === 'string');
    if (urls.some(mustFetch)) {
      const release = this.#outgoing.hold();
      const fetched = source.candidates.map((one) =>
        typeof one === 'string' ? fetchCandidate(one) : one,
      );
      void Promise.all(fetched).then((candidates) => {
        source.candidates = candidates;
        release();
      });
    }
    this.#order(['load', this.id, source]);
    this.#loadOrder = this.#orders;
  }

  #open(): void {
    idle.delete(this);
    if (this.#isOpen) return;
    const { id, remote } = this;
    this.#isOpen = true;
    this.#orders = this.#loadOrder = 0;
    remote.players.set(id, (type, status) => {
      this.#incoming = this.#incoming.then(() => this.#receive(type, status));
    });
    remote.send(['openPlayer', id, this.#owner.tag]);
    this.#isBack = !!this.#source;
    if (this.#source) this.#sendSource(this.#source);
    const currentTime = this.status.ended ? 0 : this.fields.currentTime;
    this.#order(['adjust', id, { ...this.fields, currentTime }]);
  }

  #close(): void {
    idle.delete(this);
    this.#isOpen = false;
    this.remote.players.delete(this.id);
    this.remote.send(['closePlayer', this.id]);
  }

  async #receive(type: string, status: PlayerStatus): Promise<void> {
    await this.#owner.prepare(type, status);
    if (status.orders < this.#loadOrder || !this.#isOpen) return;
    if (this.#isBack && LOAD_EVENTS.has(type)) return;
    if (status.orders === this.#orders) this.#take(status);
    else this.status = { ...status, ...this.#expected() };
    this.#noteIdleness();
    if (type) this.#owner.fire(type);
  }

  /** What orders that are still on their way will bring about. */
  #expected(): Partial<PlayerStatus> {
    const { paused, ended, seeking } = this.status;
    return { paused, ended, seeking };
  }

  #take(status: PlayerStatus): void {
    const { volume, muted, playbackRate } = status;
    this.status = status;
    Object.assign(this.fields, { volume, muted, playbackRate });
    this.#setTime(status.currentTime);
  }

  #noteIdleness(): void {
    const { paused, ended, error, readyState } = this.status;
    // Browsers lower `readyState` again at the end of a sound.
    this.#hasLoaded ||= readyState === 4;
    const isIdle = !this.#isPinned && (error || ((paused || ended) && this.#hasLoaded));
    if (isIdle) idle.add(this);
    else idle.delete(this);
    // The wait lets the events that are on their way arrive.
    if (idle.size > MAX_IDLE) setTimeout(Player.#closeOldest, 100);
  }

  static #closeOldest(): void {
    for (const player of idle) if (idle.size > MAX_IDLE) player.#close();
  }
}
