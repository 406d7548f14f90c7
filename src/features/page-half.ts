// What the element gives the page half of a feature, and what it asks of one.
import type { Link, PageChannel, Protocol } from '../connection/channel.js';
import type { SceneSource } from '../run-protocol.js';

/** The element, as far as features know it: a node, and the values of its attributes. */
export interface Host extends HTMLElement {
  readonly width: number | undefined;
  readonly height: number | undefined;
  readonly maxPixelRatio: number | undefined;
  readonly maxFps: number | undefined;
  readonly paused: boolean;
  readonly offscreen: 'pause' | 'run';
  readonly prevent: string;
  readonly workerGroup: string;
  readonly sandbox: boolean;
  readonly domShim: boolean;
  /** Whether something has changed that the next `update` will bring. */
  readonly isUpdatePending: boolean;
  requestUpdate(): void;
  reload(): Promise<void>;
}

/** How far the page trusts a scene. What a scene sends is checked in any case. */
export interface Trust {
  readonly sandboxed: boolean;
  /** Whether the scene may now take the focus, the pointer or the screen. */
  mayTakeOver(): boolean;
}

/** What is known of a run before it starts. */
export interface EarlyContext<Of extends Protocol> {
  host: Host;
  channel: PageChannel<Of>;
  /** Aborts when the run ends, for whatever reason. */
  signal: AbortSignal;
  /** Tells the page of an error that does not end the run. */
  report(error: unknown): void;
}

export interface PageContext<Of extends Protocol> extends EarlyContext<Of> {
  canvas: HTMLCanvasElement;
  source: SceneSource;
  trust: Trust;
  /** The whole connection, for a feature that carries another protocol. */
  link: Link;
  /** Ends the run with an error. */
  fail(error: unknown): void;
  /** Runs every half's `resized`. */
  announceResize(): void;
  /** Starts the scene again, keeping `ready` and what is waiting for it. Returns the new run's signal. */
  restart(): AbortSignal;
  /** Turns the element's `:state(name)` on or off. */
  setCssState(name: string, on: boolean): void;
}

export interface PageHalf {
  /** The scene loads once this has resolved. */
  ready?: Promise<unknown>;
  /** The element's attributes, properties or children have changed. */
  update?(): void;
  /** Sends what is waiting, ahead of a call or a message from the page. */
  flush?(): void;
  /** The scene has been told of a new size. */
  resized?(): void;
  /** The scene has been replaced or removed. One that has failed keeps what it showed until then. */
  discard?(): void;
}

/** The default export of a feature's `page.ts`. It is called once for each run. */
export type PageFeature<Of extends Protocol> = (context: PageContext<Of>) => PageHalf | void;
