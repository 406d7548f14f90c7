import { reflect } from '../../dom/elements/attribute-views.js';
import { ON_ATTRIBUTE } from '../../dom/elements/element.js';
import { HTMLElement } from '../../dom/elements/html-element.js';
import { host, urlOf } from '../../dom/host.js';
import { defineHandlers } from '../../dom/tree/handlers.js';
import { below, isElement, isShown, ON_CONNECT, type Node } from '../../dom/tree/node.js';
import { canPlayType } from '../formats.js';
import { PLAYER_EVENTS, PLAYER_FIELDS, type PlayerStatus, type Reference } from '../protocol.js';
import { Player } from './player.js';
import { Remote } from './remote.js';
import { finite, REFER, type StandIn } from './stand-in.js';

/** Names a method that does what must come before the element fires an event. */
export const PREPARE = Symbol('prepare');
export const PLAYER = Symbol('player');

const CONSTANTS = {
  NETWORK_EMPTY: 0,
  NETWORK_IDLE: 1,
  NETWORK_LOADING: 2,
  NETWORK_NO_SOURCE: 3,
  HAVE_NOTHING: 0,
  HAVE_METADATA: 1,
  HAVE_CURRENT_DATA: 2,
  HAVE_FUTURE_DATA: 3,
  HAVE_ENOUGH_DATA: 4,
};
const READ_ONLY = ['paused', 'ended', 'seeking', 'duration', 'readyState', 'networkState', 'error'];
/** A browser's refusals that are no fault of the scene's. */
const ORDINARY_REFUSALS = new Set(['AbortError', 'NotAllowedError']);

function timeRanges(ranges: [start: number, end: number][]): object {
  return {
    length: ranges.length,
    start: (index: number) => ranges[index]![0],
    end: (index: number) => ranges[index]![1],
  };
}

function checked(name: string, given: unknown, like: unknown): unknown {
  if (typeof like === 'boolean') return Boolean(given);
  const value = finite(given, name);
  if (name === 'volume' && (value < 0 || value > 1))
    throw new DOMException(`A volume is from 0 to 1, and not ${value}.`, 'IndexSizeError');
  return value;
}

/** Media in the markup must not fire events before the scripts below it can listen. */
function parsed(): Promise<void> | undefined {
  const document = Reflect.get(self, 'document');
  if (document.readyState !== 'loading') return undefined;
  return new Promise((resolve) => document.addEventListener('DOMContentLoaded', () => resolve()));
}

/** Plays through a real element on the page. */
export class HTMLMediaElement extends HTMLElement implements StandIn {
  static {
    const { prototype } = this;
    Object.assign(this, CONSTANTS);
    Object.assign(prototype, CONSTANTS);
    defineHandlers(prototype, PLAYER_EVENTS);
    for (const name of READ_ONLY) {
      Object.defineProperty(prototype, name, {
        get(this: HTMLMediaElement) {
          return this[PLAYER].status[name as keyof PlayerStatus];
        },
      });
    }
    for (const [name, first] of Object.entries(PLAYER_FIELDS)) {
      Object.defineProperty(prototype, name, {
        configurable: true,
        get(this: HTMLMediaElement) {
          const player = this[PLAYER];
          return name === 'currentTime' ? player.currentTime : Reflect.get(player.fields, name);
        },
        set(this: HTMLMediaElement, given) {
          const value = checked(name, given, first);
          if (value === Reflect.get(this, name)) return;
          this.#loadIfDue();
          this[PLAYER].adjust({ [name]: value });
        },
      });
    }
    reflect(this, { url: 'src', text: 'preload', flag: 'autoplay controls loop playsInline' });
  }

  readonly [PLAYER]: Player;

  #urls: string[] = [];
  #isLoadDue = false;
  #mayAutoplay = true;

  constructor(tag: 'audio' | 'video', base?: object) {
    super(tag, base);
    this[PLAYER] = new Player(Remote.current, {
      tag,
      prepare: async (type, status) => {
        await this[PREPARE]?.(type, status);
        await parsed();
      },
      fire: (type) => this.#fire(type),
    });
  }

  [PREPARE]?(type: string, status: PlayerStatus): Promise<void> | void;

  get crossOrigin(): string | null {
    return this.getAttribute('crossorigin');
  }

  set crossOrigin(value: string | null) {
    if (value == null) this.removeAttribute('crossorigin');
    else this.setAttribute('crossorigin', value);
  }

  get currentSrc(): string {
    return this.#urls[this[PLAYER].status.candidate] ?? '';
  }

  get buffered(): object {
    return timeRanges(this[PLAYER].status.buffered);
  }

  get seekable(): object {
    const { duration } = this[PLAYER].status;
    return timeRanges(duration > 0 ? [[0, duration]] : []);
  }

  canPlayType(type: string): string {
    return canPlayType(`${type}`, host.page.playable);
  }

  load(): void {
    this.#isLoadDue = true;
    // Code often sets `crossOrigin` after `src`. An object URL, though, may be revoked at once.
    if (this.getAttribute('src')?.startsWith('blob:')) this.#loadIfDue();
    else queueMicrotask(() => this.#loadIfDue());
  }

  play(): Promise<void> {
    this.#loadIfDue();
    this.#mayAutoplay = false;
    const isBackground = this.hasAttribute('loop') || this.hasAttribute('autoplay');
    if (this.#urls.length === 0)
      return Promise.reject(new DOMException('The element has no source.', 'NotSupportedError'));
    const played: Promise<void> = this[PLAYER].play(isBackground).catch((error) => {
      // Most code ignores this promise, and only a real failure should then count as uncaught.
      if (ORDINARY_REFUSALS.has(error.name)) played.catch(() => {});
      throw error;
    });
    return played;
  }

  pause(): void {
    this.#loadIfDue();
    this.#mayAutoplay = false;
    this[PLAYER].pause();
  }

  override insertBefore<Added extends Node>(node: Added, next?: Node | null): Added {
    super.insertBefore(node, next);
    if (this.#urls.length === 0 && this.#sources().length > 0) this.load();
    return node;
  }

  override [ON_ATTRIBUTE](name: string): void {
    const isSet = this.hasAttribute(name);
    if (name === 'src' && isSet) this.load();
    if (name === 'loop') this[PLAYER].adjust({ loop: isSet });
    if (name === 'muted' && this.#urls.length === 0) this[PLAYER].adjust({ muted: isSet });
    if (name === 'controls' && isShown(this)) void this.#show();
  }

  override [ON_CONNECT](): void {
    void this.#show();
  }

  [REFER](): Reference {
    this.#loadIfDue();
    this[PLAYER].pin();
    return { id: this[PLAYER].id };
  }

  /** In a page scene, what the user sees and works is the very element that plays. */
  async #show(): Promise<void> {
    if (this.localName === 'audio' && !this.hasAttribute('controls')) return;
    const place = await host.placeOf?.(this);
    if (place !== undefined) this[PLAYER].remote.send(['show', this[REFER]().id, place]);
  }

  #sources(): HTMLElement[] {
    return below<HTMLElement>(this).filter(({ localName }) => localName === 'source');
  }

  #loadIfDue(): void {
    if (!this.#isLoadDue) return;
    const mayPlay = (source: HTMLElement): boolean =>
      !source.getAttribute('type') || !!this.canPlayType(source.getAttribute('type')!);
    const holders = this.hasAttribute('src') ? [this] : this.#sources().filter(mayPlay);
    const hadSource = this.#urls.length > 0;
    this.#isLoadDue = false;
    this.#mayAutoplay = true;
    this.#urls = holders
      .map((holder) => holder.getAttribute('src') ?? '')
      .map((src) => src && urlOf(src));
    if (this.#urls.length === 0 && !hadSource) return;
    const preload = this.hasAttribute('autoplay')
      ? 'auto'
      : (this.getAttribute('preload') ?? 'auto');
    this[PLAYER].load({ candidates: this.#urls, crossOrigin: this.crossOrigin, preload });
  }

  #fire(type: string): void {
    // What a template or a parsed document holds must stay silent.
    const isLive = isShown(this) || isElement(this.getRootNode());
    if (type === 'canplay' && this.#mayAutoplay && this.hasAttribute('autoplay') && isLive)
      void this.play();
    const isFromSources = type === 'error' && !this.hasAttribute('src');
    if (isFromSources) this.#sources().at(-1)?.dispatchEvent(new Event(type));
    this.dispatchEvent(new Event(type));
  }
}

export class HTMLAudioElement extends HTMLMediaElement {
  constructor() {
    super('audio');
  }
}

/** `new Audio()`. */
export function Audio(src?: string): HTMLAudioElement {
  const audio = new HTMLAudioElement();
  audio.setAttribute('preload', 'auto');
  if (src !== undefined) audio.setAttribute('src', src);
  return audio;
}
Audio.prototype = HTMLAudioElement.prototype;
