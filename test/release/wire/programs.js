// The programs whose traffic is recorded. Each takes the library to run on: the release while
// recording, and today's in a replay. Every step waits for its answer, so the order is fixed.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { samples } from '../../router/samples.js';
import { until } from '../../support/waiting.js';

const values = () => ({ ...samples(), large: undefined, view: new DataView(new ArrayBuffer(2)) });
const echo = (value) => value;
const next = (source, topic) => new Promise((resolve) => source.subscribe(topic, resolve));

/** No ping is due while a program runs. */
const QUIET = { heartbeat: 600_000, tickRate: 200, authenticate: (_, token) => token };

export async function serverProgram({ serve }, server) {
  const live = await serve({
    ...QUIET,
    server,
    admit: (user, room, data) => room === 'lobby' || data === 'sesame',
    methods: {
      echo,
      fail() {
        throw Object.assign(new RangeError('Too far.'), { code: 'E_FAR' });
      },
      hang() {
        this.signal.addEventListener('abort', () => live.publish('news', 'aborted'));
        return new Promise(() => {});
      },
      callBack(...call) {
        return this.connection.call(...call);
      },
      ban() {
        this.connection.close(new Error('Banned.'));
      },
    },
  });
  live.subscribe('chat', (text, { user }) => live.publish('news', `${user}: ${text}`));
  return live;
}

async function callsAndTopics(server) {
  assert.deepEqual(await server.call('echo', [values()]), values());
  assert.equal(String(await server.call('echo', [new TypeError('Odd.')])), 'TypeError: Odd.');
  assert.equal(await server.call('callBack', ['echo', ['back']]), 'back');
  await assert.rejects(server.call('fail'), { name: 'RangeError', code: 'E_FAR' });
  await assert.rejects(server.call('nope'), { code: 'no-such-method' });
  const burst = Array.from({ length: 20 }, (_, index) => index);
  assert.deepEqual(await Promise.all(burst.map((n) => server.call('echo', [n]))), burst);

  const news = [];
  const stop = server.subscribe('news', (text) => news.push(text));
  server.publish('chat', 'hi');
  await until(() => news.length === 1);
  const controller = new AbortController();
  const hanging = server.call('hang', [], controller);
  controller.abort();
  await assert.rejects(hanging);
  await until(() => news.length === 2);
  assert.deepEqual(news, ['ada: hi', 'aborted']);
  stop();
}

async function rooms(ada, bo) {
  await assert.rejects(ada.server.join('cave'), { code: 'blocked' });
  const cave = await ada.server.join('cave', { data: 'sesame' });
  cave.leave();
  const hers = await ada.server.join('lobby', { props: { x: 1, spare: true } });
  await once(hers, 'change');
  hers.setShared({ level: 2 });
  await once(hers, 'change');
  const his = await bo.server.join('lobby');
  assert.deepEqual([his.host, his.shared], ['ada', { level: 2 }]);
  hers.set({ x: Float32Array.of(2), spare: undefined });
  await until(() => !his.members.get('ada').spare && hers.members.has('bo'));
  assert.deepEqual(his.members.get('ada'), { x: Float32Array.of(2) });

  assert.equal(await bo.router.user('ada').call('echo', ['relayed']), 'relayed');
  const wave = next(ada.router.user('bo'), 'wave');
  bo.router.user('ada').publish('wave', 1);
  assert.equal(await wave, 1);

  await assert.rejects(his.kick('ada'), { code: 'blocked' });
  await hers.setHost('bo');
  await until(() => his.host === 'bo');
  await his.kick('ada', 'Be nice.');
  await hers.closed;
  assert.match(hers.reason.message, /Be nice/);
}

export async function clientProgram({ Router }, url, transport) {
  const routers = [];
  async function connect(token) {
    const router = new Router({ order: [transport], methods: { echo } });
    routers.push(router);
    return { router, server: await router.connect(url, { token, reconnect: false }) };
  }
  try {
    const ada = await connect('ada');
    await callsAndTopics(ada.server);
    await rooms(ada, await connect('bo'));
    ada.server.post('ban');
    await ada.server.closed;
    assert.match(ada.server.reason.message, /Banned/);
    await assert.rejects(connect(''), { code: 'blocked' });
  } finally {
    for (const router of routers) router.close();
  }
}

/** Starts a server process with one client. `stopLater` gets what ends them. */
async function startProcess({ serve, Router }, redis, token, stopLater) {
  const live = await serve({ ...QUIET, redis });
  const router = new Router({ methods: { echo } });
  stopLater(() => live.close().then(() => router.close()));
  return { live, router, connect: () => router.connect(live, { token, reconnect: false }) };
}

/** Two processes on one Redis, which take turns. The second starts once the first is `waiting`. */
export const processPrograms = {
  async first(library, redis, stopLater, waiting) {
    const { live, connect } = await startProcess(library, redis, 'ada', stopLater);
    live.openRoom('hall').setShared({ motto: 'Welcome' });
    const server = await connect();
    const room = await server.join('lobby', { props: { x: 1 } });
    const news = next(server, 'news');
    await until(() => live.rooms.get('hall').shared.motto);
    waiting();

    assert.deepEqual(await news, values());
    assert.deepEqual([...room.members.keys()], ['ada', 'bo']);
    assert.equal(await live.user('bo').call('echo', ['forwarded']), 'forwarded');
    room.setShared({ level: 3 });
    await until(() => room.members.get('bo').y === 5);
    await room.kick('bo', 'Be nice.');
    live.user('bo').connections[0].close(new Error('Banned.'));
    await until(() => live.rooms.get('hall').shared.motto === 'Goodbye');
  },

  async second(library, redis, stopLater) {
    const { live, router, connect } = await startProcess(library, redis, 'bo', stopLater);
    assert.deepEqual(live.rooms.get('hall').shared, { motto: 'Welcome' });
    const server = await connect();
    const room = await server.join('lobby');
    assert.deepEqual([room.host, room.members.get('ada')], ['ada', { x: 1 }]);
    assert.equal(await router.user('ada').call('echo', ['delivered']), 'delivered');
    live.publish('news', values());

    await until(() => room.shared.level === 3);
    room.set({ y: 5 });
    await server.closed;
    assert.match(`${room.reason.message} ${server.reason.message}`, /Be nice.*Banned/);
    await until(() => !live.users.has('bo'));
    const hall = live.rooms.get('hall');
    hall.setShared({ motto: 'Goodbye' });
    await once(hall, 'change');
  },
};
