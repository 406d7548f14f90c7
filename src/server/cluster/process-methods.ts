import { WorkerCanvasError, type Connection, type Methods } from '../../connection/index.js';
import type { Errand } from '../../router/forwarded.js';
import type { Client } from '../client.js';
import * as protocol from './protocol.js';

/** What another process may ask of this one's clients, over `link`. */
export function clientMethods(link: Connection, clients: ReadonlyMap<string, Client>): Methods {
  /** A post to a client that has just gone is dropped, as it would be on its own link. */
  function recipient(id: string, [verb]: Errand): Client | undefined {
    if (clients.has(id) || verb !== 'call') return clients.get(id);
    throw new WorkerCanvasError('closed', 'The connection is closed.');
  }

  return {
    [protocol.FORWARD](id: string, ...errand: Errand) {
      const client = recipient(id, errand);
      const [verb, name, payload] = errand;
      return verb === 'call'
        ? client?.call(name, payload, { signal: this.signal })
        : client?.[verb](name, payload as unknown[]);
    },
    [protocol.DELIVER](id: string, from: string, ...errand: Errand) {
      return recipient(id, errand)?.deliver(from, errand, this.signal);
    },
    [protocol.CATCH_UP](id: string) {
      return clients.get(id)?.catchUp(this.signal);
    },
    [protocol.LISTEN](id: string, topic: string, tap: string) {
      const client = clients.get(id);
      const stop = client?.subscribe(topic, (data) => link.publish(tap, data));
      this.signal.addEventListener('abort', () => stop?.());
      return client?.closed;
    },
    [protocol.DISCONNECT]: (id: string, reason?: Error) => clients.get(id)?.close(reason),
  };
}
