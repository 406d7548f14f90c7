// Clients are in this process and each server is in its own, over WebSockets on loopback.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { io } from 'socket.io-client';
import { Router } from 'worker-canvas-element/router';
import { WebSocket } from 'ws';
import { forkServer, SERVER_PROCESS } from '../server/fixtures.js';
import { until } from '../support/waiting.js';
import { interleave, percentile, printFigures, printTarget } from './measure.js';

const ROOM_SIZE = 10;
const RATE = 20;
const WARM_UP = 40;
const UPDATES = 80;

const player = { name: 'player one', x: 120.5, y: 48.25, tags: ['red', 'fast'] };

/** Each makes `count` calls, `width` at a time. */
const WORKLOADS = {
  'one at a time': { count: 2000, width: 1, name: 'add', args: [2, 3], result: 5 },
  '100 at a time': { count: 10_000, width: 100, name: 'add', args: [2, 3], result: 5 },
  '100 at a time, objects': {
    count: 5000,
    width: 100,
    name: 'echo',
    args: [player],
    result: player,
    atLeast: 1.3,
  },
};

async function callsPerSecond(call, { count, width, name, args, result }) {
  let left = count;
  let last;
  const start = performance.now();
  const lane = async () => {
    while (left-- > 0) last = await call(name, args);
  };
  await Promise.all(Array.from({ length: width }, lane));
  const seconds = (performance.now() - start) / 1000;
  assert.deepEqual(last, result);
  return count / seconds;
}

async function compareCalls() {
  // Socket.IO has no limit on rate. Ours is still counted, but set out of reach.
  const ours = await forkServer(SERVER_PROCESS, { limits: { rate: 1e9 } });
  const theirs = await forkServer(new URL('./socket-io-server.js', import.meta.url));
  const router = new Router({ order: ['websocket'] });
  const socket = io(`http://127.0.0.1:${theirs.port}`, { transports: ['websocket'] });
  try {
    const server = await router.connect(ours.url, { token: 'bench' });
    for (const [title, workload] of Object.entries(WORKLOADS)) {
      const figures = await interleave(
        {
          router: () => callsPerSecond((name, args) => server.call(name, args), workload),
          'Socket.IO': () =>
            callsPerSecond((name, args) => socket.emitWithAck(name, ...args), workload),
        },
        5,
      );
      printFigures(`Calls, ${title}`, 'a second', figures);
      const { atLeast = 1 } = workload;
      printTarget('router ÷ Socket.IO', figures.router / figures['Socket.IO'], { atLeast });
    }
  } finally {
    router.close();
    socket.close();
    ours.child.kill();
    theirs.child.kill();
  }
}

/** Adds to `delays` the time from each `set` by another member to its `change` here. */
function timeArrivals(room, delays) {
  const seen = new Map();
  room.addEventListener('change', () => {
    const now = performance.now();
    for (const [user, { step, at }] of room.members) {
      if (user === room.self || seen.get(user) === step) continue;
      seen.set(user, step);
      if (step > WARM_UP) delays.push(now - at);
    }
  });
}

/**
 * Sets each member's props `RATE` times a second, evenly spread. `at` is when a step was due, so
 * if this process falls behind, that shows as delay. Returns the rate that was kept up.
 */
async function play(rooms, first, last) {
  const order = rooms.map((room) => [Math.random(), room]).sort(([a], [b]) => a - b);
  const start = performance.now();
  for (let step = first; step <= last; step++) {
    for (const [phase, room] of order) {
      const at = start + ((step - first + phase) * 1000) / RATE;
      while (performance.now() < at) await sleep(1);
      room.set({ step, at: Math.round(at * 10) / 10, x: step * 1.5, y: step % 7 });
    }
    await sleep(0);
  }
  return ((last - first + 1) * 1000) / (performance.now() - start);
}

/** The same traffic with no library, which shows what this machine can carry at all. */
async function bareRate(size) {
  const { child, url } = await forkServer(new URL('./bare-ws-server.js', import.meta.url));
  const sockets = [];
  try {
    for (let index = 0; index < size; index++) {
      sockets.push(new WebSocket(`${url}/${Math.floor(index / ROOM_SIZE)}`));
      await once(
        sockets.at(-1).on('message', (text) => JSON.parse(text)),
        'open',
      );
    }
    const rooms = sockets.map((socket) => ({ set: (props) => socket.send(JSON.stringify(props)) }));
    await play(rooms, 1, WARM_UP);
    return await play(rooms, WARM_UP + 1, WARM_UP + UPDATES);
  } finally {
    child.kill();
    for (const socket of sockets) socket.terminate();
  }
}

/**
 * One thread cannot decode for 1,000 clients in time. This has nine sockets in ten keep what they
 * get until `release`, which leaves the server the same work and shows what it can carry.
 */
function deferReading() {
  const held = [];
  let opened = 0;
  let isHolding = false;
  globalThis.WebSocket = class extends WebSocket {
    #reads = opened++ % ROOM_SIZE === 0;

    emit(type, ...args) {
      if (type !== 'message' || this.#reads || !isHolding) return super.emit(type, ...args);
      return held.push(() => super.emit(type, ...args));
    }
  };
  return {
    hold: () => (isHolding = true),
    release() {
      isHolding = false;
      delete globalThis.WebSocket;
      for (const deliver of held.splice(0)) deliver();
    },
  };
}

async function crowd(size, reading) {
  const { child, url } = await forkServer(SERVER_PROCESS);
  const routers = [];
  const connect = (token) => {
    routers.push(new Router({ order: ['websocket'] }));
    return routers.at(-1).connect(url, { token, reconnect: false });
  };
  try {
    const probe = await connect('probe');
    const empty = await probe.call('usage');
    const rooms = [];
    const delays = [];
    for (let index = 0; index < size; index++) {
      const server = await connect(`player-${index}`);
      rooms.push(await server.join(`room-${Math.floor(index / ROOM_SIZE)}`));
      timeArrivals(rooms.at(-1), delays);
    }
    reading?.hold();
    await play(rooms, 1, WARM_UP);
    const before = await probe.call('usage');
    const rate = await play(rooms, WARM_UP + 1, WARM_UP + UPDATES);
    const elapsed = (UPDATES * 1000) / rate;
    // Those that read late say nothing of delay.
    const timed = reading ? [...delays] : delays;
    reading?.release();

    const hasConverged = ({ members }) =>
      members.size === ROOM_SIZE &&
      [...members.values()].every(({ step }) => step === WARM_UP + UPDATES);
    await until(() => rooms.every(hasConverged), 5000).catch(() => {});
    const after = await probe.call('usage');
    const held = ({ heapUsed, external }) => heapUsed + external;
    return {
      converged: rooms.filter(hasConverged).length / size,
      rate,
      p50: percentile(timed, 0.5),
      p99: percentile(timed, 0.99),
      cpu: (100 * (after.cpu - before.cpu)) / elapsed,
      held: (held(after) - held(empty)) / 1e6,
      rss: after.rss / 1e6,
    };
  } finally {
    for (const router of routers) router.close();
    child.kill();
  }
}

export default async function () {
  await compareCalls();
  const crowds = {};
  for (const size of [100, 550, 1000]) crowds[size] = await crowd(size);
  const deferred = await crowd(1000, deferReading());
  const bySize = (key) => ({
    ...Object.fromEntries(
      Object.entries(crowds).map(([size, one]) => [`${size} clients`, one[key]]),
    ),
    '1000, of which 100 read': deferred[key],
  });

  console.log(`\nRooms of ${ROOM_SIZE}, each member setting its props ${RATE} times a second`);
  printFigures('Updates that each client kept up', 'a second', {
    ...bySize('rate'),
    '1000 on bare ws and JSON': await bareRate(1000),
  });
  printFigures('Delay from set() to change, median (a tick is 50 ms)', 'ms', bySize('p50'));
  printFigures('Delay, p99', 'ms', bySize('p99'));
  printFigures("The server's processor time", '% of a core', bySize('cpu'));
  printFigures("The server's resident memory", 'MB', bySize('rss'));
  printFigures("The server's heap and buffers, over an empty one's", 'MB', bySize('held'));
  // Each half of the range adds 450 clients, so linear growth makes the two steps equal.
  const growth = (crowds[1000].held - crowds[550].held) / (crowds[550].held - crowds[100].held);
  printTarget('memory added from 550 to 1,000 ÷ from 100 to 550', growth, { atMost: 1.2 });
  printTarget('updates a second from each of 1,000', crowds[1000].rate, { atLeast: 0.95 * RATE });
  printTarget('the same, when 100 read at once', deferred.rate, { atLeast: 0.95 * RATE });
  const converged = Math.min(crowds[1000].converged, deferred.converged);
  printTarget('share of 1,000 that converged', converged, { atLeast: 1 });
}
