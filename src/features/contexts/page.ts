// Loaded when a scene first lacks a WebGL context. Gets it one, or says why that cannot be done.
import { WorkerCanvasError } from '../../shared/errors.js';
import { inOwnWindow } from '../../shared/own-window.js';
import type { Host, PageContext } from '../page-half.js';
import { annexes } from './annexes.js';
import type { ContextsProtocol, Loss } from './protocol.js';
import { isAlone, moveAlone, spill } from './spill.js';

/** Milliseconds in which scenes that load together take their contexts. */
const SETTLING = 300;
/** Milliseconds in which a browser restores a context, if it is going to. */
const PATIENCE = 3000;

const ON_MAIN_THREAD =
  'It keeps about 16 on the main thread. Show fewer WebGL scenes at once, or run them in workers.';
const IN_WORKER =
  'It keeps about 4 in a worker, and none after the GPU has failed. Have the scene make fewer, or call reload().';

/** Each gets one try while it stays in view, or scenes would take each other's contexts for ever. */
const tried = new WeakSet<Element>();

/** An element that runs out of view counts as in view. */
function watchView(host: Host, signal: AbortSignal, onChange: (isInView: boolean) => void): void {
  inOwnWindow(host, signal, (view, stay) => {
    const observer = new view.IntersectionObserver((entries) =>
      onChange(entries.at(-1)!.isIntersecting || (host.isConnected && host.offscreen === 'run')),
    );
    observer.observe(host);
    stay.addEventListener('abort', () => observer.disconnect());
  });
}

function noteTry(host: Host): void {
  const watching = new AbortController();
  tried.add(host);
  watchView(host, watching.signal, (isInView) => {
    if (isInView) return;
    tried.delete(host);
    watching.abort();
  });
}

export default function contexts(context: PageContext<ContextsProtocol>): void {
  const { host, source, channel, signal, report, restart } = context;
  const canMove = source.isGrouped && !isAlone(host);
  let recovery: AbortController | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function after(delay: number, step: () => void): void {
    clearTimeout(timer);
    timer = setTimeout(step, delay);
  }

  function stopRecovery(): void {
    clearTimeout(timer);
    recovery?.abort();
  }

  function giveUp({ isInWorker }: Loss): void {
    const advice = isInWorker ? IN_WORKER : ON_MAIN_THREAD;
    report(new WorkerCanvasError('limit', `The browser took the scene's WebGL context. ${advice}`));
  }

  function recover(loss: Loss): void {
    if (canMove && loss.isInWorker && loss.isEviction) return moveAlone(host, restart);
    if (tried.has(host)) return giveUp(loss);
    noteTry(host);
    if (!loss.canRebuild) return void restart();
    channel.post('restore', []);
    after(PATIENCE, () => giveUp(loss));
  }

  /** A context is wanted only in view, so that a long page needs no more than it shows at once. */
  function recoverInView(loss: Loss): void {
    let delay = loss.isEviction ? SETTLING : PATIENCE;
    stopRecovery();
    if (signal.aborted) return;
    recovery = new AbortController();
    watchView(host, recovery.signal, (isInView) => {
      if (isInView) after(delay, () => recover(loss));
      else clearTimeout(timer);
      delay = 0;
    });
  }

  function leaveCrowd(): void {
    if (signal.aborted || !canMove) return;
    if (annexes.has(host)) moveAlone(host, restart);
    else spill(host, host.workerGroup, restart);
  }

  signal.addEventListener('abort', stopRecovery);
  channel.handle({ crowded: leaveCrowd, lost: recoverInView, regained: stopRecovery });
}
