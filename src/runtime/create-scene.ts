import { describe, WorkerCanvasError } from '../shared/errors.js';
import { packMessage } from '../connection/transfer.js';
import { Listeners } from '../event-port/worker/listeners.js';
import { withGamepads } from './gamepads.js';
import type { Scene, SceneCanvas, SceneMembers } from './scene-types.js';
import type { Session } from './session.js';

/** The object that a scene is handed. Its functions work when taken off it. */
export function createScene(session: Session, signal: AbortSignal): Scene {
  const { events, props, state } = session;
  const scene = new EventTarget();
  // So that what a listener throws is laid at this scene's door, on any thread.
  new Listeners(scene, () => {}, session.report, ['message']);

  return Object.assign(withGamepads(scene, events), {
    canvas: events.target('canvas') as SceneCanvas,
    size: session.surface.size,
    props: props.props,
    state: state.values,
    entities: [],
    signal,
    baseURI: '',
    reducedMotion: false,
    declareProps: props.declare,
    setState: state.set,
    expose: session.exposed.add,
    onFrame: session.loop.onFrame,
    emit: (type, detail) => session.tell('@emit', [type, detail]),
    progress: (value) => session.tell('@progress', [value]),
    postMessage: (data, transfer) => session.tell('@message', ...packMessage(data, transfer)),
    target: ((name: string) => events.target(name)) as SceneMembers['target'],
    prevent: (rule) => events.prevent(rule),
    textInput: (on) => events.ask('textInput', on),
    async loadFont(family, path, descriptors) {
      const url = new URL(path, session.url);
      try {
        // Given a URL that fails, WebKit's `load()` never settles in a worker.
        const bytes = await (await fetch(url)).arrayBuffer();
        const font = await new FontFace(family, bytes, descriptors).load();
        // On the main thread, fonts belong to the document.
        (self.fonts ?? (self as unknown as { document: typeof self }).document.fonts).add(font);
        return font;
      } catch (error) {
        throw new WorkerCanvasError(
          'load-failed',
          `Could not load ${url}: ${describe(error)} Check its URL and CORS.`,
          error,
        );
      }
    },
  } satisfies Omit<SceneMembers, 'gamepads'>) as Scene;
}
