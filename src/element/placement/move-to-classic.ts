// Loaded for a scene that turns out to be a classic script, which a module worker cannot run.
import { WorkerCanvasError } from '../../shared/errors.js';
import { inWorker } from './in-worker.js';
import type { Place, Placement, Tenant } from './placement.js';

/** A sandboxed scene could ask again and again. */
const moved = new WeakSet<Tenant>();

/** The first worker has put the canvas and the scene's connection in `parcel`. */
export default async function moveToClassic(
  parcel: MessagePort,
  placed: Promise<Place>,
  placement: Placement,
  tenant: Tenant,
): Promise<void> {
  const first = (await placed).worker;
  if (moved.has(tenant) || placement.group || !first) return;
  moved.add(tenant);
  tenant.signal.throwIfAborted();
  const { worker } = await inWorker({ ...placement, classic: true }, tenant).catch((error) => {
    const file = placement.files.urlOf('classic') ?? 'a blob:';
    const message = `The scene is a classic script, and no worker for it could be started from ${file}. ${error.message}`;
    throw new WorkerCanvasError('load-failed', message, error);
  });
  await worker!.connection.call('resume', [parcel], { transfer: [parcel] });
  first.leave();
}
