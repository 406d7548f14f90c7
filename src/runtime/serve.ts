import { Endpoint } from '../connection/endpoint.js';
import { WorkerCanvasError } from '../shared/errors.js';
import { portTransport } from '../connection/transport.js';
import type { Methods } from '../connection/types.js';
import { firstLacking, type Drawable } from '../shared/contexts.js';
import { acceptPort } from '../event-port/handshake.js';
import { GREETING, type Importer, type Opening, type ToWorker } from '../run-protocol.js';
import { isWorker } from '../shared/scope.js';
import { importScene } from './load-scene.js';
import { Session } from './session.js';
import { watchUncaught } from './uncaught.js';
import { watchViolations } from './violations.js';

const sessions = new Set<Session>();
/** Trying a context again could cost one of the worker's scenes its own. */
const lacking: Record<string, Promise<string | undefined>> = {};

/** @internal The page calls this itself to run a scene on the main thread. */
export function adopt(
  port: MessagePort,
  canvas: OffscreenCanvas,
  opening: Opening,
  importer = importScene,
): void {
  const session = new Session({ ...opening, port, canvas }, importer);
  sessions.add(session);
  session.signal.addEventListener('abort', () => sessions.delete(session));
}

/** In a worker, answers the page and runs the scenes that it hands over. */
export function serveScenes(importer?: Importer, moreMethods?: Methods): void {
  if (!isWorker()) return;
  // V8's ten frames may all be the runtime's, and leave out the scene's.
  Object.assign(Error, { stackTraceLimit: 50 });
  watchUncaught(sessions);
  watchViolations();
  // Bound now, since a scene that has the worker to itself gets another `postMessage`.
  const channel = {
    postMessage: postMessage.bind(self),
    addEventListener: addEventListener.bind(self),
  };
  acceptPort(channel, GREETING, undefined, (port) => {
    const page = new Endpoint(portTransport(port));
    page.expose({
      ...moreMethods,
      lacks: (contexts) =>
        (lacking[`${contexts}`] ??= firstLacking(
          contexts,
          () => new OffscreenCanvas(1, 1) as Drawable,
        )),
      adopt: (scenePort, canvas, opening) => adopt(scenePort, canvas, opening, importer),
    } satisfies ToWorker);
    // A worker that closes itself tells no one, and calls to it would wait for ever.
    self.close = () =>
      page.close(
        new WorkerCanvasError(
          'closed',
          'The scene closed its worker. Call reload() to start it again.',
        ),
      );
  });
}
