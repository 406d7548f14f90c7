import { WorkerCanvasError } from '../shared/errors.js';

export type State = Readonly<Record<string, unknown>>;

export class StateChangeEvent extends Event {
  declare readonly state: State;
  /** The keys whose values differ. */
  declare readonly changed: readonly string[];

  constructor(state: State, changed: string[]) {
    super('statechange');
    this.state = state;
    this.changed = changed;
  }
}

export class SceneProgressEvent extends Event {
  /** From 0 to 1. */
  declare readonly value: number;

  constructor(value: number) {
    super('progress');
    this.value = value;
  }
}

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

/** The element's own events, and native ones that have no `on…` handler to be found by. */
const RESERVED =
  /^(statechange$|context(lost|restored)$|focus(in|out)$|composition(start|update|end)$|touch(start|move|end|cancel)$|textinput$|dom(content|focus|activate|node|subtree|mouse))|-change$/;

/** Fires a scene's own event. A scene must not be able to pass for the user, or for the browser. */
export function emit(target: Element, type: string, detail: unknown): void {
  const name = typeof type === 'string' && type.toLowerCase();
  if (
    !name ||
    RESERVED.test(name) ||
    [HTMLElement.prototype, document, window].some((owner) => `on${name}` in owner)
  ) {
    throw new WorkerCanvasError(
      'scene-error',
      `A scene may not emit "${type}", which is reserved. Use another name.`,
    );
  }
  target.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}
