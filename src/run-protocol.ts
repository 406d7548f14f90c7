// How an element and the runtime begin and end a scene. Each feature has a protocol of its own.
import type { PackedError } from './connection/packed-error.js';
import type { Violation } from './shared/policy.js';
import type { WorkerFile } from './worker-files.js';

/** Marks the greeting by which page and worker find each other. */
export const GREETING = 'workerCanvas';

/** What the page asks of a worker as a whole. */
export type ToWorker = {
  /** The first of these contexts that the worker cannot give. */
  lacks(contexts: string[]): Promise<string | undefined>;
  /** Runs a scene on `port`. */
  adopt(port: MessagePort, canvas: OffscreenCanvas, opening: Opening): void;
};

/** What the runtime must know to begin a scene. It comes with the canvas. */
export interface Opening {
  source: SceneSource;
  files: FileUrls;
  /** Whether the scene's module may run before `load`, since it needs no lazy half to be in place. */
  importsAtOnce?: boolean;
}

export interface SceneSource {
  /** The module, or for an inline scene the page's base. Absent in a worker that the user built. */
  url?: string;
  /** The text of an inline scene. */
  code?: string;
  /** Whether `url` is an HTML page. */
  isPage?: boolean;
  baseURI: string;
  /** Whether other scenes may join its worker, so that globals must not be bent to suit it. */
  isGrouped: boolean;
  /** Whether its modules are fetched with cookies on any origin. */
  withCredentials?: boolean;
  /** Where the redirects of `url` have led, once the runtime knows. */
  finalUrl?: string;
  /** Set by the runtime, on finding that the scene is a classic script. */
  isClassic?: boolean;
  /** Whether there is no scene at all, and a spare worker only warms its code. */
  isRehearsal?: boolean;
}

export interface SceneModule {
  default?: unknown;
}

export type Importer = (source: SceneSource) => Promise<SceneModule>;

/** The URLs of those worker files that are worth trying. */
export type FileUrls = Partial<Record<WorkerFile, string>>;

/** Names the run's own channel. */
export const RUN = 'run';

export type RunProtocol = {
  toScene: {
    /** Starts a feature's lazy scene half. */
    extend(name: WorkerFile): Promise<void>;
    /** Answers once the first frame is drawn. It waits for the halves that are on their way. */
    load(): Promise<void>;
    /** How the worker's policy has stopped the scene from loading, if it has. */
    findViolation(): Promise<Violation | undefined>;
  };
  toPage: {
    error(error: PackedError): void;
    /** Logs on the page, where a developer looks. */
    warn(text: string): void;
    /** Asks for a classic worker, which finds all that it needs to go on in `parcel`. */
    moveToClassic(parcel: MessagePort): void;
    /** The text of a worker file whose URL did not serve, if the page has it. */
    readFile(name: WorkerFile): Promise<string | undefined>;
  };
};
