// Compiled, never run.
import { gpu } from 'worker-canvas-element/gpu';
import { defineThread, pipe, pool, runOnce, spawn } from 'worker-canvas-element/threads';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(same: Same<Actual, Expected>): void;
};

interface MathModule {
  add(a: number, b: number): number;
  label(n: number): Promise<string>;
  PI: number;
}

const thread = await spawn<MathModule>('./math.js');
typeOf(await thread.call('add', [1, 2])).is<number>(true);
typeOf(await thread.call('label', [1], { timeout: 5 })).is<string>(true);
thread.subscribe('label', (text) => typeOf(text).is<string>(true));
// @ts-expect-error -- a value is not a method
thread.call('PI');
// @ts-expect-error -- the wrong argument
thread.call('add', [1, '2']);
// @ts-expect-error -- no arguments
thread.loop('add');

typeOf(await (await spawn((n: number) => [n])).run(1)).is<number[]>(true);
typeOf(await runOnce((text: string) => text.length, ['a'])).is<number>(true);
await (await spawn('./untyped.js')).call('anything', [1]);

export const members = defineThread({
  total: 0,
  count(): number {
    this.signal.throwIfAborted();
    return this.total++;
  },
});
const counter = await spawn<{ default: typeof members }>('./counter.js');
typeOf(await counter.call('count')).is<number>(true);
typeOf(
  await (
    await spawn({
      total: 0,
      read() {
        return this.total;
      },
    })
  ).call('read'),
).is<number>(true);

const workers = await pool<MathModule>('./math.js');
typeOf(await workers.map('label', [1, 2])).is<string[]>(true);
typeOf(await workers.callAll('add', [1, 2])).is<number[]>(true);
// @ts-expect-error -- the wrong items
workers.map('label', ['1']);

typeOf(workers.loop('add', [1, 2], { every: 0 })).is<() => Promise<void>>(true);
// @ts-expect-error -- the arguments are missing
workers.loop('add');

await pipe([counter, 'count'], [workers, 'label']);
await pipe([workers, 'label'], (text) => typeOf(text).is<string>(true));
// @ts-expect-error -- the source has no such method
await pipe([counter, 'label'], [workers, 'label']);
// @ts-expect-error -- the target has no such method
await pipe([counter, 'count'], [workers, 'count']);

const outputs = await (await gpu()).run('scale', { values: Int32Array.of(1), factor: 2 });
typeOf(outputs.values).is<Int32Array<ArrayBuffer>>(true);
