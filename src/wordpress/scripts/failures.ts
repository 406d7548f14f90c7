/** Tells `show` why a scene inside `container` has failed, until `signal` aborts. */
export function watchFailures(
  container: EventTarget,
  show: (message: string) => void,
  signal?: AbortSignal,
): void {
  const hear = (event: Event): void => {
    const { target, error } = event as ErrorEvent;
    if ((target as Element).localName === 'worker-canvas') show(error.message);
  };
  // The element's own events do not bubble.
  container.addEventListener('error', hear, { capture: true, signal });
}
