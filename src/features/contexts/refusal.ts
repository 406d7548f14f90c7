import { WorkerCanvasError } from '../../shared/errors.js';

/**
 * An error that stops a scene which has ended, or is about to be moved. It is marked so that, left
 * uncaught, it is not laid at the door of the other scenes in the worker.
 */
export const refusal = (message: string): WorkerCanvasError =>
  Object.assign(new WorkerCanvasError('limit', message), { isNoFault: true });
