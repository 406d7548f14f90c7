// Helpers for every test that runs in a browser.
import { executeServerCommand } from '@web/test-runner-commands';

export { rejection, until } from './waiting.js';

export const isChromium = navigator.userAgent.includes('Chrome');
export const isFirefox = navigator.userAgent.includes('Firefox');
export const isWebKit = navigator.vendor.includes('Apple');

/** A second loopback origin that serves the same files, with CORS. */
export const otherOrigin = await executeServerCommand('other-origin');
export const hasDevtools = (await executeServerCommand('has-devtools')).available;
export const devtools = (method, params) => executeServerCommand('devtools', { method, params });
/** The workers that the browser itself knows of. Needs `hasDevtools`. */
export const countWorkers = async () => (await executeServerCommand('count-workers')).count;

/**
 * Serves `body` from both origins and returns its path. An empty header removes a default one.
 * A request that lacks `cookie` is answered with 401.
 */
export async function serve(
  body,
  { name = 'file.js', folder = crypto.randomUUID(), ...reply } = {},
) {
  const path = `/served/${folder}/${name}`;
  await executeServerCommand('serve', { path, body, ...reply });
  return path;
}

export const nextEvent = (target, type) =>
  new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));

/** `it`, unless the browser lacks the named capability. */
export const itWith = (capability, present) => (title, test) =>
  present ? it(title, test) : it.skip(`${title} (needs ${capability})`, test);

export const itWithDevtools = itWith('the DevTools protocol', hasDevtools);
