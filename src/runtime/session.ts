import { Endpoint } from '../connection/endpoint.js';
import { packError } from '../connection/packed-error.js';
import { WorkerCanvasError } from '../shared/errors.js';
import { Meter } from '../connection/meter.js';
import type { Movable } from '../connection/transfer.js';
import { portTransport } from '../connection/transport.js';
import { EventReceiver } from '../event-port/worker/receiver.js';
import { TargetAddedEvent } from '../event-port/worker/target-added-event.js';
import { CONNECT, type SceneSource, type ToElement, type ToScene } from '../protocol.js';
import { createScene } from './create-scene.js';
import { addElementFace, type CanvasStatus } from './element-face.js';
import { Exposed } from './exposed.js';
import { FrameLoop } from './frame-loop.js';
import { takeGlobals } from './globals.js';
import { LiveProps } from './live-props.js';
import { failToLoad, importUrl, loadSetup, sceneError, type importScene } from './load-scene.js';
import type { Scene } from './scene-types.js';
import { SceneState } from './state.js';
import { Surface } from './surface.js';
import { noted } from './uncaught.js';

/** The default export of a worker file that only some scenes need. */
export type Extension = (session: Session) => unknown;

/** Messages that make sense only to a scene that has been set up: its own methods, and these. */
const NEEDS_SCENE = /^(?!@)|^@(message|step|capture|connect)/;

/** One scene's life on this thread: joins the parts, and routes the element's messages to them. */
export class Session {
  declare readonly connection: Endpoint;
  declare readonly events: EventReceiver;
  declare readonly loop: FrameLoop;
  declare readonly surface: Surface;
  declare readonly props: LiveProps;
  declare readonly state: SceneState;
  declare readonly exposed: Exposed;
  declare readonly scene: Scene;
  readonly status: CanvasStatus = {};
  declare source: SceneSource;
  /** What the scene's relative URLs resolve against. */
  url = location.href;
  /** An extension may put its own in place. */
  declare importer: typeof importScene;

  #name = 'the scene';
  /** What arrived early, in order. Gone once the scene is set up. */
  #held?: (() => void)[] = [];
  /** Events that fire once the scene has had the chance to listen for them. */
  readonly #late: (() => void)[] = [];
  /** The page has a meter too, but Firefox and WebKit deliver a flood too slowly for it to tell. */
  readonly #meter = new Meter((error) => this.connection.close(error));
  #isPlain = false;

  constructor(port: MessagePort, canvas: OffscreenCanvas, importer: typeof importScene) {
    this.importer = importer;
    const { report } = this;
    const teardown = new AbortController();
    const connection = (this.connection = new Endpoint(portTransport(port), {
      schedule: (name, run) => this.#schedule(name, run),
      meter: this.#meter.credit,
      beforeReply: () => this.state.flush(),
      report,
    }));
    this.events = new EventReceiver(connection, {
      canvas,
      scale: () => {
        const { width, height } = this.surface.size;
        const { zoom = 1 } = this.status;
        return [canvas.width / width / zoom, canvas.height / height / zoom];
      },
      onStatus: (status) => {
        Object.assign(this.status, status);
        this.surface.settle();
      },
      onTargetAdded: (name) =>
        this.#whenSetUp(() =>
          this.scene.dispatchEvent(new TargetAddedEvent(name, this.events.target(name))),
        ),
      report,
    });
    this.loop = new FrameLoop(
      () => {
        this.surface.resize();
        this.events.flush();
      },
      report,
      this.events,
    );
    this.surface = new Surface(canvas, {
      loop: this.loop,
      listensForResize: () => this.events.hasListener('canvas', 'resize'),
      onContext: (lost) => this.tell('@context', [lost]),
    });
    this.props = new LiveProps('data-', report);
    this.state = new SceneState(connection);
    this.exposed = new Exposed(connection, report);
    this.scene = createScene(this, teardown.signal);
    addElementFace(connection, this.events, this.surface.size, this.status);
    connection.expose(this.#methods());
    void connection.closed.then(() => {
      this.loop.play(false);
      teardown.abort(connection.reason);
    });
  }

  /** State goes first, so that the page's listener sees what the scene saw. */
  tell<Name extends keyof ToElement>(
    name: Name,
    args: Parameters<ToElement[Name]>,
    transfer?: Movable[],
  ): void {
    this.state.flush();
    this.connection.post(name, args, transfer);
    this.#meter.count();
  }

  report = (error: unknown): void =>
    this.tell('@error', [
      packError(error instanceof WorkerCanvasError ? error : sceneError(error, this.#name)),
    ]);

  crash(error: unknown): void {
    this.report(error);
    this.exposed.rejectRunning(sceneError(error, this.#name));
  }

  #methods(): ToScene {
    const { scene, loop, surface } = this;
    return {
      '@load': (source) => this.#load(source),
      '@extend': (url) => this.#extend(url),
      '@violation': () => noted.violation,
      '@layout': (...layout) => surface.setLayout(layout),
      '@playback': (playing, maxFps, reducedMotion) => {
        Object.assign(scene, { reducedMotion });
        if (loop.play(playing, maxFps) && !this.#held)
          scene.dispatchEvent(new Event(playing ? 'resume' : 'pause'));
      },
      '@props': (strings, values) => {
        const changed = this.props.update(strings, values);
        if (changed.length > 0)
          scene.dispatchEvent(Object.assign(new Event('propschange'), { changed }));
      },
      '@message': (data, ports) => {
        for (const target of this.#isPlain ? [scene, self] : [scene])
          target.dispatchEvent(new MessageEvent('message', { data, ports }));
      },
      '@step': () => loop.step(),
      '@capture': (options) => surface.capture(options),
      [CONNECT]: (port) => this.exposed.serve(port),
    };
  }

  #schedule(name: string, run: () => void): void {
    if (name === '@events') return run();
    const needsScene = NEEDS_SCENE.test(name);
    // Props that follow a waiting call wait behind it.
    if (this.#held && (needsScene || (name === '@props' && this.#held.length > 0)))
      return void this.#held.push(run);
    if (needsScene) {
      this.surface.settle();
      this.events.flush();
    }
    run();
  }

  #whenSetUp(run: () => void): void {
    if (this.#held) this.#late.push(run);
    else run();
  }

  async #extend(url: string): Promise<void> {
    const module = await importUrl(url).catch((error) => failToLoad(error, url));
    await (module.default as Extension)(this);
  }

  async #load(source: SceneSource): Promise<void> {
    const { scene, loop } = this;
    const { url, code, baseURI, alone } = (this.source = source);
    this.url = url ?? this.url;
    const name = (this.#name = code === undefined ? this.url : 'the inline scene');
    Object.assign(scene, { baseURI });
    this.surface.settle();
    if (alone) takeGlobals(scene, loop, url);
    await Promise.all(source.extensions.map((extension) => this.#extend(extension)));

    const setup = await loadSetup(source, this.importer).catch((error) => failToLoad(error, name));
    if (this.connection.reason) return;
    if (setup) {
      try {
        await setup(scene);
      } catch (error) {
        throw sceneError(error, name);
      }
    } else if (alone) {
      this.#isPlain = true;
      dispatchEvent(new MessageEvent('message', { data: scene }));
    } else {
      throw new WorkerCanvasError(
        'unsupported',
        `${name} needs a worker of its own. To share a thread, give it a default export.`,
      );
    }
    if (this.connection.reason) return;

    const held = this.#held!;
    this.#held = undefined;
    for (const run of this.#late.splice(0)) run();
    loop.start();
    for (const run of held) run();
  }
}
