// Servers in this process that share a real Redis.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { createClient } from 'redis';
import { serve } from 'worker-canvas-element/server';
import { until } from '../support/waiting.js';
import { client, goOffline, member, membersOf, proxy, record, start } from './fixtures.js';
import { kill, startRedis } from './redis.js';

const namesOf = ({ live }) => [...live.rooms.keys()].sort();

/** One server for each of `modes`, each with a `network` of its own to Redis. */
async function startCluster(t, modes, options) {
  const servers = [];
  t.after(() => Promise.all(servers.map(({ live }) => live.close())));
  const redis = await startRedis(t);
  async function add(rooms) {
    const network = await proxy(t, redis.port);
    const url = `redis://127.0.0.1:${network.port}`;
    servers.push({ network, ...(await start(t, { redis: { url, rooms }, ...options })) });
    return servers.at(-1);
  }
  for (const rooms of modes) await add(rooms);
  return { redis, servers, add };
}

async function inspect(t, { url }) {
  const inspector = await createClient({ url })
    .on('error', () => {})
    .connect();
  t.after(() => inspector.destroy());
  return inspector;
}

test("with 'local', a process holds, counts and hears of only its own rooms", async (t) => {
  const {
    redis,
    servers: [a, b],
  } = await startCluster(t, ['local', 'local'], { limits: { rooms: 1 } });
  const lines = [];
  await (await inspect(t, redis)).pSubscribe('*', (line) => lines.push(line));
  const ada = await member(t, a.url, 'ada', { room: 'red', join: { props: { secret: 'hush' } } });
  await member(t, b.url, 'bo', { room: 'blue' });
  ada.room.setShared({ secret: 'hush' });
  await until(() => a.live.rooms.get('red').shared.secret);
  a.live.publish('news', 'the end');
  await until(() => lines.join().includes('the end'));
  assert.deepEqual([namesOf(a), namesOf(b)], [['red'], ['blue']]);
  assert.doesNotMatch(lines.join(), /hush/);
  assert.deepEqual([...b.live.users.keys()].sort(), ['ada', 'bo']);
});

for (const first of ['local', 'all']) {
  test(`a room is fetched from a process with '${first}' for its first member, and dropped with its last`, async (t) => {
    const {
      servers: [a, b],
    } = await startCluster(t, [first, 'local']);
    const openings = record(b.live, 'room');
    const ada = await member(t, a.url, 'ada', {
      methods: { name: () => 'ada' },
      join: { props: { x: 1 } },
    });
    for (const level of [1, 2]) {
      a.live.rooms.get('lobby').setShared({ level });
      const bo = await member(t, b.live, 'bo');
      assert.deepEqual(
        [membersOf(bo.room), bo.room.shared, bo.room.host],
        [{ ada: { x: 1 }, bo: {} }, { level }, 'ada'],
      );
      assert.equal(await bo.router.user('ada').call('name'), 'ada');
      bo.room.set({ y: 2 });
      await until(() => ada.room.members.get('bo')?.y === 2);
      bo.router.close();
      await until(() => b.live.rooms.size === 0 && ada.room.members.size === 1);
    }
    assert.deepEqual(openings, [], 'the room opened once, where it was founded');
  });
}

test('a process holds a room that it has opened, and can seat and close users of another', async (t) => {
  const {
    servers: [a, b],
  } = await startCluster(t, ['local', 'local'], { admit: () => false });
  const match = a.live.openRoom('match');
  match.setShared({ map: 'dunes' });
  const { server } = await client(t, b.url, 'bo');
  await until(() => a.live.users.has('bo'));
  const [[{ room }]] = await Promise.all([once(server, 'room'), match.add('bo')]);
  assert.deepEqual([room.shared, [...match.members.keys()]], [{ map: 'dunes' }, ['bo']]);
  a.live.user('bo').close('Banned.');
  await server.closed;
  assert.match(server.reason.message, /Banned/);
  await until(() => b.live.rooms.size === 0 && match.members.size === 0);
  const copy = b.live.openRoom('match');
  await until(() => copy.shared.map);
  await copy.close();
  await until(() => a.live.rooms.size + b.live.rooms.size === 0);
});

for (const rooms of ['all', 'local']) {
  test(`'${rooms}': a kick reaches a process that was cut off, and one that the member turns to`, async (t) => {
    const {
      servers: [a, b],
    } = await startCluster(t, [rooms, rooms], { grace: 60_000 });
    const ada = await member(t, a.url, 'ada');
    const bo = await member(t, b.url, 'bo');
    const [viaA, viaB] = [await proxy(t, a.port), await proxy(t, b.port)];
    viaB.refusing = true;
    const cy = await member(t, [viaA.url, viaB.url], 'cy');
    await until(() => ada.room.members.size === 3);
    await goOffline(viaA, cy.server);
    a.network.refusing = true;
    a.network.cut();
    await until(() => a.errors.length > 0);
    await Promise.all(['bo', 'cy'].map((user) => ada.room.kick(user, 'Be nice.')));
    assert.equal(ada.room.members.size, 1);
    const log = record(ada.room, 'join');

    a.network.refusing = false;
    await bo.room.closed;
    viaB.refusing = false;
    await cy.room.closed;
    for (const { room } of [bo, cy]) assert.match(room.reason.message, /Be nice/);
    assert.deepEqual(log, []);
  });
}

test('600 rooms of 60 KB reach a new process, and agree again after Redis restarts', async (t) => {
  const {
    redis,
    servers: [a],
    add,
  } = await startCluster(t, ['all']);
  const names = Array.from({ length: 600 }, (_, index) => `room-${index}`);
  const fill = (letter) =>
    names.forEach((name) => a.live.openRoom(name).setShared({ map: letter.repeat(60_000) }));
  fill('a');
  await (await inspect(t, redis)).configSet('client-output-buffer-limit', 'pubsub 2mb 0 0');
  const b = await add('all');
  const has = (letter) => names.every((name) => b.live.rooms.get(name)?.shared.map?.[0] === letter);
  await until(() => has('a'), 60_000);
  assert.deepEqual([a.errors, b.errors], [[], []]);

  await kill(redis.child);
  fill('b');
  await startRedis(t, redis.port);
  await until(() => has('b'), 60_000);
  assert.deepEqual([a.errors.length, b.errors.length], [1, 1]);
});

test('a burst waits for a process that reads slowly, so Redis does not cut it off', async (t) => {
  const {
    redis,
    servers: [a, b],
  } = await startCluster(t, ['local', 'local']);
  await (await inspect(t, redis)).configSet('client-output-buffer-limit', 'pubsub 2mb 0 0');
  const { server } = await client(t, b.url, 'bo');
  let heard = 0;
  server.subscribe('news', () => heard++);
  await server.call('wc:ping');
  for (let count = 0; count < 40; count++) a.live.publish('news', 'x'.repeat(1_000_000));
  await until(() => heard === 40, 60_000);
  assert.deepEqual([a.errors, b.errors], [[], []]);
});

test('every process gives up on one that falls silent, and goes on without it', async (t) => {
  const { servers } = await startCluster(t, ['local', 'local', 'local', 'local'], {
    heartbeat: 500,
  });
  const [silent, ...others] = servers;
  await client(t, silent.url, 'ada');
  await until(() => others.every(({ live }) => live.users.has('ada')));
  silent.network.refusing = true;
  silent.network.freeze();
  await member(t, others[0].url, 'bo');
  await until(() => others.every(({ live }) => !live.users.has('ada')));
  silent.network.refusing = false;
  await until(() => others.every(({ live }) => live.users.has('ada')));
});

test('a mistake in redis.rooms is refused by name', async () => {
  await assert.rejects(
    serve({ redis: { url: 'redis://127.0.0.1:1', rooms: 'mine' } }),
    /redis\.rooms is mine/,
  );
});
