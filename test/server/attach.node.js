import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import express from 'express';
import { Router } from 'worker-canvas-element/router';
import { serve } from 'worker-canvas-element/server';
import { WebSocket, WebSocketServer } from 'ws';
import { serveDemo } from '../../demo/serve.js';
import { client, listen, member, start, TRANSPORTS } from './fixtures.js';

test('beside Express, whose pages, redirects and body parsers go on working', async (t) => {
  const app = express()
    .use(express.text())
    .get('/old', (_, response) => response.redirect('/new'))
    .use((request, response) => response.send(`page ${request.path}`));
  const server = createServer(app);
  const origin = `http://127.0.0.1:${await listen(t, server)}`;
  const live = await serve({ server, methods: { add: (a, b) => a + b } });
  for (const transport of TRANSPORTS) {
    const connected = await client(t, `${origin}/live`, undefined, { transport });
    assert.equal(await connected.server.call('add', [1, 2]), 3);
  }
  const page = async (path) => (await fetch(origin + path)).text();
  assert.deepEqual([await page('/old'), await page('/lively')], ['page /new', 'page /lively']);
  await live.close();
  assert.equal(await page('/live'), 'page /live');
  assert.equal(server.listenerCount('upgrade'), 0);
});

test("an offer to upgrade, as `curl --http2` makes, reaches the app's own routes", async (t) => {
  const app = express()
    .use(express.text())
    .use(({ method, body = '' }, response) => response.send(`${method} ${body}`));
  const server = createServer(app);
  const port = await listen(t, server);
  const live = await serve({ server });
  t.after(() => live.close());
  const headers = { connection: 'Upgrade', upgrade: 'h2c', 'content-type': 'text/plain' };
  for (const [method, body] of [
    ['GET', ''],
    ['POST', 'x'.repeat(90_000)],
  ]) {
    const asking = request({ host: '127.0.0.1', port, path: '/page', method, headers }).end(body);
    const [response] = await once(asking, 'response');
    assert.deepEqual([response.statusCode, await text(response)], [200, `${method} ${body}`]);
  }
});

test('beside another WebSocket server, and another of its own kind', async (t) => {
  const { http, url, port } = await start(t, { methods: { name: () => 'first' } });
  const second = await serve({ server: http, path: '/b/', methods: { name: () => 'second' } });
  t.after(() => second.close());
  await assert.rejects(serve({ server: http }), /served already/);
  await assert.rejects(once(new WebSocket(`ws://127.0.0.1:${port}/chat`), 'open'), /404/);

  new WebSocketServer({ server: http, path: '/chat' }).on('connection', (socket) =>
    socket.send('hi'),
  );
  const chat = new WebSocket(`ws://127.0.0.1:${port}/chat`);
  t.after(() => chat.terminate());
  assert.equal(String((await once(chat, 'message'))[0]), 'hi');
  const nameAt = async (address) =>
    (await client(t, address, 'ada', { transport: 'websocket' })).server.call('name');
  assert.deepEqual([await nameAt(url), await nameAt(new URL('/b', url))], ['first', 'second']);
});

test('with only a server and a URL, a room works, and closing leaves nothing open', async () => {
  const httpServer = createServer().listen(0, '127.0.0.1');
  await once(httpServer, 'listening');
  const live = await serve({ server: httpServer, path: '/live', redis: undefined });
  const router = new Router({ order: ['webrtc', 'websocket', 'sse'] });
  const server = await router.connect(`http://127.0.0.1:${httpServer.address().port}/live`);
  const room = await server.join('lobby');
  room.set({ x: 10 });
  await once(room, 'change');
  assert.deepEqual([...room.members], [[server.self, { x: 10 }]]);
  router.close();
  await live.close();
  await once(httpServer.close(), 'close');
});

test("the gallery's server has rooms", async (t) => {
  const { origin, close } = await serveDemo();
  t.after(close);
  assert.equal((await member(t, `${origin}/live`)).room.members.size, 1);
});

test('options that cannot work are refused by name', async () => {
  const mistakes = [
    [{ server: express() }, /app\.listen/],
    [{ server: null }, /Node HTTP server/],
    [{ path: 'live' }, /starts with a slash/],
    [{ transports: ['ws'] }, /"websocket" and "sse"/],
    [{ authenticate: true }, /must be a function/],
    [{ tickRate: 0 }, /tickRate is 0/],
    [{ limits: { rate: NaN } }, /limits\.rate is NaN/],
    [{ limits: { size: 1 } }, /no limit "size"/],
    [{ redis: {} }, /as a URL/],
  ];
  for (const [options, message] of mistakes) await assert.rejects(serve(options), message);
});
