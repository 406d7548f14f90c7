/** Defines properties that are read afresh each time. As a page's globals can, they can be replaced. */
export function defineLive(target: object, reads: Record<string, () => unknown>): void {
  for (const [name, get] of Object.entries(reads)) {
    const set = function (this: object, value: unknown): void {
      Object.defineProperty(this, name, { value, writable: true, configurable: true });
    };
    Object.defineProperty(target, name, { get, set, configurable: true });
  }
}
