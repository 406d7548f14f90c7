// On the main thread a scene has the page's `fetch`. That is wrapped only while a scene loads, to
// resolve the relative URLs that the scene's own module gives it. Later ones earn a warning.
import type { SceneSource } from '../../run-protocol.js';
import { finalUrlOf } from '../../shared/final-url.js';
import { findCaller } from '../../shared/find-caller.js';
import { resolveUrl } from '../../shared/url.js';
import type { Tenant } from './placement.js';

type Callable = (...args: unknown[]) => unknown;

const SCRIPTED = new Set(['fetch', 'xmlhttprequest']);

const sources = new Set<SceneSource>();
let restorers: (() => void)[] = [];

function resolve(value: unknown): unknown {
  if (typeof value !== 'string' || resolveUrl(value)) return value;
  const caller = findCaller(sources);
  return (caller && resolveUrl(value, finalUrlOf(caller))) ?? value;
}

/** Returns a function that undoes it, unless other code has wrapped the function since. */
function wrap(owner: object, name: string, index: number): () => void {
  const original: Callable = Reflect.get(owner, name);
  const resolved = (args: unknown[]): unknown[] =>
    args.map((arg, at) => (at === index ? resolve(arg) : arg));
  const wrapped = new Proxy(original, {
    apply: (_, receiver, args) => original.apply(receiver, resolved(args)),
    construct: (_, args, type) => Reflect.construct(original, resolved(args), type),
  });
  Reflect.set(owner, name, wrapped);
  return () => {
    if (Reflect.get(owner, name) === wrapped) Reflect.set(owner, name, original);
  };
}

function resolveUntil(source: SceneSource, loaded: AbortSignal): void {
  if (sources.size === 0) {
    restorers = [
      ...['fetch', 'Request', 'EventSource', 'WebSocket'].map((name) => wrap(self, name, 0)),
      wrap(XMLHttpRequest.prototype, 'open', 1),
    ];
  }
  sources.add(source);
  loaded.addEventListener('abort', () => {
    sources.delete(source);
    if (sources.size === 0) for (const restore of restorers) restore();
  });
}

/** A request is taken for the scene's if its text holds the path by which the page would ask for it. */
function watchForStrays(url: string, signal: AbortSignal): void {
  let reading: Promise<string> | undefined;
  async function examine({
    name,
    initiatorType,
    // compat: where it is missing, every request counts as failed, and only the text decides.
    responseStatus,
  }: PerformanceResourceTiming): Promise<void> {
    const folder = resolveUrl('.', document.baseURI);
    const hasSucceeded = responseStatus > 0 && responseStatus < 400;
    if (!SCRIPTED.has(initiatorType) || hasSucceeded || !folder || !name.startsWith(folder)) return;
    const path = name.slice(folder.length).replace(/\?.*/, '');
    if (name === url || resolveUrl(path, url) === folder + path) return;

    reading ??= fetch(url, { cache: 'force-cache' }).then(
      (reply) => reply.text(),
      () => '',
    );
    const text = await reading;
    const literals = [...`'"\``].flatMap((quote) => [quote + path, `${quote}./${path}`]);
    if (!path || signal.aborted || !literals.some((literal) => text.includes(literal))) return;
    observer.disconnect();
    console.warn(
      `<worker-canvas> ${url} runs on the main thread, where "${path}" is relative to the page. Write new URL('${path}', import.meta.url).`,
    );
  }
  const observer = new PerformanceObserver((entries) => {
    for (const entry of entries.getEntries()) void examine(entry as PerformanceResourceTiming);
  });
  observer.observe({ type: 'resource' });
  signal.addEventListener('abort', () => observer.disconnect());
}

export function guideUrls({ source, loaded, signal }: Tenant): void {
  // An inline scene has the page's base, and a page scene a window of its own.
  if (source.code !== undefined || source.isPage || loaded.aborted) return;
  resolveUntil(source, loaded);
  watchForStrays(source.url!, signal);
}
