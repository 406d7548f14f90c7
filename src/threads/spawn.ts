import type { CallOptions } from '../connection/index.js';
import { DEFINED } from './control.js';
import { packSource } from './source.js';
import { Thread, type SpawnOptions } from './thread.js';
import type {
  AnyMethods,
  MethodsOf,
  Source,
  SourceOptions,
  ThreadContext,
  ThreadFunction,
} from './types.js';

/** Starts a thread whose methods are a module's exports. Type it as `typeof import('./math.js')`. */
export function spawn<Module = AnyMethods>(
  module: string | URL | Blob,
  options?: SpawnOptions,
): Promise<Thread<MethodsOf<Module>>>;
/** Starts a thread with one method, `default`. The function loses its scope. */
export function spawn<Method extends ThreadFunction>(
  method: Method,
  options?: SpawnOptions,
): Promise<Thread<{ default: Method }>>;
/** Starts a thread with an object's functions as its methods, and the rest as its values. */
export function spawn<Members extends object>(
  members: Members & ThisType<Members & ThreadContext>,
  options?: SpawnOptions,
): Promise<Thread<MethodsOf<Members>>>;
export async function spawn(source: Source, options: SpawnOptions = {}): Promise<unknown> {
  return Thread.start(packSource(source, options), options);
}

export type RunOnceOptions = SourceOptions & CallOptions;

/** Runs a function, or a module's default export, in a thread that then ends, whatever happens. */
export function runOnce<Method extends ThreadFunction>(
  method: Method,
  args?: Readonly<Parameters<Method>>,
  options?: RunOnceOptions,
): Promise<Awaited<ReturnType<Method>>>;
export function runOnce<Result = unknown>(
  module: string | URL | Blob,
  args?: readonly unknown[],
  options?: RunOnceOptions,
): Promise<Result>;
export async function runOnce(
  source: Source,
  args?: readonly unknown[],
  options: RunOnceOptions = {},
): Promise<unknown> {
  // A crash rejects the call, so there is nothing more to report.
  const onError = (error: unknown): void => {
    if (error !== thread.reason) console.error(error);
  };
  const thread = await Thread.start(packSource(source, options), { ...options, onError });
  try {
    return await thread.call('default', args, options);
  } finally {
    thread.close();
  }
}

/**
 * Returns a thread's members with `this` typed, and also registers them, because bundlers drop the
 * exports of a worker's entry: `export default defineThread({ … })`.
 */
export function defineThread<Members extends object>(
  members: Members & ThisType<Members & ThreadContext>,
): Members {
  (globalThis as { [DEFINED]?: object[] })[DEFINED]?.push(members);
  return members;
}
