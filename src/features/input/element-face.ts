import { CANVAS, type CanvasStatus } from '../../event-port/record.js';
import type {
  CanvasStyle,
  ElementFace,
  SceneDocument,
  SceneWindow,
} from '../../runtime/scene-types.js';
import { defineGetters } from '../../shared/getters.js';
import { createStyle } from '../../shared/style.js';
import type { SceneContext } from '../scene-half.js';
import type { InputProtocol } from './protocol.js';

/** Most code ignores these promises, and a refusal is no fault of the scene's. */
function ignorable(answer: Promise<void>): Promise<void> {
  answer.catch(() => {});
  return answer;
}

/** Gives the canvas, its document and its window what code written for an element expects of them. */
export function addElementFace({ channel, events, surface }: SceneContext<InputProtocol>): void {
  const canvas = events.target(CANVAS);
  const ownerDocument = events.target('document') as SceneDocument;
  const window = events.target('window');
  const status = events.canvasStatus;
  const canvasIf = (key: keyof CanvasStatus) => () => (status[key] ? canvas : null);
  const width = (): number => Math.round(surface.size.width);
  const height = (): number => Math.round(surface.size.height);
  const style = createStyle({ cursor: '', touchAction: '' }, () =>
    channel.postIfChanged('style', [style.cursor!, style.touchAction!]),
  );

  defineGetters(canvas, {
    clientWidth: width,
    offsetWidth: width,
    clientHeight: height,
    offsetHeight: height,
  });
  Object.assign(canvas, {
    ownerDocument,
    style: style as unknown as CanvasStyle,
    getRootNode: () => ownerDocument,
    getBoundingClientRect: () => new DOMRect(...(status.rect ?? [])),
    focus: () => channel.post('focus', []),
    blur: () => channel.post('blur', []),
    setPointerCapture(pointerId) {
      events.captured.add(pointerId);
      channel.post('capturePointer', [pointerId]);
    },
    releasePointerCapture(pointerId) {
      events.captured.delete(pointerId);
      channel.post('releasePointer', [pointerId]);
    },
    hasPointerCapture: (pointerId) => events.captured.has(pointerId),
    requestPointerLock: (options) => ignorable(channel.call('lockPointer', [options])),
    requestFullscreen: () => ignorable(channel.call('enterFullscreen', [])),
  } satisfies Partial<ElementFace>);

  defineGetters(ownerDocument, {
    activeElement: canvasIf('focused'),
    pointerLockElement: canvasIf('locked'),
    fullscreenElement: canvasIf('fullscreen'),
  });
  Object.assign(ownerDocument, {
    defaultView: window,
    exitPointerLock: () => channel.post('unlockPointer', []),
    exitFullscreen: () => ignorable(channel.call('exitFullscreen', [])),
  });
  defineGetters<SceneWindow>(window, {
    pageXOffset: (self) => self.scrollX,
    pageYOffset: (self) => self.scrollY,
  });
}
