// Keeps one worker ready while any lazy element is waiting. Loaded only on pages that have one.
import { hasScene, placementOf, type SourceHost } from '../source.js';
import { inWorker } from './in-worker.js';
import type { Placement } from './placement.js';
import { rehearse } from './rehearse.js';
import { SPARE } from './worker-host.js';

interface Wish {
  host: SourceHost;
  isWaiting(): boolean;
}

/** Milliseconds after the page's load that stand in for idleness, where a browser cannot tell. */
const SETTLING = 200;

const wishes = new Set<Wish>();
/** Set from when a spare is planned until it is taken or let go. */
let keeping: AbortController | undefined;

/** Asks for a spare worker until `signal` aborts. */
export function keepSpare(wish: Wish, signal: AbortSignal): void {
  if (signal.aborted) return;
  wishes.add(wish);
  signal.addEventListener('abort', () => {
    wishes.delete(wish);
    if (wishes.size === 0) letGo();
    else plan();
  });
  plan();
}

function letGo(): void {
  keeping?.abort();
  keeping = undefined;
}

function plan(): void {
  if (keeping || wishes.size === 0) return;
  keeping = new AbortController();
  const { signal } = keeping;
  whenIdle(() => {
    // A worker that cannot start is reported when a scene needs it.
    if (!signal.aborted) start(signal).catch(() => {});
  });
}

function whenIdle(work: () => void): void {
  if (document.readyState !== 'complete') addEventListener('load', () => whenIdle(work));
  else if (typeof requestIdleCallback === 'function') requestIdleCallback(work);
  else setTimeout(work, SETTLING);
}

/** A worker that the user builds runs the scene's own code, which must wait until it is wanted. */
const canUseSpare = ({ host, isWaiting }: Wish): boolean =>
  isWaiting() && hasScene(host) && !host.createWorker && host.thread !== 'main';

async function start(signal: AbortSignal): Promise<void> {
  const host = [...wishes].find(canUseSpare)?.host;
  if (!host) return letGo();
  const placement: Placement = {
    ...placementOf(host),
    group: SPARE,
    thread: 'worker',
    requires: [],
  };
  await inWorker(placement, {
    signal,
    fail() {
      letGo();
      plan();
    },
    mayLinger: () => false,
  });
  if (!signal.aborted) await rehearse(host, placement, signal);
}
