export type { CallOptions } from '../connection/types.js';
export type { SceneProgressEvent } from '../features/messages/events.js';
export type { StateChangeEvent } from '../features/state/events.js';
export { WorkerCanvasError, type ErrorCode } from '../shared/errors.js';
export type { SceneErrorEvent, WorkerCanvasEventMap } from './events.js';
export type { ReadyState } from './ready-state.js';
export { WorkerCanvasElement } from './worker-canvas.js';
export { WorkerEntityElement } from './worker-entity.js';
