import assert from 'node:assert/strict';
import { once } from 'node:events';
import { afterEach, test } from 'node:test';
import fc from 'fast-check';
import { Connection } from '../../dist/connection/connection.js';
import { transfer } from '../../dist/connection/transfer.js';
import { portTransport } from '../../dist/connection/transport.js';

const open = [];
afterEach(() => open.splice(0).forEach((connection) => connection.close()));

function pair(methods = {}, hooks = {}) {
  const { port1, port2 } = new MessageChannel();
  const near = new Connection(portTransport(port1));
  const far = new Connection(portTransport(port2), hooks);
  far.expose({ echo: (value) => value, hang: () => new Promise(() => {}), ...methods });
  open.push(near, far);
  return { near, far, port1, port2 };
}

test('a call resolves with the result, sync or async', async () => {
  const { near } = pair({ add: (a, b) => a + b, later: async () => 'done' });
  assert.equal(await near.call('add', [2, 3]), 5);
  assert.equal(await near.call('later'), 'done');
});

test('an error keeps its name, message, stack, code and cause', async () => {
  const thrown = Object.assign(new Error('out of fuel', { cause: new RangeError('tank') }), {
    name: 'EngineError',
    code: 7,
  });
  const { near } = pair({
    fail: () => Promise.reject(thrown),
    text: () => Promise.reject('plain'),
  });
  const error = await near.call('fail').catch((reason) => reason);
  assert.deepEqual(
    [error.name, error.message, error.stack, error.code],
    ['EngineError', 'out of fuel', thrown.stack, 7],
  );
  assert.ok(error.cause instanceof RangeError);
  assert.equal(await near.call('text').catch((reason) => reason), 'plain');
});

test('hideStacks keeps the stacks of an error and its cause at home', async () => {
  const secretPlace = () => Promise.reject(new Error('no', { cause: new Error('inner') }));
  const { near } = pair({ fail: secretPlace }, { hideStacks: true });
  const error = await near.call('fail').catch((reason) => reason);
  assert.doesNotMatch(error.stack + error.cause.stack, /secretPlace/);
});

test("hideStacks keeps an error's other fields at home too", async () => {
  const fail = () => Promise.reject(Object.assign(new Error('no'), { dsn: 'secret' }));
  const open = await pair({ fail })
    .near.call('fail')
    .catch((reason) => reason);
  const hidden = await pair({ fail }, { hideStacks: true })
    .near.call('fail')
    .catch((reason) => reason);
  assert.deepEqual([open.dsn, hidden.dsn], ['secret', undefined]);
});

test('unknown and inherited names give no-such-method', async () => {
  const { near } = pair();
  for (const name of ['nope', 'constructor', 'toString', '__proto__']) {
    await assert.rejects(near.call(name), { code: 'no-such-method' });
  }
});

test('arguments that are not an array are refused', async () => {
  await assert.rejects(pair().near.call('echo', 'text'), /in an array/);
});

test('abort and timeout reject the call and abort the method', async () => {
  const aborts = [];
  const { near } = pair({
    watch() {
      aborts.push(once(this.signal, 'abort'));
      return new Promise(() => {});
    },
  });
  const controller = new AbortController();
  const call = near.call('watch', [], { signal: controller.signal });
  controller.abort(new Error('enough'));
  await assert.rejects(call, /enough/);
  await assert.rejects(near.call('watch', [], { signal: controller.signal }), /enough/);
  await assert.rejects(near.call('watch', [], { timeout: 1 }), { code: 'timeout' });
  assert.equal(await near.call('echo', [1], { timeout: Infinity }), 1);
  assert.equal((await Promise.all(aborts)).length, 2);
});

test('buffers move in both directions', async () => {
  const made = new Uint8Array([4, 5]);
  const { near } = pair({ swap: (given) => transfer({ sum: given[0] + given[1], made }, [made]) });
  const given = new Uint8Array([1, 2]);
  const result = await near.call('swap', [given], { transfer: [given.buffer] });
  assert.deepEqual([given.length, made.length, result.sum, [...result.made]], [0, 0, 3, [4, 5]]);
});

test('proxies arrive as plain data, and a function is named by its path', async () => {
  const { near } = pair({ bad: () => ({ list: [() => {}] }) });
  const reactive = new Proxy({ list: new Proxy([1, 2], {}) }, {});
  assert.deepEqual(await near.call('echo', [reactive]), { list: [1, 2] });
  await assert.rejects(near.call('echo', [{ on: { done() {} } }]), {
    code: 'not-cloneable',
    message: /args\[0\]\.on\.done/,
  });
  await assert.rejects(near.call('bad'), { code: 'not-cloneable', message: /result\.list\[0\]/ });
});

test('topics reach each subscriber until it unsubscribes, past one that throws', async () => {
  const heard = [];
  const { near, far } = pair({}, { report: (error) => heard.push(error.message) });
  far.subscribe('news', () => assert.fail('broken'));
  const stop = far.subscribe('news', (data) => heard.push(data));
  near.publish('news', 1);
  await near.call('echo');
  stop();
  near.publish('news', 2);
  await near.call('echo');
  assert.deepEqual(heard, ['broken', 1, 'broken']);
});

test('a burst is batched, and keeps its order among posts and objects', async () => {
  const seen = [];
  const { near, port2 } = pair({ note: (value) => seen.push(value.index ?? value) });
  let messages = 0;
  port2.addEventListener('message', () => messages++);
  const indexes = [...Array(2000).keys()];
  const send = (index) =>
    index === 700
      ? near.post('note', [index])
      : near.call('note', [index === 900 ? { index } : index]);
  await Promise.all(indexes.map(send));
  assert.deepEqual(seen, indexes);
  assert.ok(messages < 40, `${messages} messages`);
});

test('closing either end rejects pending and later calls', async () => {
  for (const end of ['near', 'far']) {
    const ends = pair();
    const call = ends.near.call('hang');
    ends[end].close();
    await assert.rejects(call, { code: 'closed' });
    await assert.rejects(ends.near.call('echo'), { code: 'closed' });
    await Promise.all([ends.near.closed, ends.far.closed]);
  }
});

test('no frame, however malformed, throws', () => {
  const anything = fc.anything({ withNullPrototype: true, withBigInt: true });
  const framelike = fc.tuple(fc.nat(7), fc.oneof(fc.nat(3), anything), anything, anything);
  fc.assert(
    fc.property(fc.array(fc.oneof(anything, framelike)), (frames) => {
      let receive;
      const transport = { send() {}, close() {}, listen: (listener) => (receive = listener) };
      new Connection(transport, { report() {} }).call('any').catch(() => {});
      assert.doesNotThrow(() => frames.forEach((frame) => receive(frame)));
    }),
    { seed: 1, numRuns: 500 },
  );
});
