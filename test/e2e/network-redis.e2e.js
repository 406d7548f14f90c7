// Several server processes and a real Redis, all on loopback.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { createClient } from 'redis';
import { serve } from 'worker-canvas-element/server';
import { samples } from '../router/samples.js';
import {
  client,
  forkServer,
  freePort,
  listen,
  member,
  membersOf,
  proxy,
  record,
  SERVER_PROCESS,
  start,
} from '../server/fixtures.js';
import { kill, startRedis } from '../server/redis.js';
import { launchChromium } from '../support/chromium.js';
import { serveFolder } from '../support/static-server.js';
import { rejection, until } from '../support/waiting.js';

async function startProcess(t, redis, options) {
  const forked = await forkServer(SERVER_PROCESS, { redis: redis.url, ...options });
  t.after(() => kill(forked.child));
  return forked;
}

async function startCluster(t, options) {
  const redis = await startRedis(t);
  const [a, b] = await Promise.all([0, 1].map(() => startProcess(t, redis, options)));
  return { redis, a, b };
}

const stateOf = (room) => ({ members: membersOf(room), shared: room.shared, host: room.host });

/** Waits until every one of `views()` is `expected`, and shows the difference if not. */
async function converge(views, expected) {
  const agree = async () => (await views()).every((view) => isDeepStrictEqual(view, expected));
  await until(agree).catch(() => {});
  for (const view of await views()) assert.deepEqual(view, expected);
}

/** The room as each of `people` sees it, and as each one's server does. */
const viewsOf = (people) => () =>
  Promise.all(
    people.flatMap(({ room, server }) => [stateOf(room), server.call('room', ['lobby'])]),
  );

test('rooms, calls, topics and kicks cross processes', async (t) => {
  const { redis, a, b } = await startCluster(t);
  const methods = { echo: (value) => value, hang: () => new Promise(() => {}) };
  const ada = await member(t, a.url, 'ada', { methods, join: { props: { x: 1 } } });
  const probe = await client(t, b.url, 'probe');
  await until(() => probe.server.call('room', ['lobby']));
  const bo = await member(t, b.url, 'bo', { methods, transport: 'sse' });
  bo.room.set({ path: Float32Array.of(2) });
  ada.room.setShared({ level: 1 });
  await bo.server.call('setShared', ['lobby', { map: 'dunes' }]);
  await converge(viewsOf([ada, bo]), {
    members: { ada: { x: 1 }, bo: { path: Float32Array.of(2) } },
    shared: { level: 1, map: 'dunes' },
    host: 'ada',
  });

  assert.deepEqual(await ada.router.user('bo').call('echo', [samples()]), samples());
  assert.deepEqual(await bo.server.call('callUser', ['ada', 'echo', [samples()]]), samples());
  await assert.rejects(bo.server.call('callUser', ['ada', 'nope']), { code: 'no-such-method' });
  await client(t, b.url, 'ada', { methods });
  assert.equal((await bo.server.call('callTabs', ['ada', 'echo', [1]])).length, 2);

  const news = new Promise((resolve) => bo.server.subscribe('news', resolve));
  await bo.server.call('pid');
  await ada.server.call('publish', ['news', 'hello']);
  assert.equal(await news, 'hello');
  const chat = ada.server.call('nextFrom', ['bo', 'chat']);
  await ada.server.call('callUser', ['bo', 'echo']);
  bo.server.publish('chat', 'hi');
  assert.equal(await chat, 'hi');

  await ada.room.setHost('bo');
  await until(() => bo.room.host === 'bo');
  await bo.room.kick('ada');
  await ada.room.closed;
  assert.deepEqual([...bo.room.members.keys()], ['bo']);
  await ada.server.call('disconnect', ['bo']);
  await bo.server.closed;
  assert.match(bo.server.reason.message, /Banned/);

  const inspector = await createClient({ url: redis.url }).connect();
  const channels = await inspector.pubSubChannels();
  inspector.destroy();
  assert.equal(channels.filter((name) => name.startsWith('worker-canvas:v1:')).length, 3);
  assert.deepEqual(await ada.server.call('errors'), []);
});

test('browsers on two processes are signalled across them, and stay linked when both die', async (t) => {
  const [pages, browser] = await Promise.all([serveFolder(), launchChromium()]);
  t.after(() => Promise.all([browser.close(), pages.close()]));
  const { a, b } = await startCluster(t, { origins: [pages.origin] });
  async function arrive(url, token) {
    const page = await browser.newPage();
    await page.goto(`${pages.origin}/dist/cdn/router.js`);
    return page.evaluateHandle(
      async ([url, token]) => {
        const { Router } = await import(location.href);
        const router = new Router({ methods: { name: () => token } });
        await (await router.connect(url, { token })).join('lobby');
        return router;
      },
      [url, token],
    );
  }
  const ada = await arrive(a.url, 'ada');
  await arrive(b.url, 'bo');
  await until(() => ada.evaluate((router) => router.users.has('bo')));
  const direct = await ada.evaluate(
    async (router) => (await router.user('bo').connect()).transport,
  );
  assert.equal(direct, 'webrtc');
  await Promise.all([kill(a.child), kill(b.child)]);
  assert.equal(await ada.evaluate((router) => router.user('bo').call('name')), 'bo');
});

test('a process is killed: its clients resume on the other, with the room whole and no ghosts', async (t) => {
  const { a, b } = await startCluster(t);
  const methods = { hang: () => new Promise(() => {}), name: () => 'ada' };
  const ada = await member(t, [a.url, b.url], 'ada', { methods, join: { props: { x: 1 } } });
  const cy = await member(t, [a.url, b.url], 'cy', { transport: 'sse' });
  await member(t, a.url, 'ghost', { connect: { reconnect: false } });
  const bo = await member(t, b.url, 'bo');
  ada.room.setShared({ score: 7 });
  cy.room.set({ y: 2 });
  await until(() => bo.room.shared.score && bo.room.members.get('cy')?.y);
  const log = record(bo.room, 'join', 'leave', 'hostchange');
  const inFlight = rejection(bo.router.user('ada').call('hang'));
  await bo.router.user('ada').call('name');

  await kill(a.child);
  ada.room.set({ x: 2 });
  assert.equal((await inFlight).code, 'closed');
  await converge(viewsOf([ada, bo, cy]), {
    members: { ada: { x: 2 }, bo: {}, cy: { y: 2 } },
    shared: { score: 7 },
    host: 'ada',
  });
  assert.deepEqual(log, ['leave ghost']);
  assert.equal(await ada.server.call('pid'), b.child.pid);
  assert.deepEqual(await bo.server.call('users'), ['ada', 'bo', 'cy']);
  assert.equal(await bo.router.user('ada').call('name'), 'ada');
});

test('a process that starts later has the rooms, and outlives the first', async (t) => {
  const redis = await startRedis(t);
  const a = await startProcess(t, redis);
  await (await client(t, a.url, 'ada')).server.call('setShared', ['hall', { motto: 'Hi' }]);
  const b = await startProcess(t, redis);
  a.child.send('close');
  assert.deepEqual(await once(a.child, 'exit'), [0, null], 'it ends by itself once closed');
  assert.deepEqual((await member(t, b.url, 'bo', { room: 'hall' })).room.shared, { motto: 'Hi' });
});

test('a frozen process is given up on, and rejoins when it thaws', async (t) => {
  const { a, b } = await startCluster(t, { heartbeat: 500, grace: 100 });
  const ada = await member(t, a.url, 'ada');
  const bo = await member(t, b.url, 'bo');
  await until(() => bo.room.members.size === 2);
  a.child.kill('SIGSTOP');
  await converge(viewsOf([bo]), { members: { bo: {} }, shared: {}, host: 'bo' });
  a.child.kill('SIGCONT');
  await until(() => bo.room.members.size === 2 && ada.server.transport);
  ada.room.set({ x: 1 });
  await until(() => bo.room.members.get('ada')?.x === 1 && ada.room.host === bo.room.host);
});

for (const [outage, grace] of [
  ['short', 60_000],
  ['long', 50],
]) {
  test(`Redis restarts empty after a ${outage} outage: each side goes on, and then they agree`, async (t) => {
    const { redis, a, b } = await startCluster(t, { grace });
    const ada = await member(t, a.url, 'ada', { methods: { name: () => 'ada' } });
    const leaver = await member(t, a.url, 'leaver');
    const bo = await member(t, b.url, 'bo', { join: { props: { old: true } } });
    ada.room.setShared({ kept: 1, dropped: 1 });
    await until(() => bo.room.shared.kept && ada.room.members.has('bo'));
    const log = record(bo.server, 'disconnect');

    await kill(redis.child);
    await assert.rejects(bo.router.user('ada').call('name'), { code: 'closed' });
    if (outage === 'long') await until(() => bo.room.members.size === 1 && bo.room.host === 'bo');
    leaver.router.close();
    ada.room.setShared({ dropped: undefined, added: 1 });
    bo.room.set({ old: undefined, x: 5 });
    const cy = await member(t, b.url, 'cy');
    assert.equal(cy.room.shared.kept, 1);

    await startRedis(t, redis.port);
    await converge(viewsOf([ada, bo, cy]), {
      members: { ada: {}, bo: { x: 5 }, cy: {} },
      shared: { kept: 1, added: 1 },
      host: 'ada',
    });
    assert.equal(await cy.router.user('ada').call('name'), 'ada');
    assert.deepEqual(log, []);
    const errors = await bo.server.call('errors');
    assert.match(errors.join('\n'), /^WorkerCanvasError: Redis at .* is out of reach.*$/);
  });
}

test('three servers agree after seeded joins, leaves, writes and lost Redis links', async (t) => {
  const redis = await startRedis(t);
  const nodes = [];
  for (let count = 0; count < 3; count++) {
    const network = await proxy(t, redis.port);
    const options = { redis: `redis://127.0.0.1:${network.port}`, grace: 40 };
    nodes.push({ network, ...(await start(t, options)) });
  }
  const tabs = [];
  for (const [index, user] of ['ada', 'ada', 'bo', 'bo', 'cy', 'di'].entries()) {
    tabs.push(await client(t, nodes[index % 3].url, user));
  }
  const steps = fc.record({
    act: fc.constantFrom('join', 'join', 'leave', 'set', 'set', 'unset', 'share', 'host', 'cut'),
    who: fc.nat(5),
    key: fc.constantFrom('a', 'b', 'c'),
  });
  const rounds = fc.sample(fc.array(steps, { minLength: 30, maxLength: 30 }), {
    seed: 7,
    numRuns: 30,
  });
  for (const round of rounds) {
    for (const [value, { act, who, key }] of round.entries()) {
      const tab = tabs[who];
      const { live, network } = nodes[who % 3];
      const room = live.rooms.get('lobby');
      if (act === 'join') tab.room = await tab.server.join('lobby', { props: { [key]: value } });
      if (act === 'leave') tab.room?.leave();
      if (act === 'set' || act === 'unset')
        tab.room?.set({ [key]: act === 'set' ? value : undefined });
      if (act === 'share') room?.setShared({ [key]: value % 4 ? value : undefined });
      if (act === 'host' && room?.members.has(tab.server.self)) room.setHost(tab.server.self);
      if (act === 'cut' && key === 'a') network.cut();
    }
    tabs[5].room = await tabs[5].server.join('lobby');
    const joined = tabs.filter(({ room }) => room && !room.reason);
    const users = [...new Set(joined.map(({ server }) => server.self))].sort();
    const views = () =>
      [...joined.map(({ room }) => room), ...nodes.map(({ live }) => live.rooms.get('lobby'))].map(
        (room) => room && { ...stateOf(room), users: [...room.members.keys()].sort() },
      );
    const agree = () => views().every((view) => isDeepStrictEqual(view, { ...views()[0], users }));
    await until(agree).catch(() => converge(views, { ...views()[0], users }));
  }
  for (const { router } of tabs) router.close();
  await until(() => nodes.every(({ live }) => live.rooms.size + live.users.size === 0));
  for (const { errors } of nodes)
    for (const error of errors) assert.match(error.message, /^Redis at/);
});

test('event streams need no sticky sessions', async (t) => {
  const { a, b } = await startCluster(t);
  const [bo] = await Promise.all([client(t, b.url, 'bo'), client(t, a.url, 'cy')]);
  await until(async () => (await bo.server.call('users')).includes('cy'));
  const balancer = createServer((request, response) => {
    const { method, headers } = request;
    const onward = httpRequest(method === 'GET' ? a.url : b.url, { method, headers }, (reply) =>
      reply.on('error', () => {}).pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    request.pipe(onward.on('error', () => response.destroy()));
  });
  const url = `http://127.0.0.1:${await listen(t, balancer)}/live`;
  const { server } = await client(t, url, 'ada', { transport: 'sse' });
  assert.equal(await server.call('pid'), a.child.pid);
});

test('applications with another prefix, path or database stay apart', async (t) => {
  const { url } = await startRedis(t);
  const first = await serve({ redis: url });
  t.after(() => first.close());
  first.openRoom('hall');
  const others = [
    { redis: url },
    { redis: { url, prefix: 'b' } },
    { redis: url, path: '/b' },
    { redis: `${url}/1` },
  ];
  const seen = [];
  for (const options of others) {
    const live = await serve(options);
    seen.push(live.rooms.has('hall'));
    await live.close();
  }
  await first.close();
  assert.deepEqual(seen, [true, false, false, false]);
});

test('a Redis that is not there fails the start, without showing its password', async (t) => {
  const error = await rejection(
    serve({ redis: `redis://:hunter2@127.0.0.1:${await freePort(t)}` }),
  );
  assert.match(error.message, /Redis at 127\.0\.0\.1:\d+ is out of reach/);
  assert.doesNotMatch(error.message, /hunter2/);
});
