interface Zones {
  Zone?: { root?: { run<Result>(work: () => Result): Result } };
}

/**
 * Under zone.js, Angular checks a whole app after each listener, observer and timer that was set up
 * in its zone. What `work` sets up is outside it. An app's own listeners still run in theirs.
 */
export function outsideZone<Result>(work: () => Result): Result {
  const root = (globalThis as Zones).Zone?.root;
  return root ? root.run(work) : work();
}
