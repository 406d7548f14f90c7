import type { SceneSource } from '../run-protocol.js';
import { finalUrlOf } from '../shared/final-url.js';
import { rebaseUrls } from '../shared/rebase-urls.js';
import type { FrameLoop } from './frame-loop.js';
import type { Scene } from './scene-types.js';

/** How often the global `postMessage` has been called. */
export let postsMade = 0;

/** Makes the worker look as it would under `new Worker(url)`, with the element as its page. */
export function takeGlobals(scene: Scene, loop: FrameLoop, source: SceneSource): void {
  const { requestAnimationFrame, cancelAnimationFrame } = loop;
  Object.assign(self, {
    requestAnimationFrame,
    cancelAnimationFrame,
    postMessage(...args: Parameters<Scene['postMessage']>) {
      postsMade++;
      scene.postMessage(...args);
    },
  });
  if (!source.url) return;
  const base = (): string => finalUrlOf(source);
  rebaseUrls(base);
  Object.defineProperty(self, 'location', { get: () => new URL(base()), configurable: true });
}

/** A script with no set-up function gets the scene as its first message, and the element's after it. */
export function greetPlainScript(scene: Scene): void {
  scene.addEventListener('message', ({ data, ports }) =>
    self.dispatchEvent(new MessageEvent('message', { data, ports: [...ports] })),
  );
  self.dispatchEvent(new MessageEvent('message', { data: scene }));
}
