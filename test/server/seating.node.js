// The server's own hand in who is where: `room.add` and `user.close`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { until } from '../support/waiting.js';
import {
  client,
  goOffline,
  goOnline,
  member,
  proxy,
  rawClient,
  record,
  start,
} from './fixtures.js';

test('room.add seats every tab, with no leave from admit, until a kick', async (t) => {
  const { live, port, url } = await start(t, { admit: () => false, grace: 0 });
  const network = await proxy(t, port);
  const tabs = [
    await client(t, network.url, 'ada'),
    await client(t, url, 'ada', { transport: 'sse' }),
  ];
  const events = tabs.map(({ server }) => once(server, 'room'));
  const match = live.openRoom('match');
  match.setShared({ map: 'dunes' });
  await match.add('ada');
  assert.deepEqual([...match.members.keys()], ['ada']);
  const rooms = (await Promise.all(events)).map(([{ room }]) => room);
  for (const room of rooms) assert.deepEqual([room.name, room.shared], ['match', { map: 'dunes' }]);

  const [{ server }] = tabs;
  const log = record(server, 'room');
  await match.add(live.user('ada'));
  await goOffline(network, server);
  await goOnline(network, server);
  assert.deepEqual(log, []);
  assert.equal(await server.join('match'), rooms[0]);
  await match.kick('ada');
  await rooms[0].closed;
  await assert.rejects(server.join('match'), { code: 'blocked' });
});

test('room.add works as a user arrives, and as a room opens', async (t) => {
  const { live, url } = await start(t);
  const adding = [];
  live.addEventListener('join', ({ user }) => void adding.push(live.openRoom('hall').add(user)));
  live.addEventListener('room', ({ room }) => void adding.push(room.add('referee')));
  const { server } = await client(t, url, 'referee');
  assert.equal((await once(server, 'room'))[0].room.name, 'hall');
  const { room } = await member(t, url, 'ada');
  await Promise.all(adding);
  await until(() => room.members.has('referee'));
  assert.deepEqual([room.host, live.rooms.get('hall').members.size], ['ada', 2]);
});

test('room.add says why it cannot', async (t) => {
  const { live, url } = await start(t, { limits: { members: 1 }, admit: () => false });
  const match = live.openRoom('match');
  await assert.rejects(match.add(7), /Give a user/);
  await assert.rejects(match.add('ada'), { code: 'closed', message: /"ada" is away/ });
  const { server } = await client(t, url, 'ada');
  await assert.rejects(server.join('match'), { code: 'blocked' });

  const released = await rawClient(t, url, 'bo');
  const adding = match.add('bo');
  const [, id] = await until(() => released.frames.find((frame) => frame[2] === 'wc:invite'));
  released.socket.send(JSON.stringify([2, id, { message: '', code: 'no-such-method' }]));
  await assert.rejects(adding, { code: 'unsupported' });

  await match.add('ada');
  await assert.rejects(match.add('bo'), /limits\.members/);
  await match.close();
  await assert.rejects(match.add('ada'), /has closed/);
});

test('user.close ends every tab for good, and the user may connect anew', async (t) => {
  const { live, url } = await start(t, { grace: 60_000 });
  const bo = await member(t, url, 'bo');
  const tabs = [await member(t, url, 'ada'), await member(t, url, 'ada', { transport: 'sse' })];
  assert.throws(() => live.user('ada').close(7), /string or an error/);
  live.user('ada').close('Signed out.');
  live.user('nobody').close();
  for (const { server, room } of tabs) {
    await Promise.all([server.closed, room.closed]);
    assert.match(server.reason.message, /Signed out/);
  }
  await until(() => bo.room.members.size === 1 && live.users.size === 1);
  await member(t, url, 'ada');
});
