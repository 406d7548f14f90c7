import {
  channelTransport,
  Router,
  transfer,
  transportPair,
  WorkerCanvasError,
  type AddOptions,
  type CallOptions,
  type Channel,
  type Connection,
  type ConnectOptions,
  type FailureEvent,
  type JoinOptions,
  type Methods,
  type OpenTransport,
  type Props,
  type Room,
  type Route,
  type RouteContext,
  type RouterOptions,
  type ServerConnection,
  type Transport,
  type User,
  type UserEvent,
  type WebRTCOptions,
} from 'worker-canvas-element/router';

const methods: Methods<RouteContext> = {
  whoami(greeting: string) {
    return [greeting, this.user?.length, this.connection.id, this.signal.aborted];
  },
};
const plainMethods: Methods = { bytes: () => transfer(new Uint8Array(4)) };
const callOptions: CallOptions = { signal: AbortSignal.timeout(1), timeout: 1, transfer: [] };
const connectOptions: ConnectOptions = {
  id: 'game',
  token: { secret: 1 },
  reconnect: { minDelay: 1, maxDelay: 2 },
  timeout: 1,
};
const addOptions: AddOptions = { id: 'port', user: 'ada', transport: 'port', heartbeat: 1 };
const webrtc: WebRTCOptions = {
  iceServers: [{ urls: ['turn:localhost'], username: 'a', credential: 'b' }],
  iceTransportPolicy: 'all',
};

/** Users implement these two interfaces, so neither may gain a required member. */
export class Loopback implements Channel {
  #receive?: (message: string | Uint8Array<ArrayBuffer>) => void;
  #end?: (reason?: Error) => void;

  send(message: string | Uint8Array<ArrayBuffer>): void {
    this.#receive?.(message);
  }

  listen(
    receive: (message: string | Uint8Array<ArrayBuffer>) => void,
    end: (reason?: Error) => void,
  ): void {
    this.#receive = receive;
    this.#end = end;
  }

  close(): void {
    this.#end?.(new WorkerCanvasError('closed', 'Closed.'));
  }
}

export function counted(inner: Transport, count: (kind: number) => void): Transport {
  return {
    send(frame, movables) {
      count(frame[0]);
      inner.send(frame, movables);
    },
    listen: (receive, end) => inner.listen(receive, end),
    close: () => inner.close(),
  };
}

export const buffering: Channel = { send() {}, listen() {}, close() {}, buffered: () => 0 };

const open: OpenTransport = async (url, signal) => {
  signal.throwIfAborted();
  return channelTransport(url.protocol === 'loop:' ? new Loopback() : buffering);
};
const [near, far] = transportPair();
const options: RouterOptions = {
  order: ['webrtc', 'websocket'],
  methods,
  services: { chat: methods },
  transports: { loop: open },
  webrtc,
  connections: {
    text: 'ws://localhost/game',
    url: new URL('ws://localhost/game'),
    fallback: {
      server: ['ws://localhost/game', new URL('http://localhost/game')],
      reconnect: false,
    },
    pair: { over: near, user: 'ada' },
  },
};

export class GameRouter extends Router {
  constructor() {
    super(options);
    this.addEventListener('join', (event: UserEvent) => event.user.length);
    this.addEventListener('leave', (event) => event.user.length, { once: true });
    this.addEventListener('error', (event: FailureEvent) => event.error);
  }

  protected override enlist(route: Route): void {
    super.enlist(route);
  }

  override close(): void {
    super.close();
  }
}

export async function useRouter(router = new Router()): Promise<void> {
  await router.ready;
  router.expose(methods, 'game');
  router.expose({
    id() {
      return this.connection.id;
    },
  });
  const connection: Connection & Route = router.add(far, addOptions);
  connection.expose(plainMethods);
  await useRoute(connection);
  for (const route of router.connections.values()) await useRoute(route);
  await useUser(router.users.get('ada') ?? router.user('ada'));
  await useServer(await router.connect('ws://localhost/game', connectOptions));
  await router.connect({ accept: (transport) => transport.close() });
  router.close();
}

export async function useRoute(route: Route): Promise<unknown[]> {
  const result: unknown = await route.call('add', [1, 2] as const, callOptions);
  route.post('move', [1], []);
  route.publish('chat', 'hello');
  route.subscribe('chat', (data) => data.anything)();
  route.expose?.(plainMethods);
  route.close(new Error('Done.'));
  await route.closed;
  return [
    result,
    route.id.length,
    route.user?.length,
    route.transport?.length,
    route.endpoint.length,
    route.reason?.message,
  ];
}

export async function useUser(user: User): Promise<void> {
  await user.call(user.id, [], callOptions);
  user.post('move', [1], []);
  user.publish('chat', 'hello');
  user.subscribe('chat', (data, route) => [data.anything, route.id])();
  user.connections.includes(await user.connect());
  (await user.all.call('ping', [], callOptions)) satisfies PromiseSettledResult<unknown>[];
  user.all.post('move', [1]);
  user.all.publish('chat', 'hello');
}

export async function useServer(server: ServerConnection): Promise<void> {
  await server.ready;
  await useRoute(server);
  server.expose(methods);
  server.expose(plainMethods);
  server.addEventListener('disconnect', (event) => event.type);
  server.addEventListener('reconnect', () => server.self.length);
  const props: Props = { x: 1 };
  const joinOptions: JoinOptions = { props, data: 'password' };
  const room: Room = await server.join('lobby', joinOptions);
  room.set({ x: room.members.get(room.self)?.x + 1 });
  room.setShared({ level: room.shared.level + 1 });
  room.addEventListener('join', (event) => room.setHost(event.user));
  room.addEventListener('leave', (event) => event.user === room.host);
  room.addEventListener('change', () => room.name.length);
  room.addEventListener('hostchange', () => room.kick('ada', 'Cheating.'));
  room.addEventListener('error', (event) => event.error);
  room.addEventListener('close', () => room.reason?.message);
  room.leave();
  await room.closed;
}
