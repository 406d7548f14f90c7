import { blobUrl, dataUrl } from './module-urls.js';

interface Policy {
  createScriptURL(url: string): string;
}

/** A page may create a named policy only once, so every copy of the library shares this one. */
const POLICY = Symbol.for('worker-canvas.policy');

function trusted(url: string): string {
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

/**
 * Starts the module at the absolute `url` in a worker. A worker's own URL must have the page's
 * origin, so a module from elsewhere is imported by a one-line blob, and a sandboxed one by a
 * `data:` URL, whose origin is opaque.
 */
export function startWorker(url: string, { sandbox = false } = {}): Worker {
  const start = (entry: string): Worker => new Worker(trusted(entry), { type: 'module' });
  const importer = `import ${JSON.stringify(url)}`;
  if (sandbox) return start(dataUrl(importer));
  if (new URL(url).origin === origin) return start(url);

  const blob = blobUrl(importer);
  try {
    return start(blob);
  } finally {
    URL.revokeObjectURL(blob);
  }
}
