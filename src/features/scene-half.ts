// What the runtime gives the scene half of a feature, and what it asks of one.
import type { Link, Protocol, SceneChannel } from '../connection/channel.js';
import type { EventReceiver } from '../event-port/worker/receiver.js';
import type { Importer, SceneSource } from '../run-protocol.js';
import type { FrameLoop } from '../runtime/frame-loop.js';
import type { Scene, SceneMembers } from '../runtime/scene-types.js';
import type { Surface } from '../runtime/surface.js';
import type { Turns } from '../runtime/turns.js';
import type { WorkerFile } from '../worker-files.js';

export interface SceneContext<Of extends Protocol = Protocol> {
  /** Whatever is posted on it arrives after the state that was set before. */
  channel: SceneChannel<Of>;
  /** The whole connection, for a feature that carries another protocol. */
  link: Link;
  scene: Scene;
  /** Aborts when the scene is replaced or removed. */
  signal: AbortSignal;
  loop: FrameLoop;
  surface: Surface;
  events: EventReceiver;
  turns: Turns;
  /** What the element loads. */
  source: SceneSource;
  /** What the scene's relative URLs resolve against. */
  readonly url: string;
  /** Fires `error` on the element. The scene goes on. */
  report(error: unknown): void;
  /** Has the scene's module loaded in another way. */
  replaceImporter(importer: Importer): void;
  /** Imports one of the library's worker files, once for the thread. */
  importFile(name: WorkerFile): Promise<object>;
  /** Starts the lazy scene half of another feature, once for the scene. */
  extend(name: WorkerFile): Promise<void>;
}

export interface SceneHalf {
  /** For a lazy half: the scene's code runs once this has resolved. */
  ready?: Promise<unknown>;
  /** What the feature adds to the `Scene`. */
  members?: Partial<SceneMembers>;
  /** Sends what is waiting, ahead of any other message or reply to the page. */
  flush?(): void;
  /** May amend an error that is on its way to the page. */
  beforeReport?(error: Error): void;
  /** The scene's code threw where nothing could catch it. */
  onUncaught?(error: Error): void;
}

/** The default export of a feature's `scene.ts`. It is called once for each scene. */
export type SceneFeature<Of extends Protocol = Protocol> = (
  context: SceneContext<Of>,
) => SceneHalf | void;
