import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { rejection, until } from '../support/waiting.js';
import { client, member, membersOf, rawClient, record, start, TRANSPORTS } from './fixtures.js';

for (const transport of TRANSPORTS) {
  test(`${transport}: props reach the others, and a late joiner gets a snapshot`, async (t) => {
    const { live, url } = await start(t);
    const ada = await member(t, url, 'ada', { transport });
    const log = record(ada.room, 'join', 'leave');
    const path = Float32Array.of(1, 2);
    ada.room.set({ x: 10, path, spare: 1 });
    assert.equal(ada.room.members.get('ada').x, 10);
    ada.room.set({ spare: undefined });
    ada.room.setShared({ level: 2 });
    await until(() => live.rooms.get('lobby').shared.level === 2);

    const bo = await member(t, url, 'bo', { transport, join: { props: { x: 0 } } });
    assert.deepEqual(membersOf(bo.room), { ada: { x: 10, path }, bo: { x: 0 } });
    assert.deepEqual([bo.room.shared, bo.room.host, bo.room.self], [{ level: 2 }, 'ada', 'bo']);
    assert.equal(await bo.server.join('lobby'), bo.room);
    bo.room.set({ x: 1 });
    await until(() => ada.room.members.get('bo')?.x === 1);
    bo.room.leave();
    await until(() => ada.room.members.size === 1);
    assert.deepEqual(log, ['join bo', 'leave bo']);
    ada.room.leave();
    await until(() => live.rooms.size === 0);
  });
}

test("a member's props keep their keys' order and their size limit, whatever a patch covers", async (t) => {
  const { url } = await start(t, { limits: { propsSize: 300 } });
  const ada = await member(t, url, 'ada', { join: { props: { x: 0, y: 0 } } });
  const bo = await member(t, url, 'bo');
  const patches = [
    { x: 1, y: 1 },
    { y: 2, x: 2 },
    { x: 3 },
    { x: 4, y: undefined },
    { x: 5, é: '🎈' },
  ];
  for (const patch of patches) {
    ada.room.set(patch);
    await until(() => bo.room.members.get('ada').x === patch.x);
    assert.deepEqual(...[ada, bo].map(({ room }) => Object.entries(room.members.get('ada'))));
  }
  assert.throws(() => ada.room.set({ text: '\0'.repeat(50) }), { code: 'limit' });
});

test('only changes are sent, in batches at the tick rate', async (t) => {
  const { url } = await start(t, { tickRate: 20 });
  const { room } = await member(t, url, 'ada', { join: { props: { name: 'Ada', at: [0] } } });
  const watcher = await rawClient(t, url, 'bo');
  await watcher.join('lobby');
  const began = performance.now();
  for (let x = 1; x <= 100; x++) {
    room.set({ x, name: 'Ada', at: [0] });
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  const patches = () =>
    watcher
      .posts('wc:update')
      .slice(1)
      .map(({ members }) => members[0][1]);
  await until(() => patches().at(-1)?.x === 100);
  assert.ok(patches().length <= (performance.now() - began) / 50 + 2);
  for (const patch of patches()) assert.deepEqual(Object.keys(patch), ['x']);
});

test('my own props never step back to an older echo, and untouched objects stay the same', async (t) => {
  const { url } = await start(t);
  const { room } = await member(t, url, 'ada');
  const { shared } = room;
  let x = 0;
  room.set({ x });
  while (x < 20) {
    room.set({ x: ++x });
    await once(room, 'change');
    assert.equal(room.members.get('ada').x, x);
  }
  assert.equal(room.shared, shared);
});

test('only the host and the server write shared props', async (t) => {
  const { live, url } = await start(t);
  const ada = await member(t, url, 'ada');
  const bo = await member(t, url, 'bo');
  assert.throws(() => bo.room.setShared({ score: 9 }), { code: 'blocked' });
  const cheat = await rawClient(t, url, 'cy');
  await cheat.call('wc:join', 'lobby', { props: {}, shared: { score: 9 } });
  cheat.post('wc:write', 'lobby', 1, { score: 9 }, true);
  await until(() => cheat.posts('wc:refused').length === 1);

  live.rooms.get('lobby').setShared({ map: 'dunes' });
  ada.room.setShared({ round: 1 });
  await until(() => bo.room.shared.map && bo.room.shared.round);
  assert.deepEqual(bo.room.shared, { map: 'dunes', round: 1 });
});

test('a write that the server refuses is undone, and reported', async (t) => {
  const { live, url } = await start(t);
  const { room } = await member(t, url, 'ada');
  await member(t, url, 'bo');
  room.addEventListener('error', (event) => event.preventDefault());
  live.rooms.get('lobby').setHost('bo');
  room.setShared({ score: 1 });
  const [{ error }] = await once(room, 'error');
  assert.equal(error.code, 'blocked');
  await until(() => room.shared.score === undefined);
});

test('the host is handed on: by choice, or to whoever has been there longest', async (t) => {
  const { url } = await start(t);
  const members = [];
  for (const name of ['zed', 'max', 'ada', 'bo']) members.push(await member(t, url, name));
  const [zed, max, ada, bo] = members;
  const log = record(bo.room, 'hostchange');
  zed.room.setShared({ level: 4 });
  await assert.rejects(max.room.setHost('max'), { code: 'blocked' });
  await assert.rejects(zed.room.setHost('nobody'), /"nobody" is not in/);
  zed.router.close();
  await until(() => max.room.host === 'max');
  await max.room.setHost('ada');
  await until(() => bo.room.host === 'ada');
  ada.room.leave();
  assert.equal((await ada.server.join('lobby')).host, 'max');
  await until(() => log.length === 3);
  assert.deepEqual(bo.room.shared, { level: 4 });
});

test('two tabs of a user are one member, who leaves with the last', async (t) => {
  const { url } = await start(t);
  const bo = await member(t, url, 'bo');
  const log = record(bo.room, 'join', 'leave');
  const first = await member(t, url, 'ada', { join: { props: { a: 1 } } });
  const second = await member(t, url, 'ada', { join: { props: { b: 2 } } });
  await until(() => first.room.members.get('ada').b === 2);
  first.router.close();
  await until(() => bo.router.user('ada').connections.length === 1);
  assert.deepEqual(bo.room.members.get('ada'), { a: 1, b: 2 });
  second.router.close();
  await until(() => bo.room.members.size === 1);
  assert.deepEqual(log, ['join ada', 'leave ada']);
});

test('admit decides who comes in', async (t) => {
  const { live, url } = await start(t, {
    async admit(user, room, data) {
      if (room === 'broken') throw new Error(`Not today, ${user}.`);
      return data === 'sesame';
    },
  });
  const { server } = await client(t, url, 'ada');
  await assert.rejects(server.join('cave'), { code: 'blocked' });
  await assert.rejects(server.join('broken'), { code: 'blocked', message: /Not today, ada/ });
  assert.equal(live.rooms.size, 0);
  assert.deepEqual(membersOf(await server.join('cave', { data: 'sesame' })), { ada: {} });
});

test('whoever leaves or disconnects while admit thinks is not seated', async (t) => {
  const answers = [];
  const { live, url } = await start(t, { admit: () => new Promise((ok) => answers.push(ok)) });
  const leaver = await rawClient(t, url, 'ada');
  const joining = leaver.join('lobby');
  await leaver.call('wc:leave', 'lobby');
  const { router, server } = await client(t, url, 'bo');
  const cutShort = rejection(server.join('lobby'));
  await until(() => answers.length === 2);
  router.close();
  await until(() => !live.users.has('bo'));
  for (const answer of answers) answer(true);
  await Promise.all([joining, cutShort]);
  assert.equal(live.rooms.size, 0);
});

test('the host and the server can kick, and nobody else', async (t) => {
  const { live, url } = await start(t);
  const ada = await member(t, url, 'ada');
  const bo = await member(t, url, 'bo');
  await assert.rejects(bo.room.kick('ada'), { code: 'blocked' });
  await ada.room.kick('bo', 'Be nice.');
  await bo.room.closed;
  assert.match(bo.room.reason.message, /Be nice/);
  assert.deepEqual([ada.room.members.size, ada.router.users.size], [1, 0]);
  await live.rooms.get('lobby').kick('ada');
  await ada.room.closed;
  assert.equal(live.rooms.size, 0);
});

test('the server sets up rooms as they open, and can keep one while it is empty', async (t) => {
  const { live, url } = await start(t);
  live.addEventListener('room', ({ room }) => room.setShared({ name: room.name }));
  const { server, room } = await member(t, url, 'ada');
  assert.deepEqual(room.shared, { name: 'lobby' });

  const hall = live.openRoom('hall');
  const log = record(hall, 'join', 'leave', 'close');
  hall.setShared({ motto: 'Welcome' });
  (await server.join('hall')).leave();
  const again = await server.join('hall');
  assert.deepEqual(again.shared, { motto: 'Welcome' });
  await hall.close('Closing time.');
  await again.closed;
  assert.match(again.reason.message, /Closing time/);
  assert.deepEqual(log, ['join ada', 'leave ada', 'join ada', 'leave ada', 'close']);
  assert.deepEqual([...live.rooms.keys()], ['lobby']);
});

test('names and keys are only text', async (t) => {
  const { url } = await start(t);
  const props = JSON.parse('{ "__proto__": { "admin": true }, "constructor": 1, "$": 2 }');
  const odd = await member(t, url, '__proto__', { room: '__proto__' });
  const { room } = await member(t, url, 'bo', { room: '__proto__' });
  odd.room.set(props);
  await until(() => room.members.get('__proto__').$);
  assert.deepEqual(room.members.get('__proto__'), props);
  assert.equal(room.members.get('__proto__').admin, undefined);
  assert.throws(() => room.set([1]), /as an object/);
  assert.throws(() => room.set({ draw() {} }), { code: 'not-cloneable' });
  await assert.rejects(odd.server.join(7), /must be a string/);
});
