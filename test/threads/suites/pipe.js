import { pipe } from '../../../dist/threads/index.js';
import { rejection, until } from '../../support/waiting.js';
import { errorTrap, fixture, pool, range, spawn } from './tools.js';

export default function ({ it, assert }) {
  const thread = (options) => spawn(fixture('tasks'), options);
  const threads = (count) => Promise.all(range(count).map(() => thread()));
  const workers = (options) => pool(fixture('tasks'), { size: 2, ...options });
  const recordedBy = async (all) => (await all.callAll('recorded')).flat().sort((a, b) => a - b);

  it('passes results along a chain in order, and not back to the caller', async () => {
    const [a, b, c] = await threads(3);
    const first = await pipe([a, 'echo'], [b, 'double']);
    const second = await pipe([b, 'double'], [c, 'record']);
    const returned = await Promise.all(range(50).map((n) => a.call('echo', [n])));
    assert.ok(returned.every((value) => value === undefined));
    await first.close();
    await second.close();
    assert.deepEqual(
      await c.call('recorded'),
      range(50).map((n) => 2 * n),
    );
    assert.strictEqual(await a.call('echo', [1]), 1);
  });

  it('fans out, giving every consumer all of a value that moves, and skips undefined', async () => {
    const [a, b, c] = await threads(3);
    const pipes = await Promise.all([b, c].map((each) => pipe([a, 'block'], [each, 'record'])));
    pipes.push(await pipe([a, 'echo'], [b, 'record']));
    await Promise.all([a.call('block'), a.call('echo'), a.call('block')]);
    await Promise.all(pipes.map((each) => each.close()));
    for (const each of [b, c]) {
      assert.deepEqual(
        (await each.call('recorded')).map((block) => block[1023]),
        [1, 2],
      );
    }
  });

  it('hands each value from a pool to one thread of another, as both resize', async () => {
    const [from, to] = await Promise.all([workers(), workers()]);
    const results = [];
    to.subscribe('double', (n) => results.push(n / 2));
    const link = await pipe([from, 'echo'], [to, 'double']);
    await Promise.all([from.map('echo', range(300)), from.resize(3), to.resize(1)]);
    await Promise.all([from.map('echo', range(300, 300)), from.resize(1), to.resize(2)]);
    await link.close();
    await to.callAll('id');
    assert.deepEqual(
      results.sort((a, b) => a - b),
      range(600),
    );
  });

  it('goes on after a thread at either end is replaced', async () => {
    const options = { size: 1, onError() {} };
    const [from, to] = await Promise.all([workers(options), workers(options)]);
    const link = await pipe([from, 'echo'], [to, 'record']);
    await Promise.all([from, to].map((each) => rejection(each.call('crash'))));
    await from.map('echo', range(20));
    await link.close();
    assert.deepEqual(await recordedBy(to), range(20));
  });

  it('holds a producer back behind a slow consumer, through a chain, and loses nothing', async () => {
    const [a, b, c] = await threads(3);
    const first = await pipe([a, 'next'], [b, 'echo']);
    const second = await pipe([b, 'echo'], [c, 'recordAfterGate']);
    const stop = a.loop('next', [], { every: 0 });
    await until(async () => (await a.call('produced')) >= 4);
    // Each of these gives a free loop a turn.
    for (let turn = 0; turn < 50; turn++) assert.strictEqual(await a.call('produced'), 4);
    await c.call('open');
    await until(async () => (await a.call('produced')) > 100);
    await stop();
    await first.close();
    await second.close();
    assert.deepEqual(await c.call('recorded'), range(await a.call('produced'), 1));
  });

  it('stops a loop that is being held back', async () => {
    const [a, b] = await threads(2);
    const link = await pipe([a, 'next'], [b, 'recordAfterGate']);
    const stop = a.loop('next', [], { every: 0 });
    await until(async () => (await a.call('produced')) === 2);
    await stop();
    await Promise.all([b.call('open'), link.close()]);
    assert.strictEqual(await a.call('produced'), 2);
  });

  it("keeps only the newest value for a slow consumer under keep: 'latest'", async () => {
    const [a, b] = await threads(2);
    const link = await pipe([a, 'block'], [b, 'recordAfterGate'], { keep: 'latest' });
    await Promise.all(range(500).map(() => a.call('block')));
    await Promise.all([b.call('open'), link.close()]);
    assert.deepEqual(
      (await b.call('recorded')).map((block) => block[0]),
      [1, 500],
    );
  });

  it('ends at a function, which gets one value at a time from a whole pool', async () => {
    const from = await workers();
    const log = [];
    const link = await pipe([from, 'echo'], async () => {
      log.push('start');
      await new Promise((resolve) => setTimeout(resolve));
      log.push('end');
    });
    await from.map('echo', range(8));
    await link.close();
    assert.deepEqual(
      log,
      range(8).flatMap(() => ['start', 'end']),
    );
  });

  it("reports a consumer's error to the producer's owner, and goes on", async () => {
    const { onError, reported } = errorTrap();
    const [a, b] = await Promise.all([thread({ onError }), thread()]);
    const results = [];
    // Before the pipe, whose values would otherwise race the subscription to the thread.
    b.subscribe('failOn', (n) => results.push(n));
    await pipe([a, 'next'], [b, 'failOn']);
    for (let n = 0; n < 4; n++) a.post('next');
    assert.strictEqual((await reported).message, 'not three');
    await until(() => results.length === 3);
    assert.deepEqual(results, [1, 2, 4]);
  });

  it('closes with either end, and lets a held producer go', async () => {
    const [a, b, c] = await Promise.all([thread(), thread(), workers({ size: 1 })]);
    const toThread = await pipe([a, 'next'], [b, 'recordAfterGate']);
    const calls = range(5).map(() => a.call('next'));
    b.close();
    await Promise.all([toThread.closed, ...calls]);
    const [toPool, fromPool] = [await pipe([a, 'id'], [c, 'id']), await pipe([c, 'id'], () => {})];
    a.close();
    await toPool.closed;
    c.close();
    await fromPool.closed;
  });

  it('refuses ends and options that make no sense', async () => {
    const a = await thread();
    const failure = (...args) => rejection(pipe(...args));
    assert.strictEqual((await failure([a, 'nope'], [a, 'id'])).code, 'no-such-method');
    assert.strictEqual((await failure([a, 'id'], [a, 'toString'])).code, 'no-such-method');
    assert.match((await failure(a, a)).message, /starts at a method/);
    assert.match((await failure([a, 'id'], [null, 'id'])).message, /ends at/);
    assert.match(
      (await failure([a, 'id'], () => {}, { keep: 'last' })).message,
      /'all' or 'latest'/,
    );
    a.close();
    assert.strictEqual((await failure([a, 'id'], () => {})).code, 'closed');
  });
}
