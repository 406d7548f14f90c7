import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { serve } from 'worker-canvas-element/server';
import {
  client,
  goOffline,
  goOnline,
  member,
  membersOf,
  proxy,
  record,
  start,
  TRANSPORTS,
} from '../server/fixtures.js';
import { rejection, until } from '../support/waiting.js';

for (const transport of TRANSPORTS) {
  test(`${transport}: a call in flight rejects and never runs again; one made offline runs once`, async (t) => {
    const runs = [];
    const methods = {
      pay: () => new Promise(() => runs.push('pay')),
      note: (text) => runs.push(text),
    };
    const { port } = await start(t, { methods });
    const network = await proxy(t, port);
    const { server } = await client(t, network.url, 'ada', { transport });
    const inFlight = rejection(server.call('pay'));
    await until(() => runs.length === 1);
    await goOffline(network, server);
    assert.equal((await inFlight).code, 'closed');

    await assert.rejects(server.call('note', ['late'], { timeout: 5 }), { code: 'timeout' });
    server.post('note', ['posted']);
    const waiting = server.call('note', ['called']);
    await goOnline(network, server);
    await waiting;
    assert.deepEqual(runs, ['pay', 'posted', 'called']);
  });

  test(`${transport}: reconnecting restores topics and rooms, and others notice nothing`, async (t) => {
    const { live, port, url } = await start(t, { grace: 60_000 });
    const network = await proxy(t, port);
    const join = { props: { x: 1, gone: true } };
    const ada = await member(t, network.url, 'ada', { transport, join });
    const bo = await member(t, url, 'bo');
    const log = record(bo.room, 'join', 'leave', 'hostchange');
    const heard = new Promise((resolve) => ada.server.subscribe('news', resolve));

    await goOffline(network, ada.server);
    ada.room.set({ x: 2, gone: undefined });
    ada.room.setShared({ round: 2 });
    bo.room.set({ y: 5 });
    await goOnline(network, ada.server);
    live.publish('news', 'back');
    assert.equal(await heard, 'back');
    await until(() => bo.room.shared.round === 2 && ada.room.members.get('bo').y === 5);
    for (const { room } of [ada, bo]) {
      assert.deepEqual(membersOf(room), { ada: { x: 2 }, bo: { y: 5 } });
      assert.equal(room.host, 'ada');
    }
    assert.deepEqual(log, []);
  });

  test(`${transport}: heartbeats find a dead link at both ends`, async (t) => {
    const { live, port } = await start(t, { heartbeat: 250, grace: 0 });
    const network = await proxy(t, port);
    const { server } = await member(t, network.url, 'ada', { transport });
    network.refusing = true;
    network.freeze();
    await assert.rejects(server.call('anything'), { code: 'closed', message: /stopped answering/ });
    await until(() => live.users.size === 0 && live.rooms.size === 0);
    network.cut();
    await goOnline(network, server);
    assert.equal(live.rooms.get('lobby').host, 'ada');
  });
}

test('an idle link is kept alive by its pings', async (t) => {
  const { live, url } = await start(t, { heartbeat: 300 });
  const { server } = await client(t, url, 'ada');
  const log = record(server, 'disconnect');
  const idleUntil = performance.now() + 1100;
  await until(() => performance.now() > idleUntil);
  assert.deepEqual([log, live.users.size], [[], 1]);
});

test('a restarted server gets the room back from its members, who keep their ids', async (t) => {
  const { live, url, settings } = await start(t, { authenticate: undefined });
  const { server, room } = await member(t, url, undefined, { join: { props: { x: 1 } } });
  const { self } = server;
  room.setShared({ score: 3 });
  await until(() => live.rooms.get('lobby').shared.score === 3);
  const reconnected = once(server, 'reconnect');
  await live.close();
  const next = await serve(settings);
  t.after(() => next.close());
  await reconnected;
  assert.deepEqual(membersOf(next.rooms.get('lobby')), { [self]: { x: 1 } });
  assert.deepEqual(next.rooms.get('lobby').shared, { score: 3 });
});

test('when a transport drops and stays down, the next takes over', async (t) => {
  const { live, url, settings } = await start(t);
  const { server } = await member(t, url, 'ada');
  assert.equal(server.transport, 'websocket');
  await live.close();
  const next = await serve({ ...settings, transports: ['sse'] });
  t.after(() => next.close());
  await until(() => server.transport === 'sse');
  assert.ok(next.rooms.has('lobby'));
});

test('a new link replaces one that the server still takes for alive', async (t) => {
  const { live, port } = await start(t);
  const network = await proxy(t, port);
  const { server } = await member(t, network.url, 'ada');
  const [old] = live.user('ada').connections;
  const log = record(live, 'join', 'leave');
  const reconnected = once(server, 'reconnect');
  network.cutClients();
  await reconnected;
  assert.match(old.reason.message, /newer link/);
  assert.deepEqual([log, live.connections.size], [[], 1]);
  network.cut();
});

test('a member who stays away, or left while offline, is dropped after the grace period', async (t) => {
  const { live, port } = await start(t, { grace: 30 });
  const network = await proxy(t, port);
  const { server, room } = await member(t, network.url, 'ada');
  await goOffline(network, server);
  room.leave();
  await goOnline(network, server);
  await until(() => live.rooms.size === 0);
});

test('it stops for good when refused, closed by the server, or told not to reconnect', async (t) => {
  const { live, port, url } = await start(t);
  const network = await proxy(t, port);
  const tokens = ['ada', ''];
  const expired = await member(t, network.url, () => tokens.shift());
  const oneShot = await client(t, network.url, 'bo', { connect: { reconnect: false } });
  const banned = await client(t, url, 'cy');
  network.cut();
  live.user('cy').connections[0].close(new Error('Banned.'));
  await Promise.all(
    [expired.server, expired.room, oneShot.server, banned.server].map((c) => c.closed),
  );
  assert.equal(expired.server.reason.code, 'blocked');
  assert.match(banned.server.reason.message, /Banned/);
  await assert.rejects(oneShot.server.call('anything'), { code: 'closed' });
});

test('a room that refuses a returning member closes, and the others go on', async (t) => {
  const open = new Set(['lobby', 'vip']);
  const { port } = await start(t, { admit: (_, room) => open.has(room) });
  const network = await proxy(t, port);
  const { server, room } = await member(t, network.url, 'ada');
  const vip = await server.join('vip');
  await goOffline(network, server);
  open.delete('vip');
  await goOnline(network, server);
  assert.deepEqual([room.reason, vip.reason.code], [undefined, 'blocked']);
});
