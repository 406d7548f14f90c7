import 'worker-canvas-element/runtime';
import {
  receiveEvents,
  type EventReceiverPort,
  type InputEventMap as PortEventMap,
  type PreventRule as PortRule,
  type RemoteTarget as PortTarget,
} from 'worker-canvas-element/event-port';
import {
  defineScene,
  transfer,
  type CallContext,
  type CanvasStyle,
  type ElementFace,
  type EntitiesChangeEvent,
  type Entity,
  type Frame,
  type HasProps,
  type InputEventMap,
  type PreventRule,
  type PropsChangeEvent,
  type RemoteTarget,
  type Scene,
  type SceneCanvas,
  type SceneDocument,
  type SceneEventMap,
  type SceneGamepad,
  type SceneKeyboardEvent,
  type SceneMembers,
  type SceneMouseEvent,
  type ScenePointerEvent,
  type SceneSetup,
  type SceneSize,
  type SceneTouch,
  type SceneTouchEvent,
  type SceneWheelEvent,
  type SceneWindow,
} from 'worker-canvas-element/scene';

// The event port's entry also declares the page's half, which names this type.
declare global {
  interface HTMLElement {
    readonly tagName: string;
  }
}

interface Score {
  points: number;
}

type Setup = (scene: Scene) => Promise<() => void>;

export const explicit: Setup = defineScene<Setup>(async (scene) => () => scene.emit('ended'));
export const general: SceneSetup = defineScene<SceneSetup>(({ canvas }) => canvas.width);
export const bare: () => number = defineScene(() => 1);
export const annotated = defineScene((scene: Scene) => scene.baseURI);
export const wrapped = defineScene(async (scene) => {
  const stop = await explicit(scene);
  stop();
  return annotated(scene).toUpperCase();
});
export const result: Awaited<ReturnType<typeof wrapped>> = 'text';

export function logged<Given extends SceneSetup>(setup: Given): Given {
  return defineScene(setup);
}

export default defineScene(async (scene) => {
  const { canvas, size, signal } = scene;
  const props = scene.declareProps({ radius: 1, colour: 'red' });
  const declared = scene.declareProps<{ label?: string }>({});
  const context = canvas.getContext('2d')!;
  const stop: () => void = scene.onFrame(({ time, delta }: Frame) => {
    context.arc(size.width, size.height, props.radius * size.pixelRatio, time, delta);
    context.fillText(declared.label ?? props.colour, 0, 0);
  });
  signal.addEventListener('abort', stop);
  const score: Score = { points: 1 };
  scene.setState(score);
  scene.setState({ anything: scene.state.points, other: scene.props.other });
  scene.emit('scored', score);
  scene.emit(scene.baseURI);
  scene.expose({
    add: (a: number, b: number) => a + b,
    untyped: (value) => value.anything,
    aborted() {
      return this.signal.aborted;
    },
    async pixels(this: CallContext) {
      const bytes: Uint8Array = transfer(new Uint8Array(4));
      return transfer<{ bytes: Uint8Array }>({ bytes }, [bytes.buffer]);
    },
  });
  const buffer = new ArrayBuffer(4);
  scene.postMessage('hello');
  scene.postMessage(buffer, [buffer]);
  scene.postMessage(buffer, { transfer: [buffer] });
  scene.textInput(!scene.reducedMotion);
  scene.progress(0.5);
  (await scene.loadFont('Lobster', new URL('a.woff2', scene.baseURI), {
    weight: '400',
  })) satisfies FontFace;
  await scene.loadFont('Lobster', 'a.woff2');
});

export const rule: PreventRule = {
  type: 'keydown',
  target: 'window',
  code: ['Space'],
  key: ' ',
  button: [0, 2],
  altKey: false,
  ctrlKey: false,
  metaKey: false,
  shiftKey: true,
};

export function listen(scene: Scene): void {
  const onProps = (event: PropsChangeEvent) => event.changed.includes('radius');
  const onEntities = ({ added, removed, changed }: EntitiesChangeEvent) =>
    [...added, ...removed, ...changed].map(describe);
  scene.addEventListener('propschange', onProps, { signal: scene.signal });
  scene.removeEventListener('propschange', onProps);
  scene.addEventListener('entitieschange', onEntities);
  scene.addEventListener('eventtargetadded', ({ name, eventTarget }) =>
    input(name ? eventTarget : scene.target(name)),
  );
  scene.addEventListener('message', (event) => event.data.anything);
  scene.addEventListener('pause', (event: SceneEventMap['pause']) => event.type);
  scene.addEventListener('resume', scene.prevent(rule));
  scene.addEventListener('other', (event) => event.type);
  scene.dispatchEvent(new Event('other'));
}

export function radiusOf(owner: HasProps): number {
  return owner.declareProps({ radius: 1 }).radius + Number(owner.props.margin);
}

export function describe(entity: Entity): string {
  entity.emit('hit', { force: 1 });
  return [entity.type, entity.id, radiusOf(entity), ...entity.children.map(describe)].join();
}

export function members({ size, entities, gamepads }: SceneMembers): unknown[] {
  const pad: SceneGamepad | undefined = gamepads[0];
  const buttons = pad?.buttons.map(({ pressed, touched, value }) => pressed && touched && value);
  return [
    size satisfies SceneSize,
    entities.map(describe),
    buttons,
    pad?.index,
    pad?.id,
    pad?.mapping,
    pad?.connected,
    pad?.axes[0],
  ];
}

/** What a user's own tests hand to their code. */
export const size: SceneSize = { width: 1, height: 1, pixelRatio: 1 };
export const frame: Frame = { time: 0, delta: 0 };
export const callContext: CallContext = { signal: new AbortController().signal };

export function input(target: RemoteTarget): void {
  const onMouse = (event: SceneMouseEvent): number =>
    event.canvasX +
    event.canvasY +
    event.clientX +
    event.screenY +
    event.pageX +
    event.offsetY +
    event.x +
    event.movementX +
    event.button +
    event.buttons +
    event.detail;
  const onPointer = (event: ScenePointerEvent): number[] => [
    ...event.getCoalescedEvents().map(onMouse),
    event.pointerType.length,
    Number(event.isPrimary),
    event.pointerId +
      event.width +
      event.pressure +
      event.tangentialPressure +
      event.tiltX +
      event.twist +
      event.altitudeAngle +
      event.azimuthAngle,
  ];
  const onKey = (event: SceneKeyboardEvent) => [
    event.key + event.code,
    event.keyCode + event.location,
    event.repeat || event.isComposing,
    event.altKey ||
      event.ctrlKey ||
      event.metaKey ||
      event.shiftKey ||
      event.getModifierState('CapsLock'),
  ];
  const sumOf = (touch: SceneTouch): number =>
    touch.identifier + touch.canvasX + touch.radiusX + touch.rotationAngle + touch.force;
  const onTouch = (event: SceneTouchEvent) =>
    [...event.touches, ...event.targetTouches, ...event.changedTouches].map(sumOf);
  const onWheel = (event: SceneWheelEvent): number =>
    event.deltaX + event.deltaY + event.deltaZ + event.deltaMode;
  target.addEventListener('click', onMouse);
  target.addEventListener('pointermove', onPointer, { passive: true });
  target.addEventListener('gotpointercapture', (event) => onPointer(event));
  target.addEventListener('keydown', (event) => onKey(event));
  target.addEventListener('touchstart', onTouch);
  target.addEventListener('wheel', onWheel);
  target.removeEventListener('wheel', onWheel, true);
  target.addEventListener('input', (event: InputEventMap['input']) => [
    event.data?.length,
    event.inputType,
    event.value,
  ]);
  target.addEventListener('compositionend', (event) => event.data);
  target.addEventListener('resize', (event) => event.preventDefault());
  target.onpointerdown = (event) => event.canvasX;
  target.onkeyup = null;
}

export async function face(scene: Scene): Promise<unknown[]> {
  const canvas: SceneCanvas = scene.canvas;
  const element: ElementFace = canvas;
  const style: CanvasStyle = element.style;
  const window: SceneWindow = scene.target('window');
  const document: SceneDocument = scene.target('document');
  style.cursor = 'grab';
  style.touchAction = 'none';
  style.userSelect = 'none';
  style.setProperty('cursor', style.getPropertyValue('cursor'));
  style.removeProperty('cursor');
  element.focus();
  element.blur();
  element.setPointerCapture(1);
  if (element.hasPointerCapture(1)) element.releasePointerCapture(1);
  await element.requestPointerLock({ unadjustedMovement: true });
  await element.requestFullscreen();
  document.exitPointerLock();
  await document.exitFullscreen();
  return [
    canvas satisfies OffscreenCanvas,
    element.getBoundingClientRect().left +
      element.clientWidth +
      element.clientHeight +
      element.offsetWidth +
      element.offsetHeight,
    element.getRootNode() === element.ownerDocument,
    document.defaultView === window,
    [document.activeElement, document.pointerLockElement, document.fullscreenElement].includes(
      canvas,
    ),
    window.innerWidth +
      window.innerHeight +
      window.scrollX +
      window.scrollY +
      window.devicePixelRatio,
  ];
}

export function withoutTheElement(port: MessagePort): void {
  const events: EventReceiverPort = receiveEvents(port);
  const canvas: PortTarget = events.target('canvas');
  canvas.addEventListener('wheel', (event: PortEventMap['wheel']) => event.deltaY);
  events.addEventListener('eventtargetadded', (event) => input(event.eventTarget));
  const allow: () => void = events.prevent({ type: 'wheel' } satisfies PortRule);
  allow();
  events.close();
  receiveEvents(self).close();
}
