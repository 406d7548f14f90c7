import { rebaseUrls } from '../shared/rebase-urls.js';
import type { FrameLoop } from './frame-loop.js';
import type { Scene } from './scene-types.js';

/** Makes the worker look as it would under `new Worker(url)`, with the element as its page. */
export function takeGlobals(scene: Scene, loop: FrameLoop, url?: string): void {
  const { requestAnimationFrame, cancelAnimationFrame } = loop;
  Object.assign(self, {
    requestAnimationFrame,
    cancelAnimationFrame,
    postMessage: scene.postMessage,
  });
  if (!url) return;
  rebaseUrls(url);
  Object.defineProperty(self, 'location', { value: new URL(url), configurable: true });
}

/** A script with no set-up function gets the scene as its first message, and the element's after it. */
export function greetPlainScript(scene: Scene): void {
  scene.addEventListener('message', ({ data, ports }) =>
    self.dispatchEvent(new MessageEvent('message', { data, ports: [...ports] })),
  );
  self.dispatchEvent(new MessageEvent('message', { data: scene }));
}
