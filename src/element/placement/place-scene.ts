import { inWorker } from './in-worker.js';
import type { Place, Placement, Tenant } from './placement.js';

/**
 * Finds a thread for a scene. Nothing is handed over until a worker has proved able, so the main
 * thread can still take the same canvas and the messages that are waiting.
 */
export async function placeScene(placement: Placement, tenant: Tenant): Promise<Place> {
  const { thread, sandbox, createWorker } = placement;
  const mayUseWorker = createWorker ? !sandbox : thread !== 'main';
  let failure: unknown;
  try {
    if (mayUseWorker) return await inWorker(placement, tenant);
  } catch (error) {
    tenant.signal.throwIfAborted();
    failure = error;
  }
  const { fallBack } = await import('./fallback.js').catch((error) =>
    Promise.reject(failure ?? error),
  );
  return fallBack(placement, tenant, failure);
}
