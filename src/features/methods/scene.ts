// A scene's methods are called by their own names, so this feature has no channel and no page half.
import { CONNECT } from '../../connection/connect.js';
import { Endpoint } from '../../connection/endpoint.js';
import { portTransport } from '../../connection/transport.js';
import type { CallContext, Methods } from '../../connection/types.js';
import type { SceneContext, SceneHalf } from '../scene-half.js';

/** Serves the methods that a scene exposes, to the element and on any port that is connected. */
export default function methods({ link, loop, signal, report }: SceneContext): SceneHalf {
  const exposed: Methods = Object.create(null);
  const guests = new Set<Endpoint>();
  /** Rejects each asynchronous call that is still running. */
  const running = new Set<(reason: unknown) => void>();

  function tracked(method: Methods[string]): Methods[string] {
    return function (this: CallContext, ...args) {
      const result = method.apply(this, args);
      if (!(result instanceof Promise)) return result;
      return new Promise((resolve, reject) => {
        running.add(reject);
        loop.callsInFlight++;
        void result.then(resolve, reject).then(() => {
          running.delete(reject);
          loop.callsInFlight--;
        });
      });
    };
  }

  function expose(added: Methods): void {
    for (const [name, method] of Object.entries(added)) {
      if (name.startsWith('@')) throw new TypeError(`Rename "${name}": a leading @ is reserved.`);
      if (typeof method === 'function') exposed[name] = tracked(method);
    }
    for (const connection of [link, ...guests]) connection.expose(exposed);
  }

  function connect(port: MessagePort): void {
    const guest = new Endpoint(portTransport(port), { report });
    guest.expose(exposed);
    guests.add(guest);
    void guest.closed.then(() => guests.delete(guest));
  }

  link.expose({ [CONNECT]: connect });
  signal.addEventListener('abort', () => guests.forEach((guest) => guest.close()));

  return {
    members: { expose },
    // What threw may have been the very callback that a method was waiting for.
    onUncaught(error) {
      for (const reject of running) reject(error);
      running.clear();
    },
  };
}
