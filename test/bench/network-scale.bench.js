// What one server process does when it is alone, and when three more with the same load join it.
import { setTimeout as sleep } from 'node:timers/promises';
import { client, forkServer, member, proxy, SERVER_PROCESS } from '../server/fixtures.js';
import { kill, startRedis } from '../server/redis.js';
import { median, printFigures, printTarget } from './measure.js';

const CLIENTS = 200;
const ROOM_SIZE = 4;
const RATE = 5;
const SECONDS = 5;
const MEASURES = {
  bytes: ['Bytes to and from Redis', 'a second'],
  ticks: ['Room ticks', 'a second'],
  heap: ["Heap and buffers, over an empty process's", 'MB'],
};

async function startProcess(t, redis, rooms) {
  const network = await proxy(t, redis.port);
  const options = { redis: { url: `redis://127.0.0.1:${network.port}`, rooms } };
  const { child, url } = await forkServer(SERVER_PROCESS, options);
  t.after(() => kill(child));
  const { server } = await client(t, url, 'probe');
  async function read() {
    const { heapUsed, external, ticks } = await server.call('usage');
    return {
      bytes: network.carried(),
      ticks,
      heap: (heapUsed + external) / 1e6,
      at: performance.now(),
    };
  }
  return { url, read };
}

/** Each room's members write together, so a room is due one tick for each step. */
async function play(rooms, seconds) {
  const start = performance.now();
  for (let step = 1; step <= seconds * RATE; step++) {
    for (const room of rooms) room.set({ x: Math.random(), y: step });
    await sleep(start + (step * 1000) / RATE - performance.now());
  }
}

/** The median process's figures. */
async function measure(count, mode) {
  const stops = [];
  const t = { after: (stop) => stops.unshift(stop) };
  try {
    const redis = await startRedis(t);
    const processes = [];
    while (processes.length < count) processes.push(await startProcess(t, redis, mode));
    const readAll = () => Promise.all(processes.map(({ read }) => read()));
    const empty = await readAll();
    const rooms = [];
    for (const [number, { url }] of processes.entries()) {
      for (let index = 0; index < CLIENTS; index++) {
        const options = {
          room: `room-${number}-${Math.floor(index / ROOM_SIZE)}`,
          transport: 'websocket',
        };
        rooms.push((await member(t, url, `player-${number}-${index}`, options)).room);
      }
    }
    await play(rooms, 1);
    const before = await readAll();
    await play(rooms, SECONDS);
    const after = await readAll();
    const perSecond = (key) =>
      median(
        after.map((end, at) => (1000 * (end[key] - before[at][key])) / (end.at - before[at].at)),
      );
    const heap = median(after.map((end, at) => end.heap - empty[at].heap));
    return { bytes: perSecond('bytes'), ticks: perSecond('ticks'), heap };
  } finally {
    for (const stop of stops) await stop();
  }
}

export default async function () {
  const alone = await measure(1, 'local');
  const local = await measure(4, 'local');
  const all = await measure(4, 'all');
  console.log(
    `\nEach process has ${CLIENTS} clients in rooms of ${ROOM_SIZE}, writing ${RATE} times a second`,
  );
  for (const [key, [title, unit]] of Object.entries(MEASURES)) {
    printFigures(title, unit, {
      '1 process': alone[key],
      "4, rooms: 'local'": local[key],
      "4, rooms: 'all'": all[key],
    });
    printTarget("4 with 'local' ÷ 1", local[key] / alone[key], { atMost: 1.2 });
  }
}
