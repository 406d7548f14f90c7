import type { Importer, SceneModule, SceneSource } from '../run-protocol.js';
import { definedScenes } from '../shared/defined-scenes.js';
import { describe, WorkerCanvasError } from '../shared/errors.js';
import { importCode, importUrl } from '../shared/module-urls.js';
import type { SceneSetup } from './scene-types.js';
import { forgetViolations } from './violations.js';

export const importScene: Importer = ({ url, code }) =>
  code === undefined ? importUrl(url!) : importCode(code);

/** `import()` rejects alike for a module that could not be had and for one that threw. */
function neverRan(error: unknown): boolean {
  if (error instanceof SyntaxError) return !/:\d+:\d+/.test(error.stack ?? '');
  return (
    error instanceof TypeError &&
    /\b(imported module|module script|specifier|module name|MIME type|script load)\b/i.test(
      error.message,
    )
  );
}

/** Throws the kind of failure that a failed import of `name` was. The page finds out more. */
export function failToLoad(error: unknown, name: string): never {
  if (error instanceof WorkerCanvasError) throw error;
  throw neverRan(error)
    ? new WorkerCanvasError('load-failed', `Could not load ${name}: ${describe(error)}`, error)
    : sceneError(error, name);
}

export const sceneError = (error: unknown, name: string): WorkerCanvasError =>
  new WorkerCanvasError('scene-error', `Error in ${name}: ${describe(error)}`, error);

/** Scenes that load together all register before any is asked for, so the last may be another's. */
function takeDefined(url?: string): unknown {
  const defined = definedScenes();
  const index = defined.findLastIndex(([, stack]) => stack?.includes(`${url}:`));
  return defined.splice(index, 1)[0]?.[0];
}

/** A module runs once, so a second element must find the set-up that it registered for the first. */
const setups = new WeakMap<SceneModule, unknown>();

/** The scene's set-up function, or nothing for a plain worker script. */
export async function loadSetup(
  source: SceneSource,
  importer: Importer,
): Promise<SceneSetup | undefined> {
  forgetViolations();
  const module = await importer(source);
  if (!setups.has(module)) setups.set(module, takeDefined(source.url));
  const setup = module.default ?? setups.get(module);
  if (setup === undefined || typeof setup === 'function') return setup as SceneSetup | undefined;
  throw new TypeError('Its default export is not a function. Write: export default (scene) => {}');
}
