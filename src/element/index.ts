export type { CallOptions } from '../connection/types.js';
export { WorkerCanvasError, type ErrorCode } from '../shared/errors.js';
export type {
  SceneErrorEvent,
  SceneProgressEvent,
  StateChangeEvent,
  WorkerCanvasEventMap,
} from './events.js';
export type { ReadyState } from './scene-controller.js';
export { WorkerCanvasElement } from './worker-canvas.js';
export { WorkerEntityElement } from './worker-entity.js';
