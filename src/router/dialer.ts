import { describe } from '../shared/errors.js';
import { WorkerCanvasError, type Transport } from '../connection/index.js';
import { Link } from './link.js';
import type { Session } from './session.js';
import {
  HELLO,
  isRevised,
  PROTOCOL_VERSION,
  REVISION,
  type Hello,
  type Welcome,
} from './protocol.js';
import type { Route } from './route.js';
import type { MeasuredTransport } from './transports/channel.js';
import { randomId } from './random-id.js';
import { within } from './timing.js';

/** Opens a transport to the server at `url`. `signal` aborts if the attempt is given up. */
export type OpenTransport = (url: URL, signal: AbortSignal) => Transport | Promise<Transport>;

/** One way to reach a server. */
export interface Candidate {
  transport: string;
  address: string;
  open(signal: AbortSignal): Transport | Promise<Transport>;
}

export interface DialerSettings {
  candidates: Candidate[];
  /** Milliseconds that each candidate gets. */
  timeout: number;
  token?: unknown;
}

const FINAL_CODES = new Set(['blocked', 'unsupported', 'not-cloneable']);

/** The server's answer, which another transport or a later attempt would not change. */
class Refusal extends Error {}

/** What the server said, if `error` is its refusal. */
export const refusalIn = (error: unknown): Error | undefined =>
  error instanceof Refusal ? (error.cause as Error) : undefined;

/** Finds a way to a server, and introduces itself as the same endpoint each time. */
export class Dialer {
  readonly #settings: DialerSettings;
  readonly #secret = randomId();
  readonly #owner: Route;
  readonly #prepare: (link: Link) => void;
  #last?: Candidate;
  #attempts = 0;
  #visit = 0;

  /** `prepare` runs before the greeting, since a server may call as soon as it has had one. */
  constructor(settings: DialerSettings, owner: Route, prepare: (link: Link) => void) {
    this.#settings = settings;
    this.#owner = owner;
    this.#prepare = prepare;
  }

  /** Tries each candidate in turn. */
  async dial(signal: AbortSignal): Promise<Session> {
    const { candidates, timeout, token: source } = this.#settings;
    const token =
      typeof source === 'function'
        ? await within(timeout, 'Getting the token', Promise.resolve(source()))
        : source;
    const hello = {
      version: PROTOCOL_VERSION,
      secret: this.#secret,
      token,
      revision: REVISION,
      visit: this.#visit,
    };
    const failures = [];
    for (const candidate of candidates) {
      signal.throwIfAborted();
      try {
        this.#last = candidate;
        return await this.#attempt(candidate, { ...hello, attempt: ++this.#attempts }, signal);
      } catch (error) {
        if (error instanceof Refusal) throw error;
        failures.push(`${candidate.transport} to ${candidate.address}: ${describe(error)}`);
      }
    }
    throw new WorkerCanvasError(
      'closed',
      'The server could not be reached. Check that it runs at that path, and that its `origins` ' +
        `allow this page.\n${failures.join('\n')}`,
    );
  }

  /** Moves the candidate that was used last to the back of the queue. */
  demote(): void {
    const { candidates } = this.#settings;
    candidates.push(...candidates.splice(candidates.indexOf(this.#last!), 1));
  }

  async #attempt(candidate: Candidate, hello: Hello, signal: AbortSignal): Promise<Session> {
    const attempt = new AbortController();
    const giveUp = (): void => attempt.abort();
    signal.addEventListener('abort', giveUp);
    try {
      const greeting = this.#greet(candidate, hello, attempt.signal);
      return await within(this.#settings.timeout, 'Connecting', greeting);
    } catch (error) {
      giveUp();
      throw error;
    } finally {
      signal.removeEventListener('abort', giveUp);
    }
  }

  async #greet(candidate: Candidate, hello: Hello, signal: AbortSignal): Promise<Session> {
    const transport: MeasuredTransport = await candidate.open(signal);
    const link = new Link(transport, { transport: candidate.transport, owner: this.#owner });
    if (signal.aborted) link.close();
    signal.addEventListener('abort', () => link.close());
    this.#prepare(link);

    const welcome = (await link.call(HELLO, [hello]).catch((error) => {
      throw FINAL_CODES.has(error?.code) && !link.lost ? new Refusal('', { cause: error }) : error;
    })) as Welcome;
    transport.obey?.(welcome.limits);
    if (isRevised(welcome)) link.revise();
    this.#visit ||= welcome.visit ?? 0;
    link.startHeartbeat(welcome.heartbeat);
    return { link, welcome };
  }
}
