import { blobUrl, dataUrl } from './module-urls.js';

interface Policy {
  createScriptURL(url: string): string;
}

/** A page may create a named policy only once, so every copy of the library shares this one. */
const POLICY = Symbol.for('worker-canvas.policy');

/** Makes a script's URL acceptable where Trusted Types are enforced. */
export function trustedUrl(url: string): string {
  const scope = globalThis as {
    [POLICY]?: Policy;
    trustedTypes?: { createPolicy(name: string, rules: Policy): Policy };
  };
  try {
    scope[POLICY] ??= scope.trustedTypes?.createPolicy('worker-canvas', {
      createScriptURL: String,
    });
  } catch {
    // The page does not allow the name. It may still not enforce Trusted Types, or have a default policy.
  }
  return scope[POLICY]?.createScriptURL(url) ?? url;
}

interface WorkerKind {
  sandbox?: boolean;
  /** Whether its script is a classic one. Only such a worker has `importScripts`. */
  classic?: boolean;
}

const start = (url: string, { classic }: WorkerKind): Worker =>
  new Worker(trustedUrl(url), { type: classic ? 'classic' : 'module' });

/** Starts a script from its text. A `data:` URL gives a sandboxed one its opaque origin. */
export function startWorkerFromCode(code: string, kind: WorkerKind = {}): Worker {
  if (kind.sandbox) return start(dataUrl(code), kind);
  const blob = blobUrl(code);
  try {
    return start(blob, kind);
  } finally {
    URL.revokeObjectURL(blob);
  }
}

/**
 * Starts the script at the absolute `url`. A worker's own URL must have the page's origin, so a
 * script from elsewhere, or for a sandbox, is imported by a script of one line.
 */
export function startWorker(url: string, kind: WorkerKind = {}): Worker {
  if (!kind.sandbox && new URL(url).origin === origin) return start(url, kind);
  const literal = JSON.stringify(url);
  return startWorkerFromCode(
    kind.classic ? `importScripts(${literal})` : `import ${literal}`,
    kind,
  );
}

/** Whether what `url` serves can be read, and is none of the library's files. */
export const isStranger = (url: string, signal?: AbortSignal): Promise<boolean> =>
  fetch(url, { signal })
    .then(async (response) => !(await response.text()).includes('WorkerCanvasError'))
    .catch(() => false);

/** Milliseconds of silence after which a worker's script is looked at. */
const SUSPICION = 1000;

/**
 * Where a bundler has not copied a worker file, its URL may name one of the app's own, which starts
 * and then says nothing. Calls `onStranger` if that is so, unless `signal` has aborted first.
 */
export function watchForStranger(url: string, signal: AbortSignal, onStranger: () => void): void {
  const timer = setTimeout(async () => {
    if (await isStranger(url, signal)) onStranger();
  }, SUSPICION);
  signal.addEventListener('abort', () => clearTimeout(timer));
}
