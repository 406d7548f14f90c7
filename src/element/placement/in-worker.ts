import { WorkerCanvasError } from '../../shared/errors.js';
import { startWorker, startWorkerFromCode } from '../../shared/start-worker.js';
import type { Place, Placement, Tenant } from './placement.js';
import { WorkerHost, type WorkerStart } from './worker-host.js';

type WorkerTenant = Omit<Tenant, 'explain' | 'source' | 'loaded'>;

const unsupported = (name: string): WorkerCanvasError =>
  new WorkerCanvasError('unsupported', `This browser has no ${name} in workers.`);

/** Starts the runtime by its URL, which a strict policy needs, or else from its text. */
export async function inWorker(placement: Placement, tenant: WorkerTenant): Promise<Place> {
  const { files, createWorker, sandbox, classic } = placement;
  if (!HTMLCanvasElement.prototype.transferControlToOffscreen) throw unsupported('OffscreenCanvas');
  if (createWorker) return join(placement, tenant, { create: createWorker });

  const file = classic ? 'classic' : 'runtime';
  const url = files.urlOf(file);
  if (url) {
    const guessedUrl = files.hasText ? url : undefined;
    try {
      const create = (): Worker => startWorker(url, placement);
      return await join(placement, tenant, { create, kind: `${sandbox} ${url}`, guessedUrl });
    } catch (error) {
      if (!files.hasText || (error as WorkerCanvasError).code === 'unsupported') throw error;
    }
  }
  tenant.signal.throwIfAborted();
  const code = (await files.textOf(file))!;
  tenant.signal.throwIfAborted();
  const create = (): Worker => startWorkerFromCode(code, placement);
  const place = await join(placement, tenant, { create, kind: `${sandbox} ${file}` });
  files.preferText();
  return place;
}

async function join(
  { group, requires }: Placement,
  tenant: WorkerTenant,
  start: WorkerStart,
): Promise<Place> {
  let isPlaced = false;
  const onEnd = (reason: Error): void => {
    if (isPlaced) tenant.fail(reason);
  };
  const worker = WorkerHost.join(group, start, onEnd);
  tenant.signal.addEventListener('abort', () => worker.leave(onEnd, tenant.mayLinger()));

  try {
    await worker.up;
    const lacking = requires.length > 0 && (await worker.connection.call('lacks', [requires]));
    if (lacking) throw unsupported(`${lacking}`);
  } catch (error) {
    worker.leave(onEnd);
    throw error;
  }
  isPlaced = true;
  return {
    thread: 'worker',
    worker: { connection: worker.connection, leave: () => worker.leave(onEnd) },
    adopt(port, canvas, opening) {
      const transfer = [port, canvas.transferControlToOffscreen()];
      worker.connection.call('adopt', [...transfer, opening], { transfer }).catch(onEnd);
    },
  };
}
