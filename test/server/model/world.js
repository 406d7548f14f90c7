// Servers, a Redis and users' tabs, each of which a model test can break and mend.
import { createServer } from 'node:http';
import { serve } from 'worker-canvas-element/server';
import { openWebSocket } from '../../../dist/router/transports/websocket.js';
import { byToken, client, errorsOf, listen, proxy } from '../fixtures.js';
import { kill, startRedis } from '../redis.js';

/** A server that can be restarted on its port. */
class Host {
  restarts = 0;

  static async start(t, redis, rooms, methods) {
    const host = new Host();
    const server = createServer();
    host.url = `http://127.0.0.1:${await listen(t, server)}/live`;
    host.options = { server, methods, authenticate: byToken, tickRate: 200, grace: 60 };
    if (redis) {
      host.network = await proxy(t, redis.port);
      host.options.redis = { url: `redis://127.0.0.1:${host.network.port}`, rooms };
    }
    await host.#serve();
    return host;
  }

  get room() {
    return this.live.rooms.get('lobby');
  }

  /** In a crash, other processes hear no goodbye and no last writes. */
  async restart(isCrash) {
    this.restarts++;
    if (isCrash) this.network?.cut();
    await this.live.close();
    await this.#serve();
  }

  async #serve() {
    this.live = await serve(this.options);
    this.errors = errorsOf(this.live);
  }
}

/** A router whose link can go deaf, be cut and stay down. `spy` sees each frame that crosses it. */
class Tab {
  isOffline = false;
  #link;

  async connect(t, user, host, methods, spy) {
    Object.assign(this, { user, host });
    const transports = { breakable: (_, signal) => this.#open(signal, spy) };
    const options = { transport: 'breakable', transports, methods };
    Object.assign(this, await client(t, host.url, user, options));
    errorsOf(this.router);
    return this;
  }

  get isIn() {
    return Boolean(this.room) && !this.room.reason;
  }

  /** What the server says is lost from now on, while what the tab says still arrives. */
  deafen() {
    this.#link.isDeaf = true;
  }

  cut() {
    this.#link.socket.close();
    this.#link.end?.();
  }

  mend() {
    this.isOffline = false;
    if (this.#link.isDeaf) this.cut();
  }

  async #open(signal, spy) {
    if (this.isOffline) throw new Error('Offline.');
    const socket = await openWebSocket(new URL(this.host.url), signal);
    const link = { socket };
    this.#link = link;
    return {
      ...socket,
      send: (frame) => {
        spy.sent(this, frame);
        socket.send(frame);
      },
      listen: (receive, end) => {
        link.end = end;
        const hear = (frame) => {
          if (link.isDeaf) return;
          spy.heard(this, frame);
          receive(frame);
        };
        socket.listen(hear, end);
      },
    };
  }
}

/** `modes` has each server's `redis.rooms`. A single server has no Redis. */
export async function createWorld(t, { modes, users, methods, spy }) {
  const hosts = [];
  t.after(() => Promise.all(hosts.map(({ live }) => live.close())));
  let redis = modes.length > 1 && (await startRedis(t));
  for (const rooms of modes) hosts.push(await Host.start(t, redis, rooms, methods));
  const tabs = await Promise.all(
    users.map((user, at) => new Tab().connect(t, user, hosts[at % hosts.length], methods, spy)),
  );
  async function restartRedis() {
    if (!redis) return;
    await kill(redis.child);
    redis = await startRedis(t, redis.port);
  }
  return { hosts, tabs, restartRedis };
}
