// Shares the WebGL scenes that their group's worker has no room for among further workers.
import { annexes } from './annexes.js';
import { CONTEXTS_PER_WORKER } from './protocol.js';

/** Starts the element's scene again, and gives the signal of the new run. */
type Restart = () => AbortSignal;

/** How many scenes each further worker of each group holds. */
const occupancy = new Map<string, number>();
/** The elements that have been given a worker to themselves. */
const loners = new WeakSet<Element>();
let lastLoner = 0;

export const isAlone = (host: Element): boolean => loners.has(host);

function moveTo(annex: string, host: Element, restart: Restart): AbortSignal {
  const signal = restart();
  // The new run reads this in a microtask. A later one tries the group's own worker again.
  annexes.set(host, annex);
  signal.addEventListener('abort', () => annexes.delete(host));
  return signal;
}

export function moveAlone(host: Element, restart: Restart): void {
  const signal = moveTo(`\nalone ${++lastLoner}`, host, restart);
  loners.add(host);
  signal.addEventListener('abort', () => loners.delete(host));
}

/** Moves a scene to the group's first further worker that has room. */
export function spill(host: Element, group: string, restart: Restart): void {
  let number = 1;
  while (occupancy.get(`${number} ${group}`) === CONTEXTS_PER_WORKER) number++;
  const key = `${number} ${group}`;
  occupancy.set(key, (occupancy.get(key) ?? 0) + 1);
  moveTo(`\n${number}`, host, restart).addEventListener('abort', () => {
    const others = occupancy.get(key)! - 1;
    if (others > 0) occupancy.set(key, others);
    else occupancy.delete(key);
  });
}
