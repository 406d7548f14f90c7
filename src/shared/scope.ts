/** False on a page, where the runtime also runs when no worker can serve. */
export const isWorker = (): boolean => 'DedicatedWorkerGlobalScope' in globalThis;
