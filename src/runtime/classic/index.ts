// The runtime as a classic script. Only a worker that was started on one has `importScripts`.
import type { Importer, SceneSource } from '../../run-protocol.js';
import { blobUrl, dataUrl } from '../../shared/module-urls.js';
import { INLINE_MARK } from '../../shared/stack.js';
import { trustedUrl } from '../../shared/start-worker.js';
import { resolveUrl } from '../../shared/url.js';
import { importScene } from '../load-scene.js';
import { adopt, serveScenes } from '../serve.js';
import type { Parcel } from './parcel.js';
import { ReplayingPort } from './replaying-port.js';

/** Taken now, since `dom-shim` hides it. */
const load = importScripts.bind(self);

function importScript(path: string | URL): void {
  const url = typeof path === 'string' ? (resolveUrl(path, location.href) ?? path) : path;
  try {
    load(url);
  } catch (error) {
    // WebKit does not say which script it could not fetch.
    if (
      error instanceof DOMException &&
      error.name === 'NetworkError' &&
      !error.message.includes('://')
    )
      throw new DOMException(`${error.message}: ${url}`, error.name);
    throw error;
  }
}

function runText(code: string, name: string): void {
  const text = `${code}\n//# sourceURL=${name}`;
  const url = origin === 'null' ? dataUrl(text) : blobUrl(text);
  try {
    load(trustedUrl(url));
  } finally {
    URL.revokeObjectURL(url);
  }
}

function mayRunText(): boolean {
  try {
    runText('', 'probe');
    return true;
  } catch {
    return false;
  }
}

/** A script from another origin runs from its text where it may, since its errors would be hidden. */
function run({ url, code, finalUrl = url! }: SceneSource, text: string): void {
  if (code !== undefined) runText(code, url + INLINE_MARK);
  else if (!finalUrl.startsWith(`${origin}/`) && mayRunText()) runText(text, finalUrl);
  else load(trustedUrl(url!));
}

/** The script's first try has posted `postsMade` messages, which the page must not get twice. */
const scriptRunner =
  ({ postsMade, text }: Parcel): Importer =>
  async (source) => {
    self.importScripts = (...paths) => paths.forEach(importScript);
    self.postMessage = new Proxy(postMessage, {
      apply: (post, receiver, args) =>
        postsMade-- > 0 ? undefined : Reflect.apply(post, receiver, args),
    });
    run(source, text);
    postsMade = 0;
    return {};
  };

/** Takes over a scene from the module worker that could not run it. */
async function resume(carrier: MessagePort): Promise<void> {
  const { data } = await new Promise<MessageEvent<Parcel>>(
    (resolve) => (carrier.onmessage = resolve),
  );
  carrier.close();
  const { canvas, source, files } = data;
  const port = new ReplayingPort(data.port, data.heard) as unknown as MessagePort;
  adopt(port, canvas, { source, files }, scriptRunner(data));
}

serveScenes(importScene, { resume });
