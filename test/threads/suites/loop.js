import { pipe } from '../../../dist/threads/index.js';
import { rejection, until } from '../../support/waiting.js';
import { errorTrap, fixture, pool, range, spawn } from './tools.js';

export default function ({ it, assert }) {
  for (const every of [0, 2, 'frame']) {
    it(`publishes each result of a loop at ${every}, until it is stopped`, async () => {
      const thread = await spawn(fixture('tasks'));
      const results = [];
      thread.subscribe('next', (n) => results.push(n));
      const stop = thread.loop('next', [], { every });
      await until(() => results.length >= 3);
      await stop();
      const { length } = results;
      assert.strictEqual(await thread.call('produced'), length);
      assert.deepEqual(results, range(length, 1));
    });
  }

  it('keeps to its interval, and passes its arguments', async () => {
    const thread = await spawn((label) => [label, performance.now()]);
    const results = [];
    thread.subscribe('default', (result) => results.push(result));
    thread.loop('default', ['tick'], { every: 20 });
    await until(() => results.length >= 6);
    assert.strictEqual(results[5][0], 'tick');
    assert.ok(results[5][1] - results[0][1] >= 75);
  });

  it('has delivered its last result by the time that stop resolves', async () => {
    const thread = await spawn(async function () {
      this.parent.publish('log', 'started');
      await new Promise((resolve) => this.signal.addEventListener('abort', resolve));
      return 'ended';
    });
    const log = [];
    for (const topic of ['log', 'default']) thread.subscribe(topic, (entry) => log.push(entry));
    const stop = thread.loop('default');
    await until(() => log.length);
    await stop();
    assert.deepEqual(log, ['started', 'ended']);
  });

  it('ends a loop that throws, reports it, and keeps the thread', async () => {
    const { onError, reported } = errorTrap();
    const thread = await spawn(fixture('tasks'), { onError });
    thread.loop('failOn', [3], { every: 0 });
    assert.strictEqual((await reported).message, 'not three');
    assert.strictEqual(await thread.call('echo', [1]), 1);
  });

  it('refuses a bad name, arguments or interval at once', async () => {
    const thread = await spawn(fixture('tasks'));
    assert.throws(() => thread.loop('toString'), /no method "toString"/);
    assert.throws(() => thread.loop('next', { every: 5 }), /in an array/);
    for (const every of [-1, NaN, '5'])
      assert.throws(() => thread.loop('next', [], { every }), /every/);
  });

  it('loops on every thread of a pool, beside its calls, and has delivered all once stopped', async () => {
    const workers = await pool(fixture('tasks'), { size: 2 });
    const results = [];
    workers.subscribe('next', (n) => results.push(n));
    const stop = workers.loop('next', [], { every: 1 });
    await until(async () => (await workers.callAll('produced')).every((count) => count >= 3));
    await stop();
    const { length } = results;
    const [first, second] = await workers.callAll('produced');
    assert.strictEqual(first + second, length);
  });

  it("takes a pool's loop to threads that join later, with its first arguments, until it stops", async () => {
    const source = {
      tick(settings) {
        this.id ??= Math.random();
        return { id: this.id, label: settings.label };
      },
      hasTicked() {
        return 'id' in this;
      },
      exit: () => (globalThis.close ?? globalThis.process.exit)(),
    };
    const workers = await pool(source, { size: 1, onError() {} });
    const labels = new Map();
    await pipe([workers, 'tick'], ({ id, label }) => void labels.set(id, label));
    const settings = { label: 'first' };
    const stop = workers.loop('tick', [settings], { every: 1 });
    settings.label = 'changed';
    await workers.resize(2);
    await until(() => labels.size === 2);
    await workers.resize(1);
    await rejection(workers.call('exit'));
    await until(() => labels.size === 3);
    assert.deepEqual([...labels.values()], ['first', 'first', 'first']);
    await stop();
    await workers.resize(2);
    assert.deepEqual(await workers.callAll('hasTicked'), [true, false]);
  });

  it("ends a pool's loop on every thread when it throws on one", async () => {
    const { onError, reported } = errorTrap();
    const source = {
      async tick() {
        if (this.isDoomed) throw new Error('doomed');
        await new Promise((resolve) => this.signal.addEventListener('abort', resolve));
        return 'stopped';
      },
      doom() {
        this.isDoomed = true;
      },
    };
    const workers = await pool(source, { size: 2, onError });
    await workers.call('doom', [], { thread: 0 });
    const results = [];
    workers.subscribe('tick', (result) => results.push(result));
    workers.loop('tick');
    assert.strictEqual((await reported).message, 'doomed');
    await until(() => results.length > 0);
    assert.deepEqual(results, ['stopped']);
  });

  it("refuses a pool's bad loop at once, and lets one be stopped after the pool has closed", async () => {
    const workers = await pool(fixture('tasks'), { size: 1 });
    assert.throws(() => workers.loop('toString'), /no method "toString"/);
    assert.throws(() => workers.loop('next', { every: 5 }), /in an array/);
    assert.throws(() => workers.loop('next', [], { every: -1 }), /every/);
    const stop = workers.loop('next');
    workers.close();
    await stop();
    assert.throws(() => workers.loop('next'), /closed/);
  });

  it('gives the results of calls and posts to each subscriber, while it is subscribed', async () => {
    const thread = await spawn(fixture('tasks'));
    const [first, second] = [[], []];
    const unsubscribe = thread.subscribe('next', (n) => first.push(n));
    thread.subscribe('next', (n) => second.push(n));
    thread.post('next');
    assert.strictEqual(await thread.call('next'), 2);
    unsubscribe();
    unsubscribe();
    await thread.call('next');
    assert.deepEqual(
      [first, second],
      [
        [1, 2],
        [1, 2, 3],
      ],
    );
  });
}
