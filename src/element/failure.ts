import { describe, WorkerCanvasError } from '../shared/errors.js';
import { fire } from '../shared/fire.js';

/** Checks the code too, since a scene can forge an error's name. */
export function asFailure(error: unknown): WorkerCanvasError {
  return error instanceof WorkerCanvasError && typeof error.code === 'string'
    ? error
    : new WorkerCanvasError('scene-error', describe(error), error);
}

/** Fires `error` on the element, and logs the error unless a listener prevents that. */
export function announceFailure(host: EventTarget, error: WorkerCanvasError): void {
  const event = new ErrorEvent('error', { error, message: error.message, cancelable: true });
  if (fire(host, event)) console.error(error);
}

export function missingChunk(error: unknown): never {
  throw new WorkerCanvasError('load-failed', `Part of the library did not load. ${error}`, error);
}
