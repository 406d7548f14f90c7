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

const start = (url: string, type: WorkerType = 'module'): Worker =>
  new Worker(trustedUrl(url), { type });

interface WorkerKind {
  sandbox?: boolean;
  /** Only a classic worker can run classic scripts. It imports the module. */
  classic?: boolean;
}

/** Starts a module from its text. A `data:` URL gives a sandboxed one its opaque origin. */
export function startWorkerFromCode(code: string, { sandbox, classic }: WorkerKind = {}): Worker {
  if (sandbox) return start(dataUrl(code));
  // The worker reads this blob at a time that is not known here, so it is never revoked.
  return classic ? startWorker(blobUrl(code), { classic }) : startFromBlob(code);
}

function startFromBlob(code: string, type?: WorkerType): Worker {
  const blob = blobUrl(code);
  try {
    return start(blob, type);
  } finally {
    URL.revokeObjectURL(blob);
  }
}

/**
 * Starts the module at the absolute `url`. A worker's own URL must have the page's origin, so a
 * module from elsewhere, or for a sandbox, is imported by a module of one line.
 */
export function startWorker(url: string, { sandbox, classic }: WorkerKind = {}): Worker {
  const literal = JSON.stringify(url);
  if (classic) return startFromBlob(`import(${literal}).catch(reportError)`, 'classic');
  if (!sandbox && new URL(url).origin === origin) return start(url);
  return startWorkerFromCode(`import ${literal}`, { sandbox });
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
