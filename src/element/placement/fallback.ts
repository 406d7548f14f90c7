// Loaded only for a scene that has no worker. Decides between the main thread and an error.
import { describe, WorkerCanvasError, type ErrorCode } from '../../shared/errors.js';
import { onMainThread } from './main-thread.js';
import type { Place, Placement, Tenant } from './placement.js';

const FIXES: Partial<Record<ErrorCode, string>> = {
  unsupported: 'The main thread is used only with src, thread="auto" and no sandbox.',
  timeout: "Import 'worker-canvas-element/runtime' first in it.",
};

function workerFailure(thrown: unknown, { createWorker }: Placement): WorkerCanvasError {
  if (thrown instanceof WorkerCanvasError) {
    const fix = FIXES[thrown.code];
    return fix ? new WorkerCanvasError(thrown.code, `${thrown.message} ${fix}`) : thrown;
  }
  const what = createWorker ? 'createWorker gave no worker' : 'The worker did not start';
  return new WorkerCanvasError('load-failed', `${what}. ${describe(thrown)}`, thrown);
}

/** `thrown` is why no worker could serve, if one was tried. */
export function fallBack(placement: Placement, tenant: Tenant, thrown: unknown): Promise<Place> {
  const { thread, sandbox, createWorker } = placement;
  if (sandbox && (createWorker || thread === 'main')) {
    throw new WorkerCanvasError(
      'bad-attribute',
      'sandbox cannot confine createWorker or thread="main". Remove one of them.',
    );
  }
  if (thread === 'main' && !createWorker) return onMainThread(placement, tenant);
  const failure = workerFailure(thrown, placement);
  if (thread === 'worker' || sandbox || createWorker) throw failure;
  return onMainThread(placement, tenant, failure);
}
