import { WorkerCanvasError } from '../shared/errors.js';
import { startWorker } from '../shared/start-worker.js';
import type { Run } from './run.js';
import { WorkerHost } from './worker-host.js';

/** Where a scene may run. */
export interface Placement {
  runtimeUrl: string;
  createWorker?: () => Worker;
  /** Scenes with the same key share a worker. Empty for a worker of its own. */
  group: string;
  sandbox: boolean;
  thread: 'auto' | 'worker' | 'main';
  requires: string[];
}

/** Starts a scene's side of `port`, drawing on `canvas`. */
export type Adopt = (port: MessagePort, canvas: HTMLCanvasElement) => void;

/**
 * Finds a thread for a scene. Nothing is handed over until a worker has proved able, so the main
 * thread can still take the same canvas and the messages that are waiting.
 */
export async function placeScene(
  run: Run,
  placement: Placement,
): Promise<['worker' | 'main', Adopt]> {
  const { thread, sandbox, createWorker } = placement;
  let failure: unknown;
  if (createWorker ? !sandbox : thread !== 'main') {
    try {
      return ['worker', await inWorker(run, placement)];
    } catch (error) {
      run.signal.throwIfAborted();
      failure = error;
    }
  }
  const { fallBack } = await import('./fallback.js').catch((error) =>
    Promise.reject(failure ?? error),
  );
  return ['main', await fallBack(run, placement, failure)];
}

async function inWorker(
  run: Run,
  { runtimeUrl, createWorker, group, sandbox, requires }: Placement,
): Promise<Adopt> {
  if (!HTMLCanvasElement.prototype.transferControlToOffscreen) throw unsupported('OffscreenCanvas');
  const onFailure = (reason: Error): unknown => run.thread === 'worker' && run.close(reason);
  const create = createWorker ?? (() => startWorker(runtimeUrl, { sandbox }));
  const host = WorkerHost.join(group, create, onFailure);
  // A scene that has failed may be flooding the page, and gets no time to clean up.
  run.signal.addEventListener('abort', () => host.leave(onFailure, run.loaded && !run.failed));

  try {
    await host.up;
    const lacking = requires[0] && (await host.connection.call('lacks', [requires]));
    if (lacking) throw unsupported(`${lacking}`);
  } catch (error) {
    host.leave(onFailure);
    throw error;
  }
  return (port, element) => {
    const transfer = [port, element.transferControlToOffscreen()];
    host.connection.call('adopt', transfer, { transfer }).catch(onFailure);
  };
}

const unsupported = (name: string): WorkerCanvasError =>
  new WorkerCanvasError('unsupported', `This browser has no ${name} in workers.`);
