import type { IncomingMessage } from 'node:http';
import type { Settings } from '../settings.js';
import type { Accept } from './accept.js';
import { mount, refuseUpgrade } from './mount.js';
import { originCheck } from './origins.js';
import { EventStreams, reply, type Uploads } from './sse.js';
import { acceptWebSockets } from './websocket.js';

/** Takes WebSockets and event streams at the server's path, until the returned function is called. */
export async function attachTransports(
  settings: Settings,
  accept: Accept,
  uploads: Uploads,
  report: (error: unknown) => void,
): Promise<() => Promise<void>> {
  const { server, path, transports, origins, limits } = settings;
  if (!server) return async () => {};
  const check = originCheck(origins);
  const sockets = transports.includes('websocket') && (await acceptWebSockets(limits, accept));
  const streams =
    transports.includes('sse') && (await EventStreams.create(limits, uploads, accept));

  function isAllowed(request: IncomingMessage): boolean {
    try {
      return check(request);
    } catch (error) {
      report(error);
      return false;
    }
  }

  const unmount = mount(server, path, {
    upgrade(request, socket, head) {
      if (!isAllowed(request)) refuseUpgrade(socket, '403 Forbidden');
      else if (!sockets) refuseUpgrade(socket, '404 Not Found');
      else sockets.upgrade(request, socket, head);
    },
    request(request, response) {
      const { origin } = request.headers;
      response.setHeader('vary', 'origin');
      if (!isAllowed(request)) return reply(response, 403, 'This origin is not in `origins`.');
      if (origin) {
        response.setHeader('access-control-allow-origin', origin);
        response.setHeader('access-control-allow-credentials', 'true');
      }
      if (!streams) return reply(response, 404, 'This server takes no event streams.');
      // What fails here is a request that was cut short or malformed.
      streams.handle(request, response).catch(() => response.destroy());
    },
  });
  return async () => {
    unmount();
    if (sockets) await sockets.close();
  };
}
