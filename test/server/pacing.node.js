// Bursts, stalls and slow links: everything arrives, or somebody is told.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { until } from '../support/waiting.js';
import {
  client,
  errorsOf,
  member,
  proxy,
  rawClient,
  record,
  start,
  TRANSPORTS,
} from './fixtures.js';

const KIB = 1024;
const range = (length) => Array.from({ length }, (_, index) => index);
const methods = { echo: (value) => value, sizeOf: (value) => value.length };

/** Ada, behind a network of her own, notes the number of each message that she takes. */
async function roomMates(t, options, transport) {
  const started = await start(t, { methods, ...options });
  const network = await proxy(t, started.port);
  const taken = [];
  const take = (number) => taken.push(number);
  const ada = await member(t, network.url, 'ada', { transport, methods: { take } });
  const bo = await member(t, started.url, 'bo', { transport });
  return { ...started, network, taken, ada, bo };
}

for (const transport of TRANSPORTS) {
  test(`${transport}: a room-mate who stalls gets every post, in order`, async (t) => {
    const { live, network, taken, bo } = await roomMates(t, {}, transport);
    const resume = network.stall();
    for (const number of range(100)) {
      bo.router.user('ada').post('take', [number, new Uint8Array(256 * KIB)]);
    }
    await until(() => live.user('ada').connections[0].buffered > 1024 * KIB);
    assert.equal(await bo.server.call('echo', [1]), 1, 'other traffic is not held up');
    resume();
    await until(() => taken.length === 100, 60_000);
    assert.deepEqual(taken, range(100));
  });

  test(`${transport}: a burst far over the send buffer is paced, each way`, async (t) => {
    const large = async (number) => String(number).padEnd(1000 * KIB);
    const { url } = await start(t, { methods: { ...methods, large } });
    const { server } = await client(t, url, 'ada', { transport });
    const log = record(server, 'disconnect');
    const answers = await Promise.all(range(20).map((number) => server.call('large', [number])));
    assert.deepEqual(answers.map(Number), range(20));
    const sizes = await Promise.all(answers.map((text) => server.call('sizeOf', [text])));
    assert.deepEqual([new Set(sizes), log], [new Set([1000 * KIB]), []]);
  });

  test(`${transport}: a message that takes many heartbeats keeps its link alive`, async (t) => {
    const { live, port } = await start(t, {
      methods,
      heartbeat: 500,
      limits: { propsSize: 256 * KIB },
    });
    const map = '🌍 '.repeat(50_000);
    live.openRoom('lobby').setShared({ map });
    const network = await proxy(t, port);
    network.speed = 125_000;
    const connect = { reconnect: false };
    const { server, room } = await member(t, network.url, 'ada', { transport, connect });
    assert.equal(room.shared.map, map);
    assert.equal(await server.call('sizeOf', ['x'.repeat(250_000)]), 250_000);
  });
}

test('posts that wait for a room-mate go out before their sender leaves', async (t) => {
  const { taken, bo } = await roomMates(t);
  for (const number of range(30))
    bo.router.user('ada').post('take', [number, 'x'.repeat(256 * KIB)]);
  bo.router.close();
  await until(() => taken.length === 30);
});

test('the sender is told of posts that never reach a room-mate', async (t) => {
  const { network, bo } = await roomMates(t, { limits: { sendBuffer: 1024 * KIB } });
  const errors = errorsOf(bo.router);
  network.stall();
  for (const number of range(200))
    bo.router.user('ada').post('take', [number, 'x'.repeat(256 * KIB)]);
  network.refusing = true;
  network.cut();
  assert.match((await until(() => errors[0])).message, /^\d+ messages were lost/);
});

test('a sender that does not pace itself is told once that its posts are dropped', async (t) => {
  const { live, url, network } = await roomMates(t, { limits: { sendBuffer: 256 * KIB } });
  const eve = await rawClient(t, url, 'eve');
  await eve.join('lobby');
  const [{ endpoint }] = live.user('ada').connections;
  network.stall();
  await until(async () => {
    eve.post('wc:relay', endpoint, 'post', 'take', [0, 'x'.repeat(256 * KIB)]);
    await eve.call('echo');
    return eve.posts('wc:refused').length > 0;
  });
  assert.match(
    eve.frames.find((frame) => frame[1] === 'wc:refused')[3].message,
    /"ada" is falling/,
  );
  assert.equal(live.user('ada').connections.length, 1);
});

test('posts that cannot wait any longer for a link are reported', async (t) => {
  const { port } = await start(t);
  const network = await proxy(t, port);
  const { router, server } = await client(t, network.url, 'ada');
  const errors = errorsOf(router);
  network.refusing = true;
  network.cut();
  await until(() => !server.transport);
  for (const number of range(1003)) server.post('echo', [number]);
  assert.match((await until(() => errors[0])).message, /^3 messages were lost/);
});

test('calls beyond the limit are refused, and the link goes on', async (t) => {
  const answers = [];
  const wait = () => new Promise((resolve) => answers.push(resolve));
  const { url } = await start(t, { methods: { ...methods, wait }, limits: { calls: 10 } });
  const { server } = await client(t, url, 'ada');
  const calls = range(10).map(() => server.call('wait'));
  await assert.rejects(server.call('wait'), { code: 'limit', message: /limits\.calls/ });
  assert.equal(answers.length, 10);
  for (const answer of answers) answer();
  await Promise.all(calls);
  assert.equal(await server.call('echo', [1]), 1);
});
