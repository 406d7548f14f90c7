import { itWith } from '../support/browser.js';
import { sceneUrl } from '../support/scenes.js';

export const hasWorkerWebGl = await (async () => {
  const code = `postMessage(!!new OffscreenCanvas(1, 1).getContext('webgl'))`;
  const worker = new Worker(await sceneUrl(code));
  const { data } = await new Promise((resolve) => (worker.onmessage = resolve));
  worker.terminate();
  return data;
})();

export const itWithWebGl = itWith('WebGL in a worker', hasWorkerWebGl);
