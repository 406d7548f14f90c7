import { ReactiveElement } from '@lit/reactive-element';
import { CONNECT } from '../connection/connect.js';
import { packMessage } from '../connection/transfer.js';
import type { CallOptions } from '../connection/types.js';
import { targetsOf } from '../features/input/page.js';
import type { MessagesProtocol } from '../features/messages/protocol.js';
import type { PictureProtocol } from '../features/picture/protocol.js';
import type { PlaybackProtocol } from '../features/playback/protocol.js';
import { propsOf } from '../features/props/given-props.js';
import { stateOf } from '../features/state/page.js';
import { WorkerCanvasError } from '../shared/errors.js';
import { outsideZone } from '../shared/outside-zone.js';
import { announceMove } from '../shared/own-window.js';
import { attributeOf, defineProperties, PROPERTIES, readAttribute } from './attributes.js';
import type {
  CallArguments,
  CallResult,
  GivenProps,
  MethodName,
  ShownState,
  UntypedMethodName,
} from './contract-types.js';
import { define } from './define.js';
import type { Listen } from './events.js';
import { InertScene, isImitationDom } from './inert-scene.js';
import type { ReadyState } from './ready-state.js';
import { SceneController } from './scene-controller.js';
import { View } from './view.js';

/** The attributes that decide what runs and where. */
const RESTARTING = new Set([
  'src',
  'sandbox',
  'worker-group',
  'dom-shim',
  'thread',
  'requires',
  'crossorigin',
]);

/**
 * Runs a canvas in a worker, forwards its input and size, and shows its state. A scene's contract
 * types it, as `WorkerCanvasElement<typeof scene>`.
 *
 * @tag worker-canvas
 * @slot - Content that lies over the canvas.
 * @slot poster - Shown until the first frame, in place of the `poster` image.
 * @slot progress - Shown while the scene loads.
 * @slot error - Shown when the scene has failed.
 * @csspart canvas - The canvas.
 * @csspart poster - The `poster` image.
 * @csspart alt - The `alt` text, where it shows in place of a picture.
 * @cssState idle - There is no scene, or a lazy one has not started.
 * @cssState loading - The scene is loading.
 * @cssState running - The scene has drawn its first frame.
 * @cssState error - The scene has failed.
 * @fires {Event} load - The scene has drawn its first frame.
 * @fires {SceneProgressEvent} progress - The scene has reported how far its loading has come.
 * @fires {SceneErrorEvent} error - Something failed. `error.code` is `load-failed`, `scene-error`, `blocked`, `unsupported`, `bad-attribute`, `not-cloneable`, `no-such-method`, `timeout`, `closed` or `limit`.
 * @fires {StateChangeEvent} statechange - A batch of state has arrived. Each changed key also fires `<key>-change`.
 * @fires {MessageEvent} message - The scene has called `postMessage`.
 * @fires {Event} contextlost - The canvas has lost its context.
 * @fires {Event} contextrestored - The canvas has its context back.
 */
export class WorkerCanvasElement<Scene = unknown> extends ReactiveElement {
  /** A copy of `runtime.js` on the page's own origin, for a script from elsewhere under a strict policy. */
  static runtimeUrl?: string | URL;

  /** @ignore */
  static override shadowRootOptions: ShadowRootInit = { mode: 'open', delegatesFocus: true };

  /** @ignore */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, ...PROPERTIES.map(attributeOf), 'props'];
  }

  static {
    defineProperties(this.prototype);
  }

  /** Registers the class, under `worker-canvas` unless another tag is given. */
  static define(tag = 'worker-canvas', registry?: CustomElementRegistry): void {
    define(this, tag, registry);
  }

  // `defineProperties` puts these on the prototype, where a field would hide them.

  /** The scene module's URL. A change replaces the scene. @attr */
  declare src: string;
  /** `use-credentials` fetches a scene on another origin, and its imports, with cookies. @attr crossorigin */
  declare crossOrigin: 'anonymous' | 'use-credentials';
  /** A fixed buffer width, in pixels. @attr */
  declare width: number | undefined;
  /** A fixed buffer height, in pixels. @attr */
  declare height: number | undefined;
  /** The most buffer pixels per CSS pixel. @attr max-pixel-ratio */
  declare maxPixelRatio: number | undefined;
  /** The most frames a second. @attr max-fps */
  declare maxFps: number | undefined;
  /** Stops frames. @attr */
  declare paused: boolean;
  /** `run` keeps frames going while the element is out of view. @attr */
  declare offscreen: 'pause' | 'run';
  /** Default actions to cancel, in place of the scene's rules: any of `wheel touch contextmenu keys`, or `none`. @attr */
  declare prevent: string;
  /** `lazy` waits until the element is near the viewport. @attr */
  declare loading: 'eager' | 'lazy';
  /** The URL of an image to show until the first frame. @attr */
  declare poster: string;
  /** The accessible name. @attr */
  declare alt: string;
  /** Elements with the same name share one worker. @attr worker-group */
  declare workerGroup: string;
  /** Gives the scene an opaque origin, and no input from outside the element. @attr */
  declare sandbox: boolean;
  /** Installs a `window` and a `document` in the worker, for libraries that expect a page. @attr dom-shim */
  declare domShim: boolean;
  /** The contexts that the scene needs, such as `webgl2`. @attr */
  declare requires: string;
  /** Where the scene runs. `auto` is a worker, unless none can serve. @attr */
  declare thread: 'auto' | 'worker' | 'main';

  /** @ignore */
  declare addEventListener: Listen<AddEventListenerOptions, Scene>;
  /** @ignore */
  declare removeEventListener: Listen<EventListenerOptions, Scene>;

  #internals?: ElementInternals;
  readonly #scene = isImitationDom()
    ? new InertScene(this)
    : new SceneController(this, new View(this));
  /** The attributes that have changed since their text was last checked. */
  readonly #unchecked = new Set<string>();
  #createWorker?: () => Worker;

  constructor() {
    super();
    // An inline scene, an entity or a text for the state may arrive at any time.
    outsideZone(() => new MutationObserver(() => this.requestUpdate())).observe(this, {
      subtree: true,
      childList: true,
      characterData: true,
      attributeFilter: ['data-scene-state'],
    });
  }

  /** Values for the scene: any cloneable object. Assign it again to send a change. @attr */
  get props(): GivenProps<Scene> {
    return propsOf(this).value;
  }

  set props(value: GivenProps<Scene> | string | null | undefined) {
    this.#assignProps(value);
  }

  /** Makes the scene's worker, in place of `src`. A different function replaces the scene. */
  get createWorker(): (() => Worker) | undefined {
    return this.#createWorker;
  }

  set createWorker(create: (() => Worker) | undefined) {
    // Frameworks clear a property with null.
    const next = create ?? undefined;
    if (next === this.#createWorker) return;
    this.#createWorker = next;
    this.#scene.restart();
  }

  /** A read-only snapshot of the scene's state. */
  get state(): ShownState<Scene> {
    return stateOf(this) as ShownState<Scene>;
  }

  /** How far the scene has come. */
  get readyState(): ReadyState {
    return this.#scene.readyState;
  }

  /** Resolves once the current scene has drawn its first frame. Rejects if it fails or is removed first. */
  get ready(): Promise<void> {
    return this.#scene.ready;
  }

  /** The last error of the current scene. */
  get error(): WorkerCanvasError | null {
    return this.#scene.error;
  }

  /** Where the scene runs, once that is known. */
  get activeThread(): 'worker' | 'main' | null {
    return this.#scene.thread ?? null;
  }

  /** Runs a method that the scene exposes, once the scene has loaded. */
  call<Name extends MethodName<Scene>>(
    name: Name,
    ...rest: CallArguments<Scene, Name>
  ): Promise<CallResult<Scene, Name>>;
  call<Result = unknown>(
    name: UntypedMethodName<Scene>,
    args?: readonly unknown[],
    options?: CallOptions,
  ): Promise<Result>;
  call(name: string, args?: readonly unknown[], options?: CallOptions): Promise<unknown> {
    if (name?.[0] === '@' && name !== CONNECT) {
      return Promise.reject(
        new WorkerCanvasError('no-such-method', `No method "${name}" is exposed.`),
      );
    }
    return this.#scene.call(name, args, options);
  }

  /** Fires `message` in the scene, once it has loaded. */
  postMessage(data: unknown, transfer?: Transferable[] | StructuredSerializeOptions): void {
    if (this.#scene instanceof InertScene) return;
    const channel = this.#scene.channel<MessagesProtocol>('messages');
    channel.post('message', ...packMessage(data, transfer));
  }

  /** Draws one frame, even while paused. */
  step(): Promise<void> {
    return this.#scene.channel<PlaybackProtocol>('playback').call('step', []);
  }

  /** Starts the scene afresh. */
  reload(): Promise<void> {
    return this.#scene.reload();
  }

  /** Captures the picture. */
  toBlob(options?: ImageEncodeOptions): Promise<Blob> {
    return this.#scene.channel<PictureProtocol>('picture').call('capture', [options]);
  }

  /** Offers a target to this and every later scene, as `scene.target(name)`. */
  addEventTarget(target: EventTarget, name: string): void {
    outsideZone(() => targetsOf(this).add(target, name));
  }

  /** Withdraws a target. */
  removeEventTarget(name: string): void {
    targetsOf(this).remove(name);
  }

  /** @internal Brings the view up to date before an event tells of a change. */
  refresh(): void {
    this.requestUpdate();
    this.performUpdate();
  }

  /** @ignore */
  override connectedCallback(): void {
    // A value that was assigned before the tag was defined hides the accessor.
    for (const name of [...PROPERTIES, 'props', 'createWorker'] as (keyof this)[]) {
      if (!Object.hasOwn(this, name)) continue;
      const value = this[name];
      delete this[name];
      this[name] = value;
    }
    super.connectedCallback();
  }

  /** @ignore */
  adoptedCallback(): void {
    outsideZone(() => announceMove(this));
  }

  /** @ignore The platform gives them out only once, and both this class and a subclass need them. */
  override attachInternals(): ElementInternals {
    return (this.#internals ??= super.attachInternals());
  }

  /** @ignore */
  override attributeChangedCallback(
    name: string,
    before: string | null,
    text: string | null,
  ): void {
    super.attributeChangedCallback(name, before, text);
    if (text === before) return;
    if (name === 'props') this.#assignProps(text);
    if (RESTARTING.has(name)) this.#scene.restart();
    this.#unchecked.add(name);
    this.requestUpdate();
  }

  /** @internal An update is where a scene starts, with all its listeners and observers. */
  protected override performUpdate(): void {
    outsideZone(() => super.performUpdate());
  }

  /** @ignore */
  protected override updated(): void {
    for (const property of PROPERTIES) {
      if (this.#unchecked.delete(attributeOf(property)))
        readAttribute(this, property, this.#scene.report);
    }
  }

  #assignProps(value: object | string | null | undefined): void {
    // An error waits a moment, so that listeners which are added along with the value hear of it.
    propsOf(this).assign(value, (error) => queueMicrotask(() => this.#scene.report(error)));
    this.requestUpdate();
  }
}
