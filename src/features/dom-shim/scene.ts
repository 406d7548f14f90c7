// A worker file of its own, loaded for the `dom-shim` attribute.
import { isWorker } from '../../shared/scope.js';
import { fillDocument, type Document } from '../dom/document.js';
import type { Element } from '../dom/elements/element.js';
import { installDom } from '../dom/install.js';
import { joinDom } from '../dom/join.js';
import { startedScripts } from '../dom/tree/markup.js';
import { changes } from '../dom/tree/node.js';
import { notifyBoxObservers } from '../dom/window/box-observers.js';
import { notifyMediaQueries } from '../dom/window/media-queries.js';
import type { SceneContext, SceneHalf } from '../scene-half.js';
import { sized, yieldBuffer } from './buffer.js';
import { resyncInput } from './input.js';
import { usePageCanvas } from './on-page.js';
import { ShimHost } from './shim-host.js';
import { mainStage, Stage, stages, updateStages } from './stage.js';

/** Scenes that share a worker share a window and a document, as scripts on one page do. */
let shared: Document | undefined;

function installWindow({ loop }: SceneContext): Document {
  const document = installDom(new ShimHost(), { hasTouch: false });
  fillDocument(document);
  changes.watch((change) => {
    const name = change.type === 'attributes' ? change.name : undefined;
    if (name === 'width' || name === 'height') sized.add(change.target);
    if (name === 'style' || change.type === 'childList') updateStages();
  });
  const stop = loop.onFrame(() => {
    stop();
    document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
    self.dispatchEvent(new Event('load'));
  });
  return document;
}

/** Libraries count on a page having a script, to learn its URL or to add their own beside it. */
function scriptOf({ source: { code }, url }: SceneContext, document: Document): Element {
  const script = document.createElement('script');
  startedScripts.add(script);
  return Object.assign(script, code === undefined ? { src: url } : { textContent: code });
}

function announceResize(): void {
  notifyBoxObservers();
  notifyMediaQueries();
  self.dispatchEvent(new Event('resize'));
}

export default function addDomShim(runtime: SceneContext): SceneHalf | void {
  const { scene, source } = runtime;
  if (scene.signal.aborted) return;
  yieldBuffer(runtime);
  if (!isWorker()) return usePageCanvas(scene);

  const document = (shared ??= installWindow(runtime));
  const { head, body } = document;
  const stage = new Stage(runtime, document.createElement('div'));
  stages.add(stage);
  runtime.events.view = self;
  stage.holder.append(stage.canvas);
  const script = scriptOf(runtime, document);
  head.append(script);
  body.append(stage.holder);
  resyncInput();

  // Another sign of a worker. It is of no use in a module, but a worker that the user built may be none.
  if (source.url) Object.assign(self, { importScripts: undefined });

  // Not through the canvas's own method: the scene would seem to redraw itself when resized.
  EventTarget.prototype.addEventListener.call(scene.canvas, 'resize', announceResize);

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
  return { ready: joinDom(runtime, stage.page) };
}
