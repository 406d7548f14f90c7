// The little of Node that threads use. It is reached through `process`, with no import, so that
// a browser's bundler finds nothing to resolve.

export interface Emitter {
  on<Value>(type: string, listener: (value: Value) => void): void;
  once<Value>(type: string, listener: (value: Value) => void): void;
}

interface NodeWorker extends Emitter {
  postMessage(message: unknown, transfer: object[]): void;
  terminate(): unknown;
}

interface Builtins {
  'node:worker_threads': { Worker: new (url: URL) => NodeWorker; parentPort: Emitter | null };
  'node:url': { pathToFileURL(path: string): URL };
  'node:fs': { existsSync(path: URL): boolean };
  'node:os': { availableParallelism(): number };
}

interface Process extends Emitter {
  getBuiltinModule<Id extends keyof Builtins>(id: Id): Builtins[Id];
}

const { process, location } = globalThis as { process?: Process; location?: unknown };

/** Node's `process`, unless this is a browser. Electron's windows have both, and count as one. */
export const node =
  process?.getBuiltinModule && !(location && 'Worker' in globalThis) ? process : undefined;
