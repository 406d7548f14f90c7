/** An `ArrayBuffer`, `MessagePort`, `ImageBitmap` or the like. Typed loosely to suit Node too. */
export type Movable = object;

// A scene's copy of the library and the runtime's copy must see the same marks.
const marks = ((globalThis as Record<symbol, unknown>)[Symbol.for('worker-canvas.transfer')] ??=
  new WeakMap()) as WeakMap<object, Movable[]>;

/**
 * Marks an argument, a result or published data so that `movables` are moved, not copied, the
 * next time that it is sent. Without a list, the value itself moves, or a typed array's buffer.
 */
export function transfer<T extends object>(value: T, movables: Movable[] = [value]): T {
  marks.set(value, movables);
  return value;
}

/** Everything to move with `values`, once each. Takes the marks off. */
export function takeMovables(
  values: readonly unknown[],
  listed: readonly Movable[] = [],
): Movable[] {
  const movables = [...listed];
  for (const value of values as object[]) {
    const marked = typeof value === 'object' && marks.get(value);
    if (!marked) continue;
    movables.push(...marked);
    marks.delete(value);
  }
  if (movables.length === 0) return movables;
  return [...new Set(movables.map((item) => (ArrayBuffer.isView(item) ? item.buffer : item)))];
}

type Ports = InstanceType<typeof MessagePort>[];

/** The arguments of `postMessage` as those of a post: the data with its `ports`, and what to move. */
export function packMessage(
  data: unknown,
  options?: Movable[] | { transfer?: Movable[] },
): [args: [data: unknown, ports: Ports], movables?: Movable[]] {
  const movables = Array.isArray(options) ? options : options?.transfer;
  return [[data, movables?.filter((item) => item instanceof MessagePort) ?? []], movables];
}
