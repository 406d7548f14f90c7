// What fails on a server stays there, and costs a client no more than it must.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { WorkerCanvasError } from 'worker-canvas-element/server';
import { rejection, until } from '../support/waiting.js';
import { client, member, proxy, rawClient, start } from './fixtures.js';

class DatabaseError extends Error {}

const SECRETS = [
  { dsn: 'hunter2' },
  new DatabaseError('hunter2'),
  Object.assign(new Error('hunter2'), { table: 'users' }),
  new Error('Wrapped.', { cause: { dsn: 'hunter2' } }),
  new AggregateError([new Error('hunter2')], 'hunter2'),
];

test("an error's private causes and fields go to the error event, and not to the caller", async (t) => {
  const failure = (cause) =>
    Object.assign(new Error('No.', { cause }), { code: 'E_NO', dsn: 'hunter2' });
  const thrown = [...SECRETS, 'hunter2'].map(failure);
  const { live, url, errors } = await start(t, {
    methods: { fail: (index) => Promise.reject(thrown[index]), give: () => failure() },
  });
  const eve = await rawClient(t, url, 'eve');
  for (const index of thrown.keys()) {
    const { error } = await eve.call('fail', index);
    assert.deepEqual([error.message, error.code], ['No.', 'E_NO']);
  }
  assert.deepEqual(errors, thrown);
  assert.equal((await eve.call('give')).value.dsn, undefined);
  live.user('eve').connections[0].close(thrown[0]);
  await eve.closed;
  assert.doesNotMatch(JSON.stringify(eve.frames), /hunter2/);
});

test("a peer's error passes through the server whole", async (t) => {
  const { url, errors } = await start(t);
  const fail = () => Promise.reject(new Error('No.', { cause: { square: 4 } }));
  await member(t, url, 'ada', { methods: { fail } });
  const { router } = await member(t, url, 'bo');
  const { cause } = await rejection(router.user('ada').call('fail'));
  assert.deepEqual([cause, errors], [{ square: 4 }, []]);
});

test("a hook's own failure is not shown to the client", async (t) => {
  const { url, errors } = await start(t, {
    authenticate: (_, token) => (token in SECRETS ? Promise.reject(SECRETS[token]) : token),
    admit: (_, room) => Promise.reject(SECRETS[room]),
  });
  const eve = await rawClient(t, url, 'eve');
  for (const index of SECRETS.keys()) {
    const stranger = await rawClient(t, url);
    for (const { error } of [await stranger.hello({ token: index }), await eve.join(`${index}`)]) {
      assert.equal(error.code, 'blocked');
      assert.doesNotMatch(JSON.stringify(error), /hunter2/);
    }
  }
  assert.deepEqual(
    errors,
    SECRETS.flatMap((secret) => [secret, secret]),
  );
});

for (const hook of ['authenticate', 'admit']) {
  test(`clients try again when ${hook} says so, or cannot reach its database`, async (t) => {
    const failures = [];
    function decide() {
      if (failures.length > 0) throw failures.shift();
      return 'ada';
    }
    const { live, port } = await start(t, { [hook]: decide, grace: 0 });
    const network = await proxy(t, port);
    const { server, room } = await member(t, network.url, 'ada', { transport: 'websocket' });
    const refused = Object.assign(new Error('connect ECONNREFUSED'), { code: 'ECONNREFUSED' });
    failures.push(
      new WorkerCanvasError('timeout', 'The database is restarting.'),
      refused,
      new TypeError('fetch failed', { cause: refused }),
    );
    network.cut();
    await once(server, 'reconnect');
    room.set({ x: 1 });
    await until(() => live.rooms.get('lobby')?.members.get('ada')?.x === 1);
    assert.deepEqual([failures, room.reason], [[], undefined]);
  });
}

test('an array that the server cannot read fails only what it was in', async (t) => {
  const native = Object.getOwnPropertyDescriptor(globalThis, 'Float16Array');
  delete globalThis.Float16Array;
  t.after(() => native && Object.defineProperty(globalThis, 'Float16Array', native));
  const halves = Object.defineProperty(new Uint16Array(2), Symbol.toStringTag, {
    value: 'Float16Array',
  });
  const unsupported = { code: 'unsupported', message: /no Float16Array/ };

  const { live, url, errors } = await start(t, { methods: { echo: (value) => value } });
  const { server } = await client(t, url, 'ada', { methods: { give: () => halves } });
  await assert.rejects(server.call('echo', [{ halves }]), unsupported);
  await assert.rejects(live.user('ada').call('give'), unsupported);
  server.post('echo', [halves]);
  assert.equal(await server.call('echo', [1]), 1);
  assert.match(errors[0].message, unsupported.message);

  const bo = await rawClient(t, url, 'bo');
  await bo.join('lobby');
  bo.post('wc:write', 'lobby', 1, { halves }, false);
  const refusal = await until(() => bo.frames.find((frame) => frame[1] === 'wc:refused'));
  assert.match(refusal[3].message, unsupported.message);
});
