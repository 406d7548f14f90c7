// All that makes a sound lives on the page. The worker holds stand-ins, and sends commands by id.
import type { Analysis, NodeType, ParamMethod } from './nodes.js';

export type Id = number;

/** One of the page's objects, or one of its parameters, among the values of a command. */
export interface Reference {
  id: Id;
  param?: string;
}

/** A buffer's sound. */
export interface Samples {
  sampleRate: number;
  channels: Float32Array<ArrayBuffer>[];
}

export interface ContextOptions {
  sampleRate: number;
  latencyHint?: number | 'interactive' | 'balanced' | 'playback';
  /** Only an offline context has these. */
  length?: number;
  numberOfChannels?: number;
}

export interface ContextStatus {
  state: string;
  currentTime: number;
  baseLatency: number;
  outputLatency: number;
  /** The page's `performance.now()` when this was read. */
  readAt: number;
}

/** The properties of a media element that a scene can set, with their first values. */
export const PLAYER_FIELDS = {
  volume: 1,
  muted: false,
  loop: false,
  playbackRate: 1,
  defaultPlaybackRate: 1,
  preservesPitch: true,
  currentTime: 0,
};

export type PlayerFields = typeof PLAYER_FIELDS;

export const PLAYER_EVENTS = [
  ...['loadstart', 'progress', 'suspend', 'abort', 'error', 'emptied', 'stalled'],
  ...['loadedmetadata', 'loadeddata', 'canplay', 'canplaythrough', 'durationchange', 'resize'],
  ...['play', 'playing', 'waiting', 'pause', 'ended', 'seeking', 'seeked', 'timeupdate'],
  ...['ratechange', 'volumechange'],
];

export interface PlayerSource {
  /** What to try, in order. A sandboxed scene must fetch its own files, and give blobs. */
  candidates: (string | Blob)[];
  crossOrigin: string | null;
  preload: string;
}

export interface PlayerStatus extends Pick<PlayerFields, 'volume' | 'muted' | 'currentTime'> {
  playbackRate: number;
  paused: boolean;
  ended: boolean;
  seeking: boolean;
  duration: number;
  readyState: number;
  networkState: number;
  buffered: [start: number, end: number][];
  videoWidth: number;
  videoHeight: number;
  /** The position of the candidate that is in use. */
  candidate: number;
  error: { code: number; message: string } | null;
  /** How many of the scene's orders the element had obeyed, which tells whether this is out of date. */
  orders: number;
}

/** What a page scene adds to the element's canvas, for the `show` command. */
export interface PlayerStage<Player> {
  showPlayer?(place: number, player: Player): void;
}

/** What needs no answer. Those that are given in one turn travel together, and run in order. */
export type Commands = {
  open(id: Id, options: ContextOptions): void;
  create(id: Id, context: Id, type: NodeType, options: Record<string, unknown>): void;
  /** Makes a buffer, or replaces its sound. */
  fill(id: Id, samples: Samples): void;
  set(id: Id, field: string, value: unknown): void;
  call(id: Id, method: string, args: unknown[]): void;
  /** `held` is the value at the time of a `cancelAndHoldAtTime`, for a browser that lacks it. */
  automate(param: Reference, method: ParamMethod | 'value', args: unknown[], held?: number): void;
  /** Joins `port` to that of a worklet's node. */
  bridge(id: Id, port: MessagePort): void;
  /** The worker has let go of its stand-in. */
  release(id: Id): void;

  openPlayer(id: Id, tag: 'audio' | 'video'): void;
  load(id: Id, source: PlayerSource): void;
  adjust(id: Id, fields: Partial<PlayerFields>): void;
  pause(id: Id): void;
  /** Puts a player in a page scene's frame, in the place of the element that has this id there. */
  show(id: Id, place: number): void;
  closePlayer(id: Id): void;
};

export type Command = {
  [Name in keyof Commands]: [Name, ...Parameters<Commands[Name]>];
}[keyof Commands];

export const MAX_COMMANDS = 2000;

export type AudioProtocol = {
  toPage: {
    run(commands: Command[]): void;
    /** `resume` answers once there is sound, which may take a press. */
    change(context: Id, change: 'resume' | 'suspend' | 'close'): Promise<void>;
    /** Each of these keeps its result as the buffer `id`, and answers with a copy. */
    decode(id: Id, context: Id, file: ArrayBuffer): Promise<Samples>;
    render(id: Id, context: Id): Promise<Samples>;
    addModule(context: Id, module: string | Blob): Promise<void>;
    analyse(id: Id, analysis: Analysis): Uint8Array | Float32Array;
    /** If the browser wants a press first, this fails, and with `retry` the first press plays it. */
    play(id: Id, retry: boolean): Promise<void>;
  };
  toScene: {
    status(context: Id, status: ContextStatus): void;
    ended(source: Id): void;
    played(player: Id, type: string, status: PlayerStatus): void;
  };
};
