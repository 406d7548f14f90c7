import { createServer } from 'node:http';
import { createSecureServer } from 'node:http2';
import { Router, transportPair } from 'worker-canvas-element/router';
import {
  serve,
  WorkerCanvasError,
  type Limits,
  type Methods,
  type Props,
  type Route,
  type RouteContext,
  type ServeOptions,
  type Server,
  type ServerRoom,
  type Transport,
  type User,
} from 'worker-canvas-element/server';

/** Users write out whole `Limits`, so a new limit must be optional. */
const limits: Limits = {
  messageSize: 1,
  depth: 1,
  rate: 1,
  sendBuffer: 1,
  propsSize: 1,
  members: 1,
  roomsPerConnection: 1,
  topics: 1,
  relayedCalls: 1,
  rooms: 1,
  connections: 1,
};

const methods: Methods<RouteContext> = {
  whoami() {
    if (!this.user) throw new WorkerCanvasError('blocked', 'Sign in first.');
    return this.user;
  },
};

export const settings: ServeOptions[] = [
  {
    server: createServer(),
    path: '/game',
    transports: ['websocket', 'sse'],
    origins: ['http://localhost'],
    authenticate: async (request, token) => request.headers.cookie ?? (token ? 'ada' : false),
    admit: (user, room, data) => user.startsWith(room) || data === 'password',
    redis: { url: 'redis://localhost', prefix: 'game', socket: { tls: true } },
    tickRate: 20,
    heartbeat: 1000,
    grace: 1000,
    limits,
    methods,
    services: { chat: methods },
    order: ['websocket'],
  },
  {
    server: createSecureServer(),
    origins: '*',
    redis: 'redis://localhost',
    limits: { rate: 1 },
    authenticate: () => null,
  },
  { origins: (origin) => origin.endsWith('.localhost'), admit: async () => true },
];

export function host(room: ServerRoom): void {
  const shared: Props = { level: room.shared.level + 1, name: room.name };
  room.setShared(shared);
  room.addEventListener('join', (event) => room.host ?? room.setHost(event.user));
  room.addEventListener('leave', (event) => room.members.get(event.user)?.score);
  room.addEventListener('change', () => room.kick('ada', 'Cheating.') satisfies Promise<void>);
  room.addEventListener('hostchange', () => room.close('Over.') satisfies Promise<void>);
  room.addEventListener('close', (event) => event.type);
}

export async function start(options?: ServeOptions): Promise<void> {
  const server: Server = await serve(options);
  server.expose(methods, 'game');
  server.addEventListener('room', (event) => host(event.room));
  server.addEventListener('join', (event) => server.user(event.user).post('welcome'));
  server.addEventListener('error', (event) => event.error);
  host(server.rooms.get('lobby') ?? server.openRoom('lobby'));
  server.publish('news', 'hello');
  server.subscribe('chat', (data, route) => route.publish('chat', data.text))();

  const transport: Transport = transportPair()[0];
  const route: Route = server.accept(transport, { transport: 'pair', request: undefined });
  const user: User | undefined = server.users.get(route.user ?? '');
  await user?.call('ping');
  server.connections.get(route.id)?.close();
  await new Router().connect(server);
  await server.close();
}
