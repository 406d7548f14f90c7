export { transfer, WorkerCanvasError } from '../connection/index.js';
export type { LoopOptions } from './loops.js';
export { pipe, type Pipe, type PipeOptions } from './pipe.js';
export {
  pool,
  type MapOptions,
  type Pool,
  type PoolCallOptions,
  type PoolOptions,
  type TaskOptions,
} from './pool.js';
export { defineThread, runOnce, spawn, type RunOnceOptions } from './spawn.js';
export type { SpawnOptions, Thread } from './thread.js';
export type { SourceOptions, ThreadContext } from './types.js';
