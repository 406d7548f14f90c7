import { WorkerCanvasError } from '../shared/errors.js';
import { listenerTime } from '../shared/fire.js';
import { TokenBucket } from '../shared/token-bucket.js';

/** In milliseconds: a fifth of the page's time. */
const ALLOWANCE = { burst: 2000, perSecond: 200 };
/** What a small message takes. Their number has a limit of its own. */
const FREE_TIME = 0.05;
/** One long wait may be a breakpoint, or the computer asleep, so no message counts for more. */
const MAX_CHARGE = 250;

/**
 * Times the reading of a sandboxed scene's messages, since a few large ones can do the harm of many
 * small. The time of the page's own listeners is left out.
 */
export function limitTime(
  isSandboxed: () => boolean,
  onExcess: (error: WorkerCanvasError) => void,
): (read: (event: Event) => void) => (event: Event) => void {
  const allowance = new TokenBucket(ALLOWANCE);
  const now = (): number => performance.now() - listenerTime;
  return (read) => (event) => {
    if (!isSandboxed()) return read(event);
    const began = now();
    read(event);
    if (allowance.take(Math.min(now() - began, MAX_CHARGE) - FREE_TIME)) return;
    const message = 'The scene was stopped for too many large messages. Send fewer, or smaller.';
    onExcess(new WorkerCanvasError('limit', message));
  };
}
