interface Suspect {
  readonly url: string;
  report(error: unknown): void;
  reportUncaught(error: unknown): void;
}

/** Errors that the worker met while it had no scene to tell. */
export const unclaimedErrors: unknown[] = [];

/** Gives each uncaught error to the scene whose module it names, or to all if it names none. */
export function watchUncaught(scenes: Set<Suspect>): void {
  function suspects(event: Event, error: unknown, file = ''): Iterable<Suspect> {
    event.preventDefault();
    if ((error as { isNoFault?: boolean } | undefined)?.isNoFault) return [];
    if (scenes.size === 0 && unclaimedErrors.length === 0) unclaimedErrors.push(error);
    const trace = `${file} ${(error as Error | undefined)?.stack}`;
    const named = [...scenes].filter(({ url }) => trace.includes(url));
    return named.length > 0 ? named : scenes;
  }

  addEventListener('error', (event) => {
    const error = event.error ?? event.message;
    // The runtime reports a syntax error itself, to learn where it is.
    if (error.isBeingLocated) return;
    for (const scene of suspects(event, error, event.filename)) scene.reportUncaught(error);
  });
  addEventListener('unhandledrejection', (event) => {
    for (const scene of suspects(event, event.reason)) scene.report(event.reason);
  });
}
