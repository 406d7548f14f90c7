// Reads from an element what it is to run, and where.
import { annexes } from '../features/contexts/annexes.js';
import type { Host } from '../features/page-half.js';
import type { SceneSource } from '../run-protocol.js';
import { WorkerCanvasError } from '../shared/errors.js';
import { resolveUrl } from '../shared/url.js';
import { missingChunk } from './failure.js';
import { LibraryFiles } from './library-files.js';
import type { Description, Placement } from './placement/placement.js';

export interface SourceHost extends Host, Pick<Placement, 'createWorker' | 'thread'> {
  readonly src: string;
  readonly requires: string;
  readonly crossOrigin: string;
}

/** Editors wrap children in `<p>`, so the script need not be a direct child. A nested element keeps its own. */
export const inlineScene = (host: Element): string | undefined =>
  [...host.querySelectorAll('script[type="worker-canvas" i]')].find(
    (script) => script.closest(`worker-canvas,${host.localName}`) === host,
  )?.textContent || undefined;

export const hasScene = (host: SourceHost): boolean =>
  !!(host.createWorker || host.src || inlineScene(host));

export function placementOf(host: SourceHost): Placement {
  const { createWorker, workerGroup, sandbox, domShim, thread, requires } = host;
  const { runtimeUrl } = host.constructor as { runtimeUrl?: string | URL };
  return {
    files: new LibraryFiles(host.baseURI, sandbox, runtimeUrl),
    createWorker,
    // A sandboxed scene must never share a worker with a trusted one.
    group:
      workerGroup && !createWorker
        ? `${sandbox} ${domShim} ${workerGroup}${annexes.get(host) ?? ''}`
        : '',
    sandbox,
    domShim,
    thread,
    requires: requires.match(/\S+/g) ?? [],
  };
}

function moduleOf(host: SourceHost): Pick<SceneSource, 'url' | 'code'> {
  const { src, baseURI, createWorker } = host;
  if (createWorker) return {};
  if (!src) return { url: baseURI, code: inlineScene(host) };
  const url = resolveUrl(src, baseURI);
  if (!url) throw new WorkerCanvasError('bad-attribute', `src="${src}" is not a URL.`);
  return { url };
}

const SCRIPT_NAME = /^[^?#]*\.[cm]?[jt]sx?([?#]|$)|^data:[^,]*script/i;

/** Answers later where `src` may be a page. */
export function describeScene(host: SourceHost): Description | Promise<Description> {
  const placement = placementOf(host);
  const source = {
    ...moduleOf(host),
    baseURI: host.baseURI,
    isGrouped: !!placement.group,
    withCredentials: host.crossOrigin === 'use-credentials',
  };
  if (!source.url || source.code || SCRIPT_NAME.test(source.url)) return [source, placement];
  return import('./placement/as-page.js').then(
    (module) => module.asPageIfOne([source, placement]),
    missingChunk,
  );
}

/** Fetches a scene into the HTTP cache while its worker starts. Unlike `fetch`, this needs no `connect-src`. */
export function preload(source: SceneSource, { files, sandbox }: Placement, page: Document): void {
  const href = source.isPage ? files.urlOf('page-scene') : source.url;
  if (!href?.startsWith('http') || source.code || source.withCredentials || sandbox) return;
  // Without the page's nonce, a policy that asks for one would report this as a violation.
  const nonce = page.querySelector<HTMLElement>('script[nonce]')?.nonce ?? '';
  const link = Object.assign(page.createElement('link'), { rel: 'modulepreload', href, nonce });
  link.onload = link.onerror = () => link.remove();
  page.head.append(link);
}
