/** Where `defineScene` leaves set-ups for the runtime. A scene has its own copy of that function. */
export function definedScenes(): [setup: unknown, stack?: string][] {
  const scope = globalThis as Record<symbol, never[]>;
  return (scope[Symbol.for('worker-canvas.scenes')] ??= []);
}
