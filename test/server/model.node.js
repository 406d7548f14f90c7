// Tabs write, join, leave and kick at random, while links drop and servers and Redis restart.
// `SEEDS=1,2,3 node --test test/server/model.node.js` tries other seeds.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { until } from '../support/waiting.js';
import { errorsOf, membersOf } from './fixtures.js';
import { Ledger } from './model/ledger.js';
import { createWorld } from './model/world.js';

const SEEDS = (process.env.SEEDS ?? '3,7').split(',').map(Number);
const USERS = ['ada', 'ada', 'ada', 'bo', 'bo', 'cy', 'di'];
const ROUNDS = 10;
const STEPS = 60;
const CLUSTERS = {
  'one server': [undefined],
  'three that hold all rooms': ['all', 'all', 'all'],
  'three that hold their own': ['local', 'local', 'local'],
  'a mix of the two': ['local', 'all', 'local'],
};

const ignore = () => {};
const stateOf = (room) => ({ members: membersOf(room), shared: room.shared, host: room.host });

async function join(tab) {
  const room = await tab.server.join('lobby');
  if (room !== tab.room) errorsOf(room);
  tab.room = room;
}

/** Each action with its weight. */
function actionsIn({ hosts, tabs, restartRedis }, ledger, calls) {
  const leaders = () => tabs.filter((tab) => tab.isIn && tab.room.host === tab.user);
  const restarts = () => hosts.reduce((sum, host) => sum + host.restarts, 0);

  function write({ tab, key }, isRemoval) {
    if (tab.isIn) tab.room.set({ [key]: ledger.write(tab.user, key, isRemoval) });
  }
  function share({ key, host, pause }) {
    (pause === 2 ? host : leaders()[0])?.room?.setShared({
      [key]: ledger.write(null, key, pause === 1),
    });
  }
  function kick({ tab: { user }, host, pause }) {
    const kicker = pause % 2 ? host : leaders().find(({ server }) => server.transport);
    const rooms = tabs.filter((tab) => tab.user === user && tab.isIn).map(({ room }) => room);
    const before = restarts();
    const note = ledger.kick(user, rooms, () => restarts() === before);
    calls.pending.push(kicker?.room?.kick(user).then(note, ignore));
  }
  function call({ tab, pause }) {
    const id = calls.made++;
    const callee = pause % 2 ? tab.server : tab.router.user('bo');
    calls.pending.push(callee.call('run', [id]).then(() => calls.answered.push(id), ignore));
    callee.post('run', [calls.made++]);
  }
  function move({ tab, host }, isOffline) {
    Object.assign(tab, { host, isOffline }).cut();
  }
  return [
    [8, ({ tab }) => void calls.pending.push(join(tab).catch(ignore))],
    [2, ({ tab }) => tab.room?.leave()],
    [24, (step) => write(step, false)],
    [2, (step) => write(step, true)],
    [10, share],
    [2, kick],
    [6, call],
    [3, ({ tab }) => tab.deafen()],
    [3, (step) => move(step, false)],
    [3, (step) => move(step, true)],
    [5, ({ tab }) => tab.mend()],
    [2, ({ host }) => host.network?.cut()],
    [2, ({ host, pause }) => host.restart(pause % 2 === 1)],
    [1, restartRedis],
  ];
}

/** Mends everything, and resolves with the state on which every end then agrees. */
async function settle({ hosts, tabs }, calls) {
  for (const tab of tabs) tab.mend();
  await Promise.all(calls.pending.splice(0));
  const isWhole = () =>
    tabs.every(({ server }) => server.transport) &&
    hosts.every(({ live }) => live.connections.size === tabs.length);
  // A call from every server to every tab is behind all that they had yet to send.
  const roundTrip = () =>
    Promise.all(
      hosts.flatMap(({ live }) => [...live.connections.values()].map((one) => one.call('wc:ping'))),
    );
  await until(() => isWhole() && roundTrip().then(isWhole, ignore));

  let views, expected;
  function agree() {
    const seated = tabs.filter(({ isIn }) => isIn);
    const holders = hosts.filter(({ options, room }) => room || options.redis?.rooms !== 'local');
    views = [...seated, ...holders].map(({ room }) => room && stateOf(room));
    const members = Object.fromEntries(seated.map(({ user }) => [user, views[0]?.members[user]]));
    expected = seated.length > 0 ? { ...views[0], members } : undefined;
    return views.every((view) => isDeepStrictEqual(view, expected));
  }
  await until(async () => agree() && (await roundTrip()) && agree()).catch(ignore);
  for (const view of views) assert.deepEqual(view, expected);
  return expected ?? {};
}

async function play(t, modes, seed) {
  const ledger = new Ledger();
  const calls = { made: 0, ran: [], answered: [], pending: [] };
  const methods = { run: (id) => calls.ran.push(id) };
  const world = await createWorld(t, { modes, users: USERS, methods, spy: ledger });
  const { hosts, tabs } = world;
  const actions = actionsIn(world, ledger, calls);
  const step = fc.record({
    act: fc.oneof(...actions.map(([weight, act]) => ({ weight, arbitrary: fc.constant(act) }))),
    tab: fc.nat(tabs.length - 1),
    host: fc.nat(hosts.length - 1),
    key: fc.constantFrom('a', 'b', 'c'),
    pause: fc.nat(9),
  });
  const steps = fc.sample(step, { seed, numRuns: ROUNDS * STEPS, unbiased: true });

  while (steps.length > 0) {
    await Promise.all(tabs.slice(1).map(join));
    for (const one of steps.splice(0, STEPS)) {
      await one.act({ ...one, tab: tabs[one.tab], host: hosts[one.host] });
      await delay(one.pause);
    }
    const state = await settle(world, calls);
    ledger.audit(
      tabs.filter(({ isIn }) => isIn).map(({ room }) => room),
      state,
    );
    ledger.settle();
  }

  assert.equal(new Set(calls.ran).size, calls.ran.length, 'nothing ran twice');
  assert.deepEqual(
    calls.answered.filter((id) => !calls.ran.includes(id)),
    [],
  );
  assert.ok(ledger.checked.writes > 0 && ledger.checked.kicks > 0 && calls.answered.length > 0);
  for (const { router } of tabs) router.close();
  await until(() => hosts.every(({ live }) => live.rooms.size + live.users.size === 0));
  for (const { message } of hosts.flatMap(({ errors }) => errors))
    assert.match(message, /^Redis at/);
}

for (const seed of SEEDS) {
  // Most of the time goes in waiting for Redis to be tried again, so the clusters run side by side.
  describe(
    `seed ${seed}: all agree, and nothing is undone or done twice`,
    { concurrency: true },
    () => {
      for (const [name, modes] of Object.entries(CLUSTERS)) test(name, (t) => play(t, modes, seed));
    },
  );
}
