// The messages between element and runtime. A scene's connection also carries the event port's
// messages and calls to the scene's own methods, so the names here start with `@`.
import type { PackedError } from './connection/packed-error.js';
import { WorkerCanvasError } from './shared/errors.js';

/** Marks the greeting by which page and worker find each other. */
export const GREETING = 'workerCanvas';

/** Calling this with a `MessagePort` serves the scene's methods on that port too. */
export const CONNECT = '@connect';

const MAX_STATE_KEYS = 10_000;

/** The scene checks so that `setState` can throw, and the page because it trusts no scene. */
export function checkStateKeys(count: number): void {
  if (count <= MAX_STATE_KEYS) return;
  throw new WorkerCanvasError(
    'limit',
    `State has at most ${MAX_STATE_KEYS} keys. Nest the values under one.`,
  );
}

/** Where `defineScene` leaves set-ups for the runtime. A scene has its own copy of that function. */
export const definedScenes = (): [setup: unknown, stack?: string][] =>
  ((globalThis as Record<symbol, never[]>)[Symbol.for('worker-canvas.scenes')] ??= []);

export interface SceneSource {
  /** The module, or for an inline scene the page's base. Absent in a worker that the user built. */
  url?: string;
  /** The text of an inline scene. */
  code?: string;
  baseURI: string;
  /** Whether the scene has its thread to itself, so that globals may be bent to suit it. */
  alone: boolean;
  /** Worker files to run before the scene loads. Each one's default export is an `Extension`. */
  extensions: string[];
  /** The JSON of the page's import maps, in order. */
  importMaps: string[];
  /** The worker file that the import map's loader needs only if it meets a cycle. */
  cycleUrl: string;
}

/** CSS pixels, the buffer's pixels, and the ratio between them. */
export type Layout = [
  width: number,
  height: number,
  bufferWidth: number,
  bufferHeight: number,
  pixelRatio: number,
];

export type Violation = Pick<
  SecurityPolicyViolationEvent,
  'effectiveDirective' | 'blockedURI' | 'disposition'
>;

/** What the page asks of a worker as a whole. */
export type ToWorker = {
  /** The first of these contexts that the worker cannot give. */
  lacks(contexts: string[]): Promise<string | undefined>;
  /** Runs a scene on `port`. */
  adopt(port: MessagePort, canvas: OffscreenCanvas): void;
};

export type ToScene = {
  /** Answers once the first frame is drawn. */
  '@load'(source: SceneSource): Promise<void>;
  /** Runs a worker file whose default export is an `Extension`. */
  '@extend'(url: string): Promise<void>;
  /** The worker's last breach of its policy since the scene began to load. */
  '@violation'(): Violation | undefined;
  '@layout'(...layout: Layout): void;
  '@playback'(playing: boolean, maxFps: number, reducedMotion: boolean): void;
  /** `values` is left out when only the `data-*` strings have changed. */
  '@props'(strings: Record<string, string>, values?: object): void;
  '@message'(data: unknown, ports: MessagePort[]): void;
  '@step'(): void;
  '@capture'(options?: ImageEncodeOptions): Promise<Blob>;
  [CONNECT](port: MessagePort): void;
};

/** What a scene tells the element. None of it is trusted. */
export type ToElement = {
  '@state'(changes: [key: string, value: unknown][]): void;
  '@emit'(type: string, detail: unknown): void;
  '@message'(data: unknown, ports: MessagePort[]): void;
  '@progress'(value: number): void;
  '@context'(lost: boolean): void;
  '@error'(error: PackedError): void;
};

/** What a scene asks of the page, through the event port's `@ask`. The page may refuse. */
export type PageRequests = {
  style(cursor: string, touchAction: string): void;
  focus(on: boolean): void;
  capture(pointerId: number, on: boolean): void;
  lock(on: boolean, options?: object): Promise<void>;
  fullscreen(on: boolean): Promise<void>;
  /** From now on, send the gamepads as the status of the target `GAMEPADS`. */
  gamepads(): void;
  textInput(on: boolean): void;
};

export const GAMEPADS = '@gamepads';

/** A gamepad, as the page last read it. */
export interface SceneGamepad {
  readonly index: number;
  readonly id: string;
  readonly mapping: string;
  /** Once false, the axes and buttons are at rest. */
  readonly connected: boolean;
  readonly axes: readonly number[];
  readonly buttons: readonly Readonly<{ pressed: boolean; touched: boolean; value: number }>[];
}

/** One batch of changes to the entities. Each has a key of its own, and 0 is the element. */
export interface EntityChanges {
  /** Every attribute of each entity that is new or was edited. */
  attributes: [key: number, ...namesAndValues: string[]][];
  /** Where each entity that is new or was moved now stands. `previous` is 0 for a first child. */
  places: [key: number, parent: number, previous: number][];
  removed: number[];
}

export type EntityMessages = {
  /** To the scene. */
  '@entities'(changes: EntityChanges): void;
  /** To the element. */
  '@entity-emit'(key: number, type: string, detail: unknown): void;
};
