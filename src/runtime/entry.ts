// In a worker that the user built, the scene is the worker's own entry.
import { WorkerCanvasError } from '../shared/errors.js';
import type { SceneModule } from '../run-protocol.js';
import { definedScenes } from '../shared/defined-scenes.js';
import { importUrl } from '../shared/module-urls.js';
import { isWorker } from '../shared/scope.js';
import { unclaimedErrors } from './uncaught.js';

function isModuleWorker(): boolean {
  try {
    // No URL at all would be simpler, but Firefox lets a module worker get away with that.
    importScripts('//[');
  } catch (error) {
    // Only a module worker refuses the call itself.
    return error instanceof TypeError;
  }
  return false;
}

/** Returns a test of whether anything has listened for the worker's messages from now on. */
function watchListening(): () => boolean {
  let isListening = false;
  self.addEventListener = new Proxy(addEventListener, {
    apply(add, target, args) {
      isListening ||= args[0] === 'message';
      return Reflect.apply(add, target, args);
    },
  });
  return () => isListening || !!self.onmessage;
}

/** Call this before the user's code runs. What it returns imports the entry. */
export function entryImporter(): () => Promise<SceneModule> {
  const isPlainScript = isWorker() ? watchListening() : () => false;
  const isDefined = (): boolean => definedScenes().length > 0;

  return async () => {
    if (unclaimedErrors.length > 0) throw unclaimedErrors[0];
    // Importing the entry waits out any top-level await.
    const module = !isDefined() && isModuleWorker() ? await importUrl(location.href) : {};
    if ('default' in module || isDefined() || isPlainScript()) return module;
    throw new WorkerCanvasError(
      'scene-error',
      "The worker has no scene. Bundlers drop a worker's exports, so pass its set-up to defineScene().",
    );
  };
}
