// Real servers, routers and sockets on loopback, each of which ends with the test that made it.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import { Duplex } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { Router } from 'worker-canvas-element/router';
import { serve } from 'worker-canvas-element/server';
import { WebSocket } from 'ws';
import { decode, encode } from '../../dist/router/codec.js';
import { until } from '../support/waiting.js';

export const TRANSPORTS = ['websocket', 'sse'];
export const QUICKLY = { minDelay: 5, maxDelay: 40 };

/** Takes the token for the user's id. */
export const byToken = (_, token) => token;

export async function listen(t, server, port = 0) {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  t.after(() => {
    server.close();
    server.closeAllConnections?.();
  });
  return server.address().port;
}

export async function freePort(t) {
  const probe = createServer();
  const port = await listen(t, probe);
  await once(probe.close(), 'close');
  return port;
}

/** A router and its connection. `token` is the user. */
export async function client(t, target, token, { transport, connect, ...options } = {}) {
  const router = new Router({ order: transport && [transport], ...options });
  t.after(() => router.close());
  const server = await router.connect(target, { token, reconnect: QUICKLY, ...connect });
  return { router, server };
}

/** As `client`, with the `room` that it has joined. */
export async function member(t, target, token, { room = 'lobby', join, ...options } = {}) {
  const { router, server } = await client(t, target, token, options);
  return { router, server, room: await server.join(room, join) };
}

export async function start(t, options = {}) {
  const http = createServer((_, response) => response.writeHead(404).end('app'));
  const settings = { server: http, authenticate: byToken, tickRate: 200, ...options };
  const live = await serve(settings);
  const errors = errorsOf(live);
  t.after(() => live.close());
  const port = await listen(t, http);
  return { live, http, port, errors, settings, url: `http://127.0.0.1:${port}/live` };
}

function throttle(bytesPerSecond) {
  const slice = bytesPerSecond / 50;
  return Duplex.from(async function* (chunks) {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += slice) {
        const part = chunk.subarray(at, at + slice);
        yield await delay((1000 * part.length) / bytesPerSecond, part);
      }
    }
  }).on('error', () => {});
}

/** A network between clients and a port, which a test can break. */
export async function proxy(t, port) {
  const sockets = new Set();
  const network = {
    refusing: false,
    /** Bytes a second in each direction, for connections made from now on. */
    speed: Infinity,
    /** The bytes carried so far, both ways. */
    carried: () => [...sockets].reduce((sum, socket) => sum + socket.bytesRead, 0),
    /** Stops carrying anything until the returned function is called. */
    stall() {
      for (const socket of sockets) socket.cork();
      return () => sockets.forEach((socket) => socket.uncork());
    },
    /** Ends every connection. */
    cut: () => sockets.forEach((socket) => socket.destroy()),
    /** Ends the clients' side of every connection, and tells the server nothing. */
    cutClients() {
      network.freeze();
      for (const socket of sockets) if (socket.localPort === network.port) socket.destroy();
    },
    /** Stops carrying anything on the present connections, and tells neither end. */
    freeze: () => sockets.forEach((socket) => socket.unpipe().pause().removeAllListeners('close')),
  };
  const server = createTcpServer({ noDelay: true }, (near) => {
    if (network.refusing) return near.destroy();
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.on('error', () => {}).on('close', () => to.destroy()));
      (network.speed < Infinity ? from.pipe(throttle(network.speed)) : from).pipe(to);
    }
  });
  t.after(network.cut);
  network.port = await listen(t, server);
  network.url = `http://127.0.0.1:${network.port}/live`;
  return network;
}

/** A client that writes its own frames, and so skips a router's checks. */
export async function rawClient(t, url, user, options) {
  const socket = new WebSocket(url, options);
  t.after(() => socket.terminate());
  const frames = [];
  const closed = new Promise((resolve) => socket.on('close', resolve));
  socket.on('message', (data, binary) => {
    const frame = decode(binary ? data : String(data));
    frames.push(...(frame[0] === 7 ? frame.slice(1) : [frame]));
  });
  await once(socket, 'open');
  let lastId = 0;
  const raw = {
    socket,
    frames,
    closed,
    post: (...frame) => socket.send(encode([4, ...frame])),
    /** Resolves with `{ value }` or `{ error }`. */
    async call(...frame) {
      const id = ++lastId;
      socket.send(encode([0, id, ...frame]));
      const [kind, , outcome] = await until(() =>
        frames.find(([kind, replyTo]) => (kind === 1 || kind === 2) && replyTo === id),
      );
      return kind === 1 ? { value: outcome } : { error: outcome };
    },
    hello: (more) => raw.call('wc:hello', { version: 1, secret: 's', attempt: 1, ...more }),
    join: (room, props = {}) => raw.call('wc:join', room, { props, shared: {} }),
    posts: (name) => frames.filter((frame) => frame[1] === name).map((frame) => frame[2]),
    /** The error with which the server closed the link. */
    goodbye: () => closed.then(() => frames.find(([kind]) => kind === 6)?.[1]),
  };
  if (user) raw.welcome = (await raw.hello({ token: user })).value;
  return raw;
}

/** The events of `types` from now on, as "join ada" and the like. */
export function record(target, ...types) {
  const log = [];
  for (const type of types) {
    target.addEventListener(type, ({ user }) => log.push(user ? `${type} ${user}` : type));
  }
  return log;
}

/** The errors that `target` reports from now on, which are then not logged. */
export function errorsOf(target) {
  const errors = [];
  target.addEventListener('error', (event) => {
    event.preventDefault();
    errors.push(event.error);
  });
  return errors;
}

export async function goOffline(network, server) {
  const disconnected = once(server, 'disconnect');
  network.refusing = true;
  network.cut();
  await disconnected;
}

export async function goOnline(network, server) {
  network.refusing = false;
  await once(server, 'reconnect');
}

export const membersOf = (room) => Object.fromEntries(room.members);

/** Runs a script that sends its port when it is listening. The caller ends `child`. */
export async function forkServer(script, options = {}) {
  const child = fork(script, [JSON.stringify(options)], { execArgv: ['--expose-gc'] });
  const port = await new Promise((resolve, reject) => {
    child.once('message', resolve).once('exit', () => reject(new Error(`${script} ended early.`)));
  });
  return { child, port, url: `http://127.0.0.1:${port}/live` };
}

export const SERVER_PROCESS = new URL('./process.js', import.meta.url);
