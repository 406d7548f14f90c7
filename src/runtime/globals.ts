import { blobUrl } from '../shared/module-urls.js';
import type { FrameLoop } from './frame-loop.js';
import type { Scene } from './scene-types.js';

type Callable = (...args: unknown[]) => unknown;

/** Makes the worker look as it would under `new Worker(url)`, with the element as its page. */
export function takeGlobals(scene: Scene, loop: FrameLoop, url?: string): void {
  const { requestAnimationFrame, cancelAnimationFrame } = loop;
  Object.assign(self, {
    requestAnimationFrame,
    cancelAnimationFrame,
    postMessage: scene.postMessage,
  });
  if (!url) return;

  const resolve = (value: unknown): unknown =>
    typeof value === 'string' && URL.canParse(value, url) ? new URL(value, url).href : value;
  const resolveInCss = (value: unknown): unknown =>
    typeof value === 'string'
      ? value.replace(
          /url\(\s*(["']?)(.*?)\1\s*\)/g,
          (_, _quote, path) => `url(${JSON.stringify(resolve(path))})`,
        )
      : value;

  /** A worker's own URL must have this origin, so a blob stands in for a script from another. */
  function resolveWorker(value: unknown, [, options]: unknown[]): unknown {
    const href = `${resolve(value)}`;
    if (!href.startsWith('http') || href.startsWith(`${origin}/`)) return resolve(value);
    const literal = JSON.stringify(href);
    const code =
      (options as WorkerOptions | undefined)?.type === 'module'
        ? `import ${literal}`
        : `importScripts(${literal})`;
    return blobUrl(code);
  }

  /** A proxy keeps `instanceof`, subclassing and static members as they were. */
  function rebase(
    owner: object,
    name: string,
    index: number,
    fix: (value: unknown, args: unknown[]) => unknown = resolve,
  ): void {
    const fixed = (args: unknown[]): unknown[] =>
      args.map((arg, at) => (at === index ? fix(arg, args) : arg));
    const holder = owner as Record<string, Callable>;
    holder[name] &&= new Proxy(holder[name], {
      apply: (original, receiver, args) => original.apply(receiver, fixed(args)),
      construct: (original, args, type) => Reflect.construct(original, fixed(args), type),
    });
  }
  for (const name of ['fetch', 'Request', 'EventSource', 'WebSocket']) rebase(self, name, 0);
  rebase(self, 'Worker', 0, resolveWorker);
  rebase(XMLHttpRequest.prototype, 'open', 1);
  rebase(self, 'FontFace', 1, resolveInCss);
  Object.defineProperty(self, 'location', { value: new URL(url), configurable: true });
}
