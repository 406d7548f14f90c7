// Both ends of version 1's two routes, written out here so that they cannot drift with the library.
// A wire has `send(line)` and `close()`. A line is a text message, or "#" and base64.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { WebSocket, WebSocketServer } from 'ws';

function overSocket(socket, heard) {
  socket.on('message', (data, isBinary) =>
    heard(isBinary ? `#${data.toString('base64')}` : String(data)),
  );
  return {
    send: (line) => socket.send(line.startsWith('#') ? Buffer.from(line.slice(1), 'base64') : line),
    close: () => socket.terminate(),
  };
}

/** Connects to a server as a client does. `heard` gets each line from it. */
export const dial = {
  async websocket(url, heard) {
    const socket = new WebSocket(url);
    const wire = overSocket(socket, heard);
    await once(socket, 'open');
    return wire;
  },

  async sse(url, heard) {
    const stream = new AbortController();
    const headers = { accept: 'text/event-stream' };
    const response = await fetch(url, { headers, signal: stream.signal });
    let key;
    await new Promise((opened) => {
      let partial = '';
      const write = (chunk) => {
        const lines = (partial + chunk).split('\n');
        partial = lines.pop();
        for (const line of lines.filter((one) => one.startsWith('data:'))) {
          if (key) heard(line.slice(5));
          else opened((key = line.slice(5)));
        }
      };
      const events = response.body.pipeThrough(new TextDecoderStream());
      events.pipeTo(new WritableStream({ write })).catch(() => {});
    });
    let posts = 0;
    let posted = Promise.resolve();
    return {
      send(line) {
        const body = `${key} ${++posts}\n${line}`;
        posted = posted.then(() => fetch(url, { method: 'POST', body })).catch(() => {});
      },
      close: () => stream.abort(),
    };
  },
};

/** A server of both routes. `accept` gets each new wire, and returns what hears its lines. */
export function answer(accept) {
  const streams = new Map();
  const server = createServer(async (request, response) => {
    if (request.method === 'GET') {
      const key = `process.stream${streams.size}`;
      const send = (line) => response.write(`event:message\ndata:${line}\n\n`);
      response.writeHead(200, { 'content-type': 'text/event-stream' });
      send(key);
      streams.set(key, { posts: 0, heard: accept({ send, close: () => response.end() }) });
      return;
    }
    const [head, ...lines] = (await text(request).catch(() => '')).split('\n');
    const [key, number] = head.split(' ');
    const stream = streams.get(key);
    if (!stream || Number(number) !== ++stream.posts) return response.writeHead(409).end();
    for (const line of lines) stream.heard(line);
    response.writeHead(204).end();
  });
  new WebSocketServer({ server }).on('connection', (socket) => {
    const heard = accept(overSocket(socket, (line) => heard(line)));
  });
  return server;
}
