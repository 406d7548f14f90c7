// A worker file of its own, loaded for the `dom-shim` attribute.
import type { SceneContext } from '../scene-half.js';
import { HTMLCanvasElement, sized } from './canvas.js';
import type { Document } from './document.js';
import { resyncInput } from './input.js';
import { ResizeObserver } from './observers.js';
import { usePageCanvas } from './on-page.js';
import { HTMLScriptElement } from './resources.js';
import { mainStage, Stage, stages, updateStages } from './stage.js';
import { installWindow } from './window.js';

/** Scenes that share a worker share a window and a document, as scripts on one page do. */
let document: Document | undefined;

function asElement(canvas: object): HTMLCanvasElement {
  // The element's own take their place.
  for (const name of ['style', 'ownerDocument', 'getRootNode'])
    Reflect.deleteProperty(canvas, name);
  return new HTMLCanvasElement(canvas);
}

/** Libraries count on a page having a script, to learn its URL or to add their own beside it. */
function scriptOf({ source: { code }, url }: SceneContext): HTMLScriptElement {
  const content = code === undefined ? { src: url } : { textContent: code };
  return Object.assign(new HTMLScriptElement(true), content);
}

/**
 * A library that has sized the buffer expects, as on a page, that nobody else will. It would miss
 * a change that was made for it, and go on with a stale layout or viewport.
 */
function yieldBuffer({ surface, scene }: SceneContext): void {
  surface.guardBuffer((resize) => {
    if (sized.has(scene.canvas)) return;
    resize();
    sized.delete(scene.canvas);
  });
}

export default function addDomShim(runtime: SceneContext): void {
  const { scene, loop, source } = runtime;
  if (scene.signal.aborted) return;
  yieldBuffer(runtime);
  if (typeof DedicatedWorkerGlobalScope === 'undefined') return usePageCanvas(scene);

  const isFirst = !document;
  const { head, body } = (document ??= installWindow());
  const stage = new Stage(runtime, document.createElement('div'), asElement);
  stages.add(stage);
  runtime.events.view = self;
  stage.holder.append(stage.canvas);
  const script = scriptOf(runtime);
  head.append(script);
  body.append(stage.holder);
  resyncInput();

  // Another sign of a worker. It is of no use in a module, but a worker that the user built may be none.
  if (source.url) Object.assign(self, { importScripts: undefined });

  // Not through the canvas's own method: the scene would seem to redraw itself when resized.
  EventTarget.prototype.addEventListener.call(scene.canvas, 'resize', () => {
    ResizeObserver.notifyAll();
    self.dispatchEvent(new Event('resize'));
  });

  if (isFirst) {
    const stop = loop.onFrame(() => {
      stop();
      for (const target of [document!, self]) target.dispatchEvent(new Event('DOMContentLoaded'));
      self.dispatchEvent(new Event('load'));
    });
  }

  scene.signal.addEventListener('abort', () => {
    const wasMain = stage === mainStage();
    for (const node of [script, stage.holder, stage.canvas]) node.remove();
    // What hung from the body was this scene's, and must not show in the next.
    if (wasMain)
      body.replaceChildren(
        ...[...stages].filter((other) => other !== stage).map(({ holder }) => holder),
      );
    stages.delete(stage);
    resyncInput();
    updateStages();
  });
}
