import type { Importer, SceneModule, SceneSource } from '../run-protocol.js';
import { definedScenes } from '../shared/defined-scenes.js';
import { describe, WorkerCanvasError } from '../shared/errors.js';
import { importCode, importUrl } from '../shared/module-urls.js';
import { framesOf, INLINE_MARK, setFrames, withPlainNames } from '../shared/stack.js';
import type { SceneSetup } from './scene-types.js';

export const importScene: Importer = ({ url, code }) =>
  code === undefined ? importUrl(url!) : importCode(`${code}\n//# sourceURL=${url}${INLINE_MARK}`);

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

/** Gives a failure the frames of what was thrown, less the runtime's, so that the scene's come first. */
export function pointAtScene(failure: Error, runtimeUrl?: string): void {
  const frames = framesOf(failure.cause ?? failure);
  setFrames(
    failure,
    frames.filter((frame) => !frame.includes(`${runtimeUrl}:`)),
  );
}

/** Scenes that load together all register before any is asked for, so the last may be another's. */
function takeDefined(url?: string): unknown {
  const defined = definedScenes();
  const index = defined.findLastIndex(([, stack]) => withPlainNames(stack).includes(`${url}:`));
  return defined.splice(index, 1)[0]?.[0];
}

/** A module runs once, so a second element must find the set-up that it registered for the first. */
const setups = new WeakMap<SceneModule, unknown>();

/** The scene's set-up function, or nothing for a plain worker script. */
export function setupOf(module: SceneModule, { url }: SceneSource): SceneSetup | undefined {
  if (!setups.has(module)) setups.set(module, takeDefined(url));
  const setup = module.default ?? setups.get(module);
  if (setup === undefined || typeof setup === 'function') return setup as SceneSetup | undefined;
  throw new TypeError('Its default export is not a function. Write: export default (scene) => {}');
}

/** Whether a module with no set-up function may lack one by mistake, or be a classic script. */
export async function isDoubtful(module: object, { url, code }: SceneSource): Promise<boolean> {
  const read = (): Promise<string> =>
    fetch(url!, { cache: 'force-cache' }).then(
      (reply) => reply.text(),
      () => '',
    );
  return (
    !!url && (Object.keys(module).length > 0 || (code ?? (await read())).includes('importScripts'))
  );
}
