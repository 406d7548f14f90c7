import type { Link } from '../../connection/channel.js';
import type { Opening, SceneSource } from '../../run-protocol.js';
import type { WorkerCanvasError } from '../../shared/errors.js';
import type { LibraryFiles } from '../library-files.js';

export type Thread = 'worker' | 'main';

/** Where a scene may run. */
export interface Placement {
  files: LibraryFiles;
  createWorker?: () => Worker;
  /** Scenes with the same key share a worker. Empty for a worker of its own. */
  group: string;
  sandbox: boolean;
  domShim: boolean;
  /** Whether its worker must be able to run classic scripts. */
  classic?: boolean;
  thread: Thread | 'auto';
  requires: string[];
}

/** What an element is to run, and where. */
export type Description = [SceneSource, Placement];

/** The run that is being placed. */
export interface Tenant {
  source: SceneSource;
  signal: AbortSignal;
  /** Aborts once the scene has loaded, or never will. */
  loaded: AbortSignal;
  /** Its worker has ended. */
  fail(reason: Error): void;
  /** Asked once it has ended: whether its worker may stay for a moment. */
  mayLinger(): boolean;
  /** Adds the cause and the fix to a failure to start. */
  explain(error: WorkerCanvasError): Promise<WorkerCanvasError>;
}

/** A thread that is ready for a scene. */
export interface Place {
  thread: Thread;
  /** Absent on the main thread. */
  worker?: { connection: Link; leave(): void };
  /** Starts the scene's side of `port`, drawing on `canvas`. */
  adopt(port: MessagePort, canvas: HTMLCanvasElement, opening: Opening): void;
}
