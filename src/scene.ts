import { GREETING } from './run-protocol.js';
import type { SceneSetup } from './runtime/scene-types.js';
import type { SceneContract } from './shared/contract.js';
import { definedScenes } from './shared/defined-scenes.js';
import { isWorker } from './shared/scope.js';

export type { CallContext } from './connection/types.js';
export { transfer } from './connection/transfer.js';
export type { PreventRule } from './event-port/protocol.js';
export type {
  InputEventMap,
  RemoteTarget,
  SceneKeyboardEvent,
  SceneMouseEvent,
  ScenePointerEvent,
  SceneTouch,
  SceneTouchEvent,
  SceneWheelEvent,
} from './event-port/worker/event-types.js';
export type * from './runtime/scene-types.js';

/** The runtime keeps the page's greeting to itself, so one that gets this far has found none. */
function refuseGreeting({ data }: MessageEvent): void {
  if (data?.[GREETING] === 1)
    throw new Error("Import 'worker-canvas-element/runtime' first in the worker.");
}

/** Types a scene's set-up function. Also registers it, since bundlers drop a worker's exports. */
export function defineScene<Setup extends SceneSetup>(setup: Setup): Setup;
/** With a contract, which also types the page's `WorkerCanvasElement<typeof scene>`. */
export function defineScene<Contract extends SceneContract>(
  setup: SceneSetup<Contract>,
): SceneSetup<Contract>;
export function defineScene(setup: SceneSetup): SceneSetup {
  definedScenes().push([setup, new Error().stack]);
  if (isWorker()) addEventListener('message', refuseGreeting);
  return setup;
}
