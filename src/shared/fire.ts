/** The milliseconds that listeners have spent on events from `fire`. That time is the page's own. */
export let listenerTime = 0;

/** Dispatches an event on a scene's behalf. */
export function fire(target: EventTarget, event: Event): boolean {
  const offset = listenerTime - performance.now();
  const isAllowed = target.dispatchEvent(event);
  listenerTime = offset + performance.now();
  return isAllowed;
}
