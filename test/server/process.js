// A server in a process of its own, for tests that kill one and benchmarks that measure one.
// Its options come as JSON, and it sends its port to the parent.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { serve } from 'worker-canvas-element/server';
import { LiveRoom } from '../../dist/server/rooms/live-room.js';

let ticks = 0;
const { tick } = LiveRoom.prototype;
LiveRoom.prototype.tick = function (...args) {
  ticks++;
  tick.apply(this, args);
};

const server = createServer();
const errors = [];
const live = await serve({
  ...JSON.parse(process.argv[2]),
  server,
  authenticate: (_, token) => token,
  methods: {
    add: (a, b) => a + b,
    echo: (value) => value,
    pid: () => process.pid,
    errors: () => errors,
    users: () => [...live.users.keys()].sort(),
    room(name) {
      const { members, shared, host } = live.rooms.get(name) ?? {};
      return members && { members: Object.fromEntries(members), shared, host };
    },
    callUser: (user, ...call) => live.user(user).call(...call),
    callTabs: (user, ...call) => live.user(user).all.call(...call),
    nextFrom: (user, topic) => new Promise((resolve) => live.user(user).subscribe(topic, resolve)),
    disconnect: (user) => live.user(user).connections[0].close(new Error('Banned.')),
    publish: (topic, data) => live.publish(topic, data),
    setShared: (name, patch) => live.openRoom(name).setShared(patch),
    usage() {
      globalThis.gc();
      const { user, system } = process.cpuUsage();
      return { ...process.memoryUsage(), cpu: (user + system) / 1000, ticks };
    },
  },
});
live.addEventListener('error', (event) => {
  event.preventDefault();
  errors.push(event.error);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
process.on('message', () => live.close().then(() => server.close(() => process.disconnect())));
process.on('disconnect', () => server.listening && process.exit());
process.send(server.address().port);
