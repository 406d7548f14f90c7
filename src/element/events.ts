import type { SceneProgressEvent } from '../features/messages/events.js';
import type { StateChangeEvent } from '../features/state/events.js';
import type { WorkerCanvasError } from '../shared/errors.js';

export interface SceneErrorEvent extends ErrorEvent {
  readonly error: WorkerCanvasError;
}

export interface WorkerCanvasEventMap extends Omit<HTMLElementEventMap, 'error' | 'progress'> {
  error: SceneErrorEvent;
  progress: SceneProgressEvent;
  statechange: StateChangeEvent;
  message: MessageEvent;
  [key: `${string}-change`]: CustomEvent;
}

/** `addEventListener` or `removeEventListener`. An event that is not in the map is the scene's own. */
export type Listen<Options> = {
  <Type extends keyof WorkerCanvasEventMap>(
    type: Type,
    listener: (event: WorkerCanvasEventMap[Type]) => unknown,
    options?: boolean | Options,
  ): void;
  (type: string, listener: (event: CustomEvent) => unknown, options?: boolean | Options): void;
  (
    type: string,
    listener: EventListenerOrEventListenerObject | null,
    options?: boolean | Options,
  ): void;
};
