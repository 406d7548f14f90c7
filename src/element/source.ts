import { WorkerCanvasError } from '../shared/errors.js';
import type { SceneSource } from '../protocol.js';
import { workerFileUrl, type WorkerFile } from '../worker-files.js';
import type { Placement } from './place-scene.js';
import type { WorkerCanvasElement } from './worker-canvas.js';

/** Editors wrap children in `<p>`, so the script need not be a direct child. */
export const inlineScene = (host: Element): string | undefined =>
  host.querySelector('script[type="worker-canvas" i]')?.textContent || undefined;

/** A worker file's URL. With `runtimeUrl` set, the others are expected beside the runtime. */
export function fileUrl(host: WorkerCanvasElement, name: WorkerFile): string {
  const { runtimeUrl } = host.constructor as typeof WorkerCanvasElement;
  if (!runtimeUrl) return workerFileUrl(name).href;
  const runtime = new URL(runtimeUrl, host.baseURI);
  return (name === 'runtime' ? runtime : new URL(`${name}.js`, runtime)).href;
}

export function placementOf(host: WorkerCanvasElement): Placement {
  const { createWorker, workerGroup, sandbox, domShim, thread, requires } = host;
  return {
    runtimeUrl: fileUrl(host, 'runtime'),
    createWorker,
    // A sandboxed scene must never share a worker with a trusted one.
    group: workerGroup && !createWorker ? `${sandbox} ${domShim} ${workerGroup}` : '',
    sandbox,
    thread,
    requires: requires.match(/\S+/g) ?? [],
  };
}

export function sourceOf(host: WorkerCanvasElement): Omit<SceneSource, 'alone'> {
  const { src, baseURI, createWorker } = host;
  const importMaps = [...document.querySelectorAll('script[type="importmap" i]')].map(
    (script) => script.textContent,
  );
  const extensions = host.domShim ? [fileUrl(host, 'dom-shim')] : [];
  const source = { baseURI, importMaps, extensions, cycleUrl: fileUrl(host, 'import-cycle') };
  if (host.sandbox) extensions.push(fileUrl(host, 'throttle'));
  if (createWorker) return source;
  const code = src ? undefined : inlineScene(host);
  if (src ? importMaps.length > 0 : /\bimport\b|\bfrom\s*['"]/.test(code!))
    extensions.push(fileUrl(host, 'import-map'));
  if (!src) return { ...source, url: baseURI, code };
  if (!URL.canParse(src, baseURI))
    throw new WorkerCanvasError('bad-attribute', `src="${src}" is not a URL.`);
  return { ...source, url: new URL(src, baseURI).href };
}

/** Fetches a scene into the HTTP cache while its worker starts. Unlike `fetch`, this needs no `connect-src`. */
export function preload(href: string): void {
  if (!href.startsWith('http')) return;
  // Without the page's nonce, a policy that asks for one would report this as a violation.
  const nonce = document.querySelector<HTMLElement>('script[nonce]')?.nonce ?? '';
  const link = Object.assign(document.createElement('link'), { rel: 'modulepreload', href, nonce });
  link.onload = link.onerror = () => link.remove();
  document.head.append(link);
}
