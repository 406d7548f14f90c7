import { blobUrl } from './module-urls.js';
import { resolveUrl } from './url.js';

type Fix = (value: unknown, args: unknown[]) => unknown;

/** Fixes one argument of a function. A proxy keeps `instanceof`, subclassing and static members. */
function fixArgument(owner: object | undefined, name: string, index: number, fix: Fix): void {
  const holder = owner as Record<string, (...args: unknown[]) => unknown> | undefined;
  if (!holder?.[name]) return;
  const fixed = (args: unknown[]): unknown[] =>
    args.map((arg, at) => (at === index ? fix(arg, args) : arg));
  holder[name] = new Proxy(holder[name], {
    apply: (original, receiver, args) => original.apply(receiver, fixed(args)),
    construct: (original, args, type) => Reflect.construct(original, fixed(args), type),
  });
}

/** Resolves each relative URL in this worker against the base that `baseFor` gives for it. */
export function rebaseUrls(baseFor: (path: string) => string | undefined): void {
  const resolve = (value: unknown): unknown =>
    typeof value === 'string'
      ? (resolveUrl(value) ?? resolveUrl(value, baseFor(value)) ?? value)
      : value;

  function resolveInCss(value: unknown): unknown {
    if (typeof value !== 'string') return value;
    return value.replace(
      /url\(\s*(["']?)(.*?)\1\s*\)/g,
      (_, _quote, path) => `url(${JSON.stringify(resolve(path))})`,
    );
  }

  /** A worker's own URL must have this origin, so a blob stands in for a script from another. */
  function resolveWorker(value: unknown, [, options]: unknown[]): unknown {
    const href = `${resolve(value)}`;
    if (!href.startsWith('http') || href.startsWith(`${origin}/`)) return resolve(value);
    const literal = JSON.stringify(href);
    const isModule = (options as WorkerOptions | undefined)?.type === 'module';
    return blobUrl(isModule ? `import ${literal}` : `importScripts(${literal})`);
  }

  for (const name of ['fetch', 'Request', 'EventSource', 'WebSocket'])
    fixArgument(self, name, 0, resolve);
  fixArgument(self, 'Worker', 0, resolveWorker);
  fixArgument(self.XMLHttpRequest?.prototype, 'open', 1, resolve);
  fixArgument(self, 'FontFace', 1, resolveInCss);
}
