// Members who come back after a lost link or a restart.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { serve } from 'worker-canvas-element/server';
import { until } from '../support/waiting.js';
import { errorsOf, goOffline, goOnline, member, proxy, rawClient, start } from './fixtures.js';

/** A member behind a network of its own. */
async function remote(t, { port }, user, options) {
  const network = await proxy(t, port);
  const tab = await member(t, network.url, user, options);
  return {
    ...tab,
    network,
    own: () => tab.room.members.get(user),
    leave: () => goOffline(network, tab.server),
    comeBack: () => goOnline(network, tab.server),
  };
}

async function restart(t, { live, settings }) {
  await live.close();
  const next = await serve(settings);
  t.after(() => next.close());
  return next;
}

for (const [seat, grace] of [
  ['held', 60_000],
  ['given up', 0],
]) {
  test(`a tab whose seat was ${seat} sends only what is unconfirmed`, async (t) => {
    const started = await start(t, { grace });
    const stale = await remote(t, started, 'ada', { join: { props: { score: 1, shield: true } } });
    const active = await remote(t, started, 'ada');
    await stale.leave();
    stale.room.set({ name: 'Ada' });
    active.room.set({ score: 50, shield: undefined });
    await until(() => started.live.rooms.get('lobby').members.get('ada').score === 50);
    await stale.comeBack();
    await until(() => active.own().name);
    for (const tab of [stale, active]) assert.deepEqual(tab.own(), { score: 50, name: 'Ada' });
  });

  test(`whoever is put out while their seat is ${seat} stays out, and hears why`, async (t) => {
    const started = await start(t, { grace });
    const { live, url } = started;
    const host = await member(t, url, 'host');
    const hall = live.openRoom('hall');
    const tabs = [
      await remote(t, started, 'bo'),
      await remote(t, started, 'cy', { room: 'hall' }),
      await remote(t, started, 'di'),
    ];
    await Promise.all(tabs.map((tab) => tab.leave()));
    await until(() => live.users.size === 1 && (grace || host.room.members.size === 1));
    await host.room.kick('bo', 'Be nice.');
    await hall.close('Closing time.');
    live.user('di').close('Banned.');
    await until(() => host.room.members.size === 1);

    for (const { network } of tabs) network.refusing = false;
    await Promise.all(tabs.map(({ room }) => room.closed));
    assert.match(
      tabs.map(({ room }) => room.reason.message).join(),
      /Be nice.*Closing time.*Banned/,
    );
    assert.deepEqual([[...live.rooms.keys()], host.room.members.size], [['lobby'], 1]);

    const [bo] = tabs;
    const again = await bo.server.join('lobby');
    await bo.leave();
    await bo.comeBack();
    assert.equal(again.reason, undefined, 'one who asks to come back may stay');
    await member(t, url, 'di');
  });
}

test('a write whose acknowledgement was lost is not made again', async (t) => {
  const started = await start(t, { tickRate: 2 });
  const stale = await remote(t, started, 'ada');
  const active = await remote(t, started, 'ada');
  active.room.set({ score: 0 });
  await until(() => stale.own().score === 0);
  stale.room.set({ score: 1 });
  // A command sends the writes before it, and is answered before the tick that confirms them.
  await assert.rejects(stale.room.setHost('nobody'));
  await stale.leave();
  await until(() => active.own().score === 1);
  active.room.set({ score: 50 });
  await until(() => started.live.rooms.get('lobby').members.get('ada').score === 50);
  await stale.comeBack();
  assert.equal(stale.own().score, 50);
});

test('a value that is edited in place and set again is sent, from any end', async (t) => {
  const { live, url } = await start(t);
  const ada = await member(t, url, 'ada', { join: { props: { hand: [1] } } });
  const bo = await member(t, url, 'bo');
  for (const card of [2, 3]) {
    const { hand } = ada.room.members.get('ada');
    hand.push(card);
    ada.room.set({ hand });
    await until(() => bo.room.members.get('ada').hand.includes(card));
  }

  const room = live.rooms.get('lobby');
  room.setShared({ board: { cells: new Uint8Array(3) } });
  for (const [cell, end] of [ada.room, room].entries()) {
    const board = await until(() => bo.room.shared.board && end.shared.board);
    board.cells[cell] = 1;
    end.setShared({ board });
    await until(() => [ada, bo].every(({ room }) => room.shared.board.cells[cell] === 1));
  }

  errorsOf(ada.room);
  room.setHost('bo');
  const { board } = ada.room.shared;
  board.cells[2] = 1;
  ada.room.setShared({ board });
  await until(() => ada.room.shared.board.cells.join() === '1,1,0');
});

const REOPENINGS = {
  'a newcomer joins first': (t, _, url) => member(t, url, 'newcomer'),
  'the room is from openRoom': (t, live) => live.openRoom('lobby'),
};

for (const [how, reopen] of Object.entries(REOPENINGS)) {
  test(`after a restart, when ${how}, the newest of what members hold is restored`, async (t) => {
    const started = await start(t);
    const stale = await remote(t, started, 'ada', { join: { props: { score: 1 } } });
    const fresh = await remote(t, started, 'ada');
    const room = started.live.rooms.get('lobby');
    room.setShared({ level: 6, bonus: true, map: 'dunes' });
    await until(() => stale.room.shared.level);
    await stale.leave();
    fresh.room.set({ score: 50 });
    await until(() => room.members.get('ada').score === 50);
    room.setShared({ level: 7, bonus: undefined });
    await until(() => fresh.room.shared.level === 7);
    await fresh.leave();

    const live = await restart(t, started);
    await reopen(t, live, started.url);
    live.rooms.get('lobby').setShared({ map: 'caves' });
    await stale.comeBack();
    await fresh.comeBack();
    await until(() => stale.own().score === 50);
    for (const { shared } of [stale.room, fresh.room, live.rooms.get('lobby')]) {
      assert.deepEqual(shared, { level: 7, map: 'caves' });
    }
  });
}

test('a kick outlasts a restart, as other members remember it', async (t) => {
  const started = await start(t);
  const [ada, bo] = [await remote(t, started, 'ada'), await remote(t, started, 'bo')];
  await bo.leave();
  await ada.room.kick('bo');
  await until(() => ada.room.members.size === 1);
  await ada.leave();
  await restart(t, started);
  await bo.comeBack();
  await ada.comeBack();
  await bo.room.closed;
  assert.equal(bo.room.reason.code, 'blocked');
});

test('a made-up past replaces no shared prop, and is not believed once a loss is long ago', async (t) => {
  const { live, url } = await start(t);
  await member(t, url, 'ada');
  const room = live.rooms.get('lobby');
  room.setShared({ winner: 'ada' });
  async function claim(shared) {
    const eve = await rawClient(t, url);
    await eve.hello({ token: 'eve', secret: JSON.stringify(shared), revision: 2 });
    const future = (Date.now() + 1e6) * 1000;
    const resume = {
      shared: Object.keys(shared).map((key) => [key, future]),
      kicks: [['ada', future]],
    };
    await eve.call('wc:join', 'lobby', { props: {}, shared, resume });
  }
  await claim({ winner: 'eve' });
  const later = Date.now() + 121_000;
  t.mock.method(Date, 'now', () => later);
  await claim({ prize: 1 });
  assert.deepEqual([room.shared, [...room.members.keys()]], [{ winner: 'ada' }, ['ada', 'eve']]);
});

test('a released router, which sends all its props and no versions, is treated as well', async (t) => {
  const { live, url } = await start(t, { grace: 60_000 });
  await member(t, url, 'ada', { join: { props: { score: 50 } } });
  async function comeBack(attempt) {
    const tab = await rawClient(t, url);
    const { error } = await tab.hello({ token: 'ada', attempt });
    const outcome = error ? { error } : await tab.join('lobby', { score: 1, name: 'Ada' });
    tab.socket.terminate();
    await until(() => live.connections.size <= 1);
    return outcome;
  }
  await comeBack(2);
  const room = live.rooms.get('lobby');
  assert.deepEqual(room.members.get('ada'), { score: 50, name: 'Ada' });
  await room.kick('ada', 'Be nice.');
  assert.match((await comeBack(3)).error.message, /Be nice/);
  assert.equal((await comeBack(4)).error, undefined);
  live.user('ada').close('Banned.');
  assert.match((await comeBack(5)).error.message, /Banned/);
});
