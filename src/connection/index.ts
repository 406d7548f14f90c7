export { Connection } from './connection.js';
export type { CallContext, CallOptions, ConnectionHooks, Methods, TopicListener } from './types.js';
export { WorkerCanvasError, type ErrorCode } from '../shared/errors.js';
export type { Frame } from './frames.js';
export { transfer, type Movable } from './transfer.js';
export { portTransport, type Port, type Transport } from './transport.js';
