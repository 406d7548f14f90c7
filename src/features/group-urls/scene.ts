// A worker file of its own. The scenes of a group share one `fetch`, so the stack must tell whose
// relative URL it is given.
import type { SceneSource } from '../../run-protocol.js';
import { findCaller } from '../../shared/find-caller.js';
import { finalUrlOf } from '../../shared/final-url.js';
import { rebaseUrls } from '../../shared/rebase-urls.js';
import { isWorker } from '../../shared/scope.js';
import { resolveUrl } from '../../shared/url.js';
import type { SceneContext } from '../scene-half.js';

const sources = new Set<SceneSource>();
let isInstalled = false;

function baseFor(path: string): string | undefined {
  const caller = findCaller(sources);
  const bases = (caller ? [caller] : [...sources]).map(finalUrlOf);
  if (new Set(bases.map((base) => resolveUrl(path, base))).size < 2) return bases[0];
  // A path from the root serves as it is, on the worker's own origin.
  if (path.startsWith('/')) return undefined;
  throw new TypeError(
    `Several scenes share this worker-group, and "${path}" may be relative to any of them. Write new URL(path, import.meta.url).`,
  );
}

export default function groupUrls({ source, signal }: SceneContext): void {
  if (!isWorker()) return;
  if (!isInstalled) rebaseUrls(baseFor);
  isInstalled = true;
  sources.add(source);
  // The scene's own `abort` listeners may still send a request.
  signal.addEventListener('abort', () => setTimeout(() => sources.delete(source)));
}
