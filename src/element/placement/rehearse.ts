import { Endpoint } from '../../connection/endpoint.js';
import { portTransport } from '../../connection/transport.js';
import { Halves } from '../halves.js';
import { describeScene, type SourceHost } from '../source.js';
import type { Place } from './placement.js';

const ignore = (): void => {};

/**
 * Starts and ends both halves of the features, for an element that is on no page and has no scene.
 * Most of a first start goes on compiling that code, which a spare worker can get done ahead.
 */
export async function rehearse(place: Place, like: SourceHost): Promise<void> {
  const host = new (like.constructor as new () => SourceHost)();
  const [source] = await describeScene(host);
  const canvas = host.ownerDocument.createElement('canvas');
  const { port1, port2 } = new MessageChannel();
  const link = new Endpoint(portTransport(port1), { report: ignore });
  const ending = new AbortController();
  const { signal } = ending;

  try {
    const extend = async (): Promise<void> => {};
    const halves = new Halves({ host, link, signal, extend, report: ignore, fail: ignore });
    halves.start({ canvas, setCssState: ignore, restart: () => signal }, source).catch(ignore);
    place.adopt(port2, canvas);
  } finally {
    link.close();
    ending.abort();
  }
}
