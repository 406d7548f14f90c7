import { Run } from '../run.js';
import type { SourceHost } from '../source.js';
import type { Placement } from './placement.js';

const ignore = (): void => {};

/**
 * Starts and ends a scene that does nothing, for an element that is on no page. Most of a first
 * start goes on compiling the library's code, which a spare worker can get done ahead.
 */
export async function rehearse(
  like: SourceHost,
  placement: Placement,
  signal: AbortSignal,
): Promise<void> {
  const host = new (like.constructor as new () => SourceHost)();
  const canvas = host.ownerDocument.createElement('canvas');
  const source = { baseURI: host.baseURI, isGrouped: false, isRehearsal: true };
  const run = new Run(host, { onSettled: ignore, report: ignore });
  const end = (): void => run.cancel('The rehearsal is over.');

  signal.addEventListener('abort', end, { signal: run.signal });
  await run.start({ canvas, setCssState: ignore, restart: () => signal }, () => [
    source,
    placement,
  ]);
  end();
}
