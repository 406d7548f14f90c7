// What a scene's author sees.
import type { Movable } from '../connection/transfer.js';
import type { PreventRule } from '../event-port/protocol.js';
import type { Listenable, RemoteTarget } from '../event-port/worker/event-types.js';
import type { TargetAddedEvent } from '../event-port/worker/target-added-event.js';
import type { SceneGamepad } from '../features/gamepads/protocol.js';
import type { HasContract, SceneContract, StateOf } from '../shared/contract.js';
import type {
  DeclaredProps,
  Defaults,
  EmitArguments,
  EventName,
  ExposedMethods,
  LiveProps,
  StatePatch,
} from './contract-types.js';

export type { SceneGamepad };

/** Called once per element. The element is ready when this has finished and a frame is drawn. */
export type SceneSetup<Contract extends SceneContract = SceneContract> = (
  scene: Scene<Contract>,
) => unknown;

export interface Frame {
  /** Milliseconds of running time. It stands still while frames are stopped. */
  readonly time: number;
  /** Milliseconds since the last frame, at most 100. */
  readonly delta: number;
}

export interface SceneSize {
  /** In CSS pixels. */
  readonly width: number;
  readonly height: number;
  /** Buffer pixels per CSS pixel. */
  readonly pixelRatio: number;
}

export interface CanvasStyle {
  /** Reaches the page. */
  cursor: string;
  /** Reaches the page. */
  touchAction: string;
  setProperty(name: string, value: string): void;
  getPropertyValue(name: string): string;
  removeProperty(name: string): void;
  [other: string]: unknown;
}

export type SceneWindow = RemoteTarget & {
  readonly innerWidth: number;
  readonly innerHeight: number;
  readonly scrollX: number;
  readonly scrollY: number;
  readonly devicePixelRatio: number;
};

export type SceneDocument = RemoteTarget & {
  readonly defaultView: SceneWindow;
  readonly activeElement: SceneCanvas | null;
  readonly pointerLockElement: SceneCanvas | null;
  readonly fullscreenElement: SceneCanvas | null;
  exitPointerLock(): void;
  exitFullscreen(): Promise<void>;
};

/** What the canvas has of an element. */
export interface ElementFace {
  readonly clientWidth: number;
  readonly clientHeight: number;
  readonly offsetWidth: number;
  readonly offsetHeight: number;
  readonly style: CanvasStyle;
  readonly ownerDocument: SceneDocument;
  getRootNode(): SceneDocument;
  getBoundingClientRect(): DOMRect;
  focus(): void;
  blur(): void;
  setPointerCapture(pointerId: number): void;
  releasePointerCapture(pointerId: number): void;
  hasPointerCapture(pointerId: number): boolean;
  requestPointerLock(options?: { unadjustedMovement?: boolean }): Promise<void>;
  requestFullscreen(): Promise<void>;
}

export type SceneCanvas = RemoteTarget & OffscreenCanvas & ElementFace;

export interface HasProps<Contract = SceneContract> {
  /** The live props: one object, changed in place. */
  readonly props: LiveProps<Contract>;
  /** Returns the live props, with defaults filled in and strings converted to each default's type. */
  declareProps<Props extends object>(
    defaults: Defaults<Contract, Props>,
  ): DeclaredProps<Contract, Props>;
}

/** A `<worker-entity>`. It stays the same object for as long as its tag is in the element. */
export interface Entity extends HasProps {
  readonly type: string;
  readonly id: string;
  readonly children: readonly Entity[];
  /** Fires a bubbling `CustomEvent` on the tag. */
  emit(type: string, detail?: unknown): void;
}

export interface PropsChangeEvent extends Event {
  /** The keys whose values differ. */
  readonly changed: readonly string[];
}

export interface EntitiesChangeEvent extends Event {
  readonly added: readonly Entity[];
  readonly removed: readonly Entity[];
  /** Those whose attributes or list of children differ. */
  readonly changed: readonly Entity[];
}

export interface SceneEventMap {
  propschange: PropsChangeEvent;
  entitieschange: EntitiesChangeEvent;
  eventtargetadded: TargetAddedEvent;
  message: MessageEvent;
  pause: Event;
  resume: Event;
}

export interface SceneMembers<Contract = SceneContract>
  extends HasProps<Contract>, HasContract<Contract> {
  readonly canvas: SceneCanvas;
  /** One object, changed in place. */
  readonly size: SceneSize;
  /** What `setState` has merged so far. */
  readonly state: StateOf<Contract>;
  /** The live tree of the element's `<worker-entity>` children. */
  readonly entities: readonly Entity[];
  /** Aborts when the scene is replaced or removed. */
  readonly signal: AbortSignal;
  /** The page's base URL. */
  readonly baseURI: string;
  /** Whether the user prefers reduced motion. */
  readonly reducedMotion: boolean;
  /** The pads that the page has seen: one list, changed in place. It fills after the first read. */
  readonly gamepads: readonly SceneGamepad[];
  /** Merges top-level keys into the state that the element shows. Unchanged values send nothing. */
  setState(patch: StatePatch<Contract>): void;
  /** Fires a bubbling, composed `CustomEvent` on the element. */
  emit<Type extends EventName<Contract>>(
    type: Type,
    ...detail: EmitArguments<Contract, Type>
  ): void;
  /** Adds methods that the element's `call` may run. */
  expose(methods: ExposedMethods<Contract>): void;
  /** Fires `message` on the element. */
  postMessage(data: unknown, transfer?: Movable[] | { transfer?: Movable[] }): void;
  /** Runs `callback` each frame, until the returned function is called. */
  onFrame(callback: (frame: Frame) => void): () => void;
  /** Stands in for a target on the page. */
  target(name: 'window'): SceneWindow;
  target(name: 'document'): SceneDocument;
  target(name: string): RemoteTarget;
  /** Cancels default actions on the page, until the returned function is called. */
  prevent(rule: PreventRule): () => void;
  /** While on, typed and composed text arrives as `input` events on the canvas. */
  textInput(on: boolean): void;
  /** Reports how far loading has come, from 0 to 1. */
  progress(value: number): void;
  /** Makes a web font usable on the canvas. `url` is relative to the scene. */
  loadFont(family: string, url: string | URL, descriptors?: FontFaceDescriptors): Promise<FontFace>;
}

/** `Contract` types any of `props`, `state`, `methods` and `events`, for the scene and its page. */
export type Scene<Contract extends SceneContract = SceneContract> = Listenable<SceneEventMap> &
  EventTarget &
  SceneMembers<Contract>;
