import {
  defineThread,
  pipe,
  pool,
  runOnce,
  spawn,
  transfer,
  WorkerCanvasError,
  type LoopOptions,
  type MapOptions,
  type Pipe,
  type PipeOptions,
  type Pool,
  type PoolCallOptions,
  type PoolOptions,
  type RunOnceOptions,
  type SourceOptions,
  type SpawnOptions,
  type TaskOptions,
  type Thread,
  type ThreadContext,
} from 'worker-canvas-element/threads';

const counter = defineThread({
  count: 0,
  add(step: number) {
    this.parent.publish('count', this.count);
    return this.signal.aborted ? this.count : (this.count += step);
  },
  async name() {
    return 'counter';
  },
  bytes() {
    return this.transfer(new Uint8Array(this.anything));
  },
});

interface Maths {
  default(value: number): number;
  square(value: number): number;
}

const { signal } = new AbortController();
const sourceOptions: SourceOptions = { imports: { maths: './maths.js' } };
const spawnOptions: SpawnOptions = {
  ...sourceOptions,
  signal,
  onError: (error) => error instanceof WorkerCanvasError && error.code,
};
const poolOptions: PoolOptions = { ...spawnOptions, size: 2, maxQueue: 8, timeout: 1000 };
const taskOptions: TaskOptions = { signal, timeout: 1000 };

export async function useThread(): Promise<void> {
  const thread = await spawn(counter, spawnOptions);
  (await thread.call('add', [1], { signal, timeout: 1, transfer: [] })) satisfies number;
  (await thread.call<'name'>('name')) satisfies string;
  (await thread.call('bytes')) satisfies Uint8Array;
  // @ts-expect-error The thread has no such method.
  await thread.call('subtract', [1]);
  // @ts-expect-error The argument is a number.
  await thread.call('add', ['one']);
  await thread.set({ count: 2 });
  thread.post('add', [1]);
  thread.publish('topic', 1);
  thread.expose({ log: (text: string) => text });
  const unsubscribe: () => void = thread.subscribe('add', (count) => count.toFixed());
  unsubscribe();
  thread.subscribe('count', (data) => data.anything);
  const stop: () => Promise<void> = thread.loop('add', [1], { every: 16 } satisfies LoopOptions);
  await stop();
  thread.loop('name', [], { every: 'frame' });
  thread.loop('name');
  const larger = await thread.add<Maths>('./maths.js', sourceOptions);
  (await larger.call('square', [await larger.run(2)])) satisfies number;
  thread.methods satisfies readonly string[];
  thread.reason satisfies Error | undefined;
  thread.close(new Error('Done.'));
  await thread.closed;
}

export async function useEverySource(): Promise<void> {
  const fromFunction = await spawn(function (this: ThreadContext, text: string) {
    return this.parent.call('log', [text]).then(() => text.length);
  });
  (await fromFunction.run('text')) satisfies number;
  const typed: Thread<Maths> = await spawn<Maths>(new URL('./maths.js', import.meta.url));
  (await typed.run(2)) satisfies number;
  const fromDefault = await spawn<{ default: typeof counter }>('./counter.js');
  (await fromDefault.call('add', [1])) satisfies number;
  const untyped: Thread = await spawn(new Blob(['export default () => 1']));
  (await untyped.call('anything', [transfer(new ArrayBuffer(8)), 2])).anything();

  const options: RunOnceOptions = { ...sourceOptions, ...taskOptions, transfer: [] };
  (await runOnce((a: number, b: number) => a + b, [1, 2], options)) satisfies number;
  (await runOnce(async () => 'text')) satisfies string;
  (await runOnce<number>('./maths.js', [2])) satisfies number;
}

export async function usePool(): Promise<void> {
  const workers = await pool(counter, poolOptions);
  const callOptions: PoolCallOptions = { ...taskOptions, thread: 0, transfer: [] };
  const mapOptions: MapOptions = { ...taskOptions, onProgress: (done, total) => done / total };
  (await workers.call('add', [1], callOptions)) satisfies number;
  (await workers.callAll('add', [1], taskOptions)) satisfies number[];
  (await workers.callAll('name')) satisfies string[];
  (await workers.map('add', new Set([1, 2]), mapOptions)) satisfies number[];
  await workers.set({ count: 0 });
  await workers.resize(workers.size + workers.methods.length);
  workers.subscribe('count', (data) => data.anything)();
  workers.subscribe('add', (data: string) => data)();
  (await (await workers.add<Maths>('./maths.js', sourceOptions)).run(2)) satisfies number;
  workers.close();
  await workers.closed;

  (await (await pool((value: number) => value * 2)).run(2)) satisfies number;
  const typed: Pool<Maths> = await pool<Maths>('./maths.js', { size: 1 });
  const untyped: Pool = await pool('./maths.js');
  (await untyped.call('anything', [await typed.run(1)])).anything();
}

export async function usePipes(thread: Thread<Maths>, workers: Pool<Maths>): Promise<void> {
  const options: PipeOptions = { keep: 'all' };
  const pipes: Pipe[] = [
    await pipe([thread, 'square'], [workers, 'default'], options),
    await pipe([workers, 'square'], [thread, 'square'], { keep: 'latest' }),
    await pipe([thread, 'default'], (value) => value.toFixed()),
    await pipe<Maths, 'square', Maths>([thread, 'square'], [thread, 'default']),
  ];
  for (const each of pipes) await Promise.all([each.close(), each.closed]);
}
