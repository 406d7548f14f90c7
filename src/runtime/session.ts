import { Channel, channelOf, type Link, type SceneChannel } from '../connection/channel.js';
import { Endpoint } from '../connection/endpoint.js';
import { Meter } from '../connection/meter.js';
import { packError } from '../connection/packed-error.js';
import { portTransport } from '../connection/transport.js';
import { Listeners } from '../event-port/worker/listeners.js';
import { EventReceiver } from '../event-port/worker/receiver.js';
import { TargetAddedEvent } from '../event-port/worker/target-added-event.js';
import type { SceneContext, SceneFeature, SceneHalf } from '../features/scene-half.js';
import { SCENE_FEATURES } from '../features/scene-registry.js';
import { RUN, type Importer, type RunProtocol, type SceneSource } from '../run-protocol.js';
import { WorkerCanvasError } from '../shared/errors.js';
import { finalUrlOf } from '../shared/final-url.js';
import { defineGetters } from '../shared/getters.js';
import { isWorker } from '../shared/scope.js';
import type { WorkerFile } from '../worker-files.js';
import { FrameLoop } from './frame-loop.js';
import { greetPlainScript, takeGlobals } from './globals.js';
import { pointAtScene, sceneError } from './load-scene.js';
import { SceneLoader, type Handover } from './scene-loader.js';
import type { Scene } from './scene-types.js';
import { Surface } from './surface.js';
import { Turns } from './turns.js';
import { findViolation } from './violations.js';

/** One scene's life on this thread: it starts the features' scene halves, then loads the scene. */
export class Session {
  readonly #teardown = new AbortController();
  readonly #connection: Endpoint;
  readonly #link: Link;
  readonly #channel: SceneChannel<RunProtocol>;
  readonly #events: EventReceiver;
  readonly #loop: FrameLoop;
  readonly #surface: Surface;
  readonly #turns: Turns;
  /** The entities' half is lazy, but their list is there from the start. */
  readonly #scene = Object.assign(new EventTarget(), { entities: [] }) as unknown as Scene;
  readonly #halves: SceneHalf[] = [];
  readonly #extensions = new Map<WorkerFile, Promise<void>>();
  readonly #source: SceneSource;
  readonly #runtimeUrl?: string;
  readonly #loader: SceneLoader;

  constructor(handover: Handover, importer: Importer) {
    const { port, canvas, source, files } = handover;
    const { report } = this;
    // The page has a meter too, but Firefox and WebKit deliver a flood too slowly for it to tell.
    const meter = new Meter((error) => this.#connection.close(error));
    this.#source = source;
    this.#runtimeUrl = files.runtime;
    this.#connection = new Endpoint(portTransport(port), {
      // What is on no channel is a call to one of the scene's methods.
      schedule: (name, run) => (channelOf(name) ? run() : this.#turns.wait(run)),
      meter: () => meter.credit(),
      beforeReply: () => this.#flush(),
      report,
    });
    this.#link = this.#meteredLink(meter);
    this.#channel = new Channel(this.#link, RUN);
    this.#loader = new SceneLoader(handover, this.#channel, importer);
    this.#events = this.#receiveEvents(canvas);
    this.#loop = new FrameLoop(() => this.#beforeFrame(), report, this.#events);
    this.#surface = new Surface(canvas, this.#loop, {
      listensForResize: () => this.#events.hasListener('canvas', 'resize'),
      loadKeeper: () => this.#extendIfAble('contexts'),
    });
    this.#turns = new Turns(() => {
      this.#surface.settle();
      this.#loop.catchUp();
      this.#loop.renewGrace();
      this.#events.flush();
    });

    // With these, what a listener throws is laid at this scene's door, on any thread.
    new Listeners(this.#scene, () => {}, report, ['message']);
    Object.assign(this.#scene, { signal: this.signal, baseURI: source.baseURI });
    for (const [name, feature] of Object.entries(SCENE_FEATURES))
      this.#start(name, feature as SceneFeature);
    if (!source.isRehearsal) this.#settleIn();

    this.#channel.handle({
      extend: (name) => this.#extend(name),
      load: () => this.#load().catch((error) => Promise.reject(this.#pointAtScene(error))),
      findViolation: () => findViolation(source),
    });
    void this.#connection.closed.then(() => {
      this.#loop.stop();
      this.#teardown.abort(this.#connection.reason);
    });
  }

  /** Aborts when the scene ends. */
  get signal(): AbortSignal {
    return this.#teardown.signal;
  }

  /** The URL that the scene was asked for by. */
  get url(): string {
    return this.#source.url ?? location.href;
  }

  /** What errors call the scene. */
  get #name(): string {
    return this.#source.code === undefined ? this.url : 'the inline scene';
  }

  get #hasWorkerToItself(): boolean {
    return isWorker() && !this.#source.isGrouped;
  }

  report = (error: unknown): void => {
    const failure = error instanceof WorkerCanvasError ? error : sceneError(error, this.#name);
    this.#channel.post('error', [packError(this.#pointAtScene(failure))]);
  };

  reportUncaught(error: unknown): void {
    this.report(error);
    for (const half of this.#halves) half.onUncaught?.(sceneError(error, this.#name));
  }

  /** The connection as features see it. State goes first, so that the page sees what the scene saw. */
  #meteredLink(meter: Meter): Link {
    const connection = this.#connection;
    return {
      expose: (methods) => connection.expose(methods),
      call: (...call) => connection.call(...call),
      post: (...post) => {
        this.#flush();
        connection.post(...post);
        meter.count();
      },
    };
  }

  #receiveEvents(canvas: OffscreenCanvas): EventReceiver {
    return new EventReceiver(this.#connection, {
      canvas,
      measure: () => ({ box: this.#surface.size, buffer: canvas }),
      onStatus: () => this.#surface.settle(),
      onTargetAdded: (name) =>
        this.#turns.announce(() =>
          this.#scene.dispatchEvent(new TargetAddedEvent(name, this.#events.target(name))),
        ),
      report: this.report,
    });
  }

  #beforeFrame(): void {
    this.#surface.applyLayout();
    this.#events.flush();
  }

  #flush(): void {
    for (const half of this.#halves) half.flush?.();
  }

  #start(name: string, feature: SceneFeature): SceneHalf | undefined {
    const context = defineGetters<unknown>(
      {
        channel: new Channel(this.#link, name),
        link: this.#link,
        source: this.#source,
        scene: this.#scene,
        signal: this.signal,
        loop: this.#loop,
        surface: this.#surface,
        events: this.#events,
        turns: this.#turns,
        report: this.report,
        replaceImporter: (importer) => (this.#loader.importer = importer),
        importFile: (file) => this.#loader.importFile(file),
        extend: (file) => this.#extend(file),
      } satisfies Omit<SceneContext, 'url'>,
      { url: () => finalUrlOf(this.#source) ?? this.url },
    );
    const half = feature(context as SceneContext);
    if (!half) return undefined;
    this.#halves.push(half);
    Object.assign(this.#scene, half.members);
    return half;
  }

  #extend(name: WorkerFile): Promise<void> {
    const extension =
      this.#extensions.get(name) ??
      this.#loader.importFile(name).then(async (module) => {
        if (this.#connection.reason) return;
        this.#surface.settle();
        await this.#start(name, (module as { default: SceneFeature }).default)?.ready;
      });
    this.#extensions.set(name, extension);
    return extension;
  }

  /** For a half that a scene can do without, as on a site that hosts only `runtime.js`. */
  #extendIfAble(name: WorkerFile): Promise<void> {
    const extension = this.#extend(name).catch(() => {});
    this.#extensions.set(name, extension);
    return extension;
  }

  /** A scene gets the thread's globals, or else the halves that let it share them. */
  #settleIn(): void {
    if (this.#hasWorkerToItself) takeGlobals(this.#scene, this.#loop, this.#source);
    else this.#surface.sendForKeeper();
    if (this.#source.isGrouped) void this.#extendIfAble('group-urls');
  }

  #pointAtScene(failure: Error): Error {
    pointAtScene(failure, this.#runtimeUrl);
    for (const half of this.#halves) half.beforeReport?.(failure);
    return failure;
  }

  async #load(): Promise<void> {
    const name = this.#name;
    this.#surface.settle();
    await Promise.all(this.#extensions.values());
    const setup = await this.#loader.findSetup(name);
    if (this.#connection.reason) return;

    if (setup) {
      try {
        await setup(this.#scene);
      } catch (error) {
        throw sceneError(error, name);
      }
    } else if (this.#hasWorkerToItself) {
      greetPlainScript(this.#scene);
    } else {
      throw new WorkerCanvasError(
        'unsupported',
        `${name} needs a worker of its own. To share a thread, give it a default export.`,
      );
    }
    if (!this.#connection.reason) this.#turns.open(() => this.#loop.start());
  }
}
