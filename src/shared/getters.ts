/** Defines a read-only property for each of `reads`, which is called with the object that is asked. */
export function defineGetters<Self>(
  object: object,
  reads: Record<string, (self: Self) => unknown>,
): object {
  for (const [name, read] of Object.entries(reads)) {
    Object.defineProperty(object, name, {
      enumerable: true,
      configurable: true,
      get() {
        return read(this);
      },
    });
  }
  return object;
}
