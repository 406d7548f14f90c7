import type { IncomingMessage } from 'node:http';
import { WorkerCanvasError } from '../connection/index.js';
import { HELLO, isRevised, REVISION, type Hello, type Welcome } from '../router/protocol.js';
import type { MeasuredTransport } from '../router/transports/channel.js';
import { Client, type ClientListener } from './client.js';
import { identify } from './greeting.js';
import { overLimit } from './refusals.js';
import { isStamp, nextStamp } from './rooms/clock.js';
import type { Expulsions } from './rooms/expulsions.js';
import type { Settings } from './settings.js';

/** How many heartbeats a link gets to say who it is. */
const GREETING_BEATS = 3;

export interface ReceptionListener extends ClientListener {
  /** A client has been let in, and is about to be told so. */
  arrived(client: Client): void;
  departed(client: Client): void;
}

/** Takes in links, and finds out whose they are. */
export class Reception {
  /** Every link to this process by id, whether or not it has been let in yet. */
  readonly clients = new Map<string, Client>();

  readonly #settings: Settings;
  readonly #expulsions: Expulsions;
  readonly #listener: ReceptionListener;
  #closed = false;

  constructor(settings: Settings, expulsions: Expulsions, listener: ReceptionListener) {
    this.#settings = settings;
    this.#expulsions = expulsions;
    this.#listener = listener;
  }

  accept(transport: MeasuredTransport, name: string, request: IncomingMessage): Client {
    const { limits, heartbeat } = this.#settings;
    const client = new Client(transport, name, this.#settings, this.#listener);
    const deadline = setTimeout(
      () => client.drop('It was not let in.'),
      GREETING_BEATS * heartbeat,
    );
    client.expose({ [HELLO]: (hello: Hello) => this.#greet(client, hello, request, deadline) });
    this.clients.set(client.id, client);
    void client.closed.then(() => {
      clearTimeout(deadline);
      this.clients.delete(client.id);
      this.#listener.departed(client);
    });
    client.listen();
    if (this.#closed) client.drop('The server has closed.');
    if (this.clients.size > limits.connections) {
      client.close(overLimit('The server has the most links allowed', 'connections', limits));
    }
    return client;
  }

  close(): void {
    this.#closed = true;
    for (const client of this.clients.values()) client.drop('The server is closing.');
  }

  async #greet(
    client: Client,
    hello: Hello,
    request: IncomingMessage,
    deadline: NodeJS.Timeout,
  ): Promise<Welcome> {
    // A link gets one try, so that tokens cannot be guessed at the rate of messages.
    client.expose({ [HELLO]: refuseSecondHello });
    const { authenticate, heartbeat, tickRate, limits } = this.#settings;
    const identity = await identify(hello, request, authenticate, this.#listener.report);
    if (client.reason) throw client.reason;

    const { user, endpoint } = identity;
    const began = isStamp(hello.visit) ? hello.visit : undefined;
    const dismissal = this.#expulsions.ofVisit(user, endpoint, began);
    if (dismissal) throw new WorkerCanvasError('blocked', dismissal.message);

    const greetedAt = nextStamp();
    const visit = Math.min(began ?? greetedAt, greetedAt);
    Object.assign(client, identity, { greetedAt, visit });
    if (isRevised(hello)) client.revise();
    clearTimeout(deadline);
    client.startHeartbeat(heartbeat);
    this.#listener.arrived(client);
    const { alias } = client;
    return { user, endpoint, heartbeat, tickRate, limits, revision: REVISION, visit, alias };
  }
}

function refuseSecondHello(): never {
  throw new WorkerCanvasError('blocked', 'This link has said hello already.');
}
