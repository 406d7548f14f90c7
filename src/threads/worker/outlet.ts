import { toCloneable } from '../../shared/clone.js';
import {
  Connection,
  portTransport,
  WorkerCanvasError,
  type Movable,
  type Port,
} from '../../connection/index.js';
import type { Route } from '../control.js';
import type { Flow, Sink } from './flow.js';

/** A direct connection to one consumer. */
interface Lane {
  readonly connection: Connection;
  /** Values that were sent and are not yet handled. */
  load: number;
  /** It gets no more values, and closes once it has caught up. */
  draining: boolean;
}

interface Parcel {
  value: unknown;
  movables: Movable[];
}

const lacksMethod = (error: unknown): error is WorkerCanvasError =>
  error instanceof WorkerCanvasError && error.code === 'no-such-method';

/** Takes a value into keeping, since the method may go on to change what it returned. */
function wrap(value: unknown, movables: Movable[]): Parcel {
  const options = { transfer: movables as Transferable[] };
  try {
    return structuredClone({ value, movables }, options);
  } catch {
    return structuredClone({ value: toCloneable(value, 'result', movables), movables }, options);
  }
}

/** The producer's end of a pipe. It gives each value to the least busy of its lanes. */
export class Outlet implements Sink {
  readonly #route: Route;
  readonly #flow: Flow;
  readonly #report: (error: unknown) => void;
  readonly #lanes = new Map<number, Lane>();
  /** The most values in one lane. A second lets both ends work at once, but would go stale. */
  readonly #window: number;
  #held: Parcel[] = [];
  #closing = false;

  constructor(route: Route, flow: Flow, report: (error: unknown) => void) {
    this.#route = route;
    this.#flow = flow;
    this.#report = report;
    this.#window = route.keep === 'all' ? 2 : 1;
    flow.sinks.add(this);
  }

  get room(): number {
    if (this.#route.keep === 'latest') return Infinity;
    let room = -this.#held.length;
    for (const lane of this.#lanes.values()) if (!lane.draining) room += this.#window - lane.load;
    return room;
  }

  push(value: unknown, movables: Movable[]): void {
    const lane = this.#freeLane();
    if (lane) return this.#send(lane, { value, movables });
    const parcel = wrap(value, movables);
    if (this.#route.keep === 'latest') this.#held = [];
    this.#held.push(parcel);
  }

  /** Resolves once the lane has closed. Rejects if its consumer lacks the method. */
  async openLane(id: number, port: Port): Promise<void> {
    const connection = new Connection(portTransport(port));
    this.#lanes.set(id, { connection, load: 0, draining: false });
    this.#advance();
    await connection.closed;
    this.#lanes.delete(id);
    if (lacksMethod(connection.reason)) throw connection.reason;
  }

  async closeLane(id: number, drain: boolean): Promise<void> {
    const lane = this.#lanes.get(id);
    if (!lane) return;
    lane.draining = true;
    if (!drain) lane.connection.close();
    this.#advance();
    await lane.connection.closed;
  }

  /** Takes no more values, and resolves once those that it has are handled. */
  async close(): Promise<void> {
    this.#closing = true;
    this.#flow.sinks.delete(this);
    this.#advance();
    await Promise.all([...this.#lanes.values()].map(({ connection }) => connection.closed));
  }

  #freeLane(): Lane | undefined {
    let best: Lane | undefined;
    for (const lane of this.#lanes.values()) {
      const isOpen = !lane.draining && !lane.connection.reason;
      if (isOpen && lane.load < (best?.load ?? this.#window)) best = lane;
    }
    return best;
  }

  #send(lane: Lane, { value, movables }: Parcel): void {
    const { connection } = lane;
    lane.load++;
    void connection
      .call(this.#route.to, [value], { transfer: movables })
      .catch((error) => {
        // A method that is missing would fail for every value, unlike one that calls a missing one.
        if (lacksMethod(error) && error.message.includes(`"${this.#route.to}"`))
          connection.close(error);
        if (!connection.reason) this.#report(error);
      })
      .then(() => {
        lane.load--;
        this.#advance();
      });
  }

  #advance(): void {
    while (this.#held.length > 0) {
      const lane = this.#freeLane();
      if (!lane) break;
      this.#send(lane, this.#held.shift()!);
    }
    for (const { connection, load, draining } of this.#lanes.values()) {
      if (load === 0 && (draining || this.#closing)) connection.close();
    }
    this.#flow.wake();
  }
}
