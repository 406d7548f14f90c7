import {
  WorkerCanvasElement,
  WorkerCanvasError,
  WorkerEntityElement,
  type CallOptions,
  type ErrorCode,
  type ReadyState,
  type SceneErrorEvent,
  type SceneProgressEvent,
  type StateChangeEvent,
  type WorkerCanvasEventMap,
} from 'worker-canvas-element/element';

export class GameError extends WorkerCanvasError {
  override name = 'GameError';

  constructor(code: ErrorCode) {
    super(code, 'The game failed.');
  }
}

export interface GameEventMap extends WorkerCanvasEventMap {
  scored: CustomEvent<number>;
}

export class GameElement extends WorkerCanvasElement {
  static override runtimeUrl = '/runtime.js';
  static override shadowRootOptions = {
    ...WorkerCanvasElement.shadowRootOptions,
    delegatesFocus: true,
  };
  static override properties = { level: { type: Number } };

  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'difficulty'];
  }

  override src = 'game.js';
  override paused = true;
  history: (SceneErrorEvent | SceneProgressEvent | StateChangeEvent)[] = [];

  constructor() {
    super();
    this.addEventListener('error', (event) => this.history.push(event));
    this.addEventListener('progress', (event) => this.history.push(event));
    this.addEventListener('statechange', (event) => this.history.push(event));
    this.addController({ hostConnected: () => this.requestUpdate() });
  }

  override get props(): object {
    return super.props;
  }

  override set props(value: object | string | null | undefined) {
    super.props = value;
  }

  override get readyState(): ReadyState {
    return super.readyState;
  }

  override connectedCallback(): void {
    super.connectedCallback();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
  }

  override attributeChangedCallback(
    name: string,
    before: string | null,
    text: string | null,
  ): void {
    super.attributeChangedCallback(name, before, text);
  }

  protected override updated(): void {
    super.updated();
  }

  override async call<Result = unknown>(
    name: string,
    args?: readonly unknown[],
    options?: CallOptions,
  ): Promise<Result> {
    await this.updateComplete;
    return super.call<Result>(name, args, { timeout: 1000, ...options });
  }

  override async reload(): Promise<void> {
    this.history = [];
    await super.reload();
  }

  score(): Promise<number> {
    return this.call<number>('score');
  }
}

export class BallElement extends WorkerEntityElement {}

GameElement.define('my-game', customElements);
BallElement.define('my-ball');
WorkerCanvasElement.define();
WorkerEntityElement.define();
customElements.define('other-game', class extends GameElement {});

export const elements: WorkerCanvasElement[] = [new GameElement()];
