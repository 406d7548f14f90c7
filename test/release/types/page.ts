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
} from 'worker-canvas-element';
import { forwardEvents, type EventForwarder } from 'worker-canvas-element/event-port';
import type { WorkerCanvasAttributes } from 'worker-canvas-element/jsx';
import { lendWebRTC, Router } from 'worker-canvas-element/router';
import { pipe, spawn } from 'worker-canvas-element/threads';

interface Settings {
  radius: number;
}

export function configure(settings: Settings): WorkerCanvasElement {
  WorkerCanvasElement.runtimeUrl = new URL('runtime.js', location.href);
  WorkerCanvasElement.runtimeUrl = '/runtime.js';
  const element = document.createElement('worker-canvas');
  element.src = 'scene.js';
  element.width = 640;
  element.height = undefined;
  element.maxPixelRatio = 2;
  element.maxFps = 30;
  element.paused = true;
  element.prevent = 'wheel keys';
  element.loading = 'lazy';
  element.poster = 'poster.png';
  element.alt = 'A ball';
  element.workerGroup = 'charts';
  element.sandbox = false;
  element.domShim = true;
  element.requires = 'webgl2';
  element.thread = 'main';
  element.props = settings;
  element.props = { ...element.props, anything: [1, 2] };
  element.props = '{"radius":2}';
  element.props = null;
  element.props = undefined;
  element.createWorker = () => new Worker('scene.js', { type: 'module' });
  element.createWorker = undefined;
  element.append(document.createElement('worker-entity') satisfies WorkerEntityElement);
  return element;
}

export async function drive(element = new WorkerCanvasElement()): Promise<unknown[]> {
  const buffer = new ArrayBuffer(8);
  const options: CallOptions = { signal: AbortSignal.timeout(1), timeout: 1, transfer: [buffer] };
  await (element.ready satisfies Promise<void>);
  await element.step();
  await element.reload();
  element.postMessage('hello');
  element.postMessage(buffer, [buffer]);
  element.postMessage(buffer, { transfer: [buffer] });
  element.addEventTarget(window, 'window');
  element.removeEventTarget('window');
  const inferred: string = await element.call('name');
  const key: string = inferred;
  return [
    (await element.call<number>('add', [1, 2] as const, options)).toFixed(),
    await element.call(key),
    (await element.toBlob({ type: 'image/webp', quality: 0.5 })) satisfies Blob,
    await element.toBlob(),
    element.state.clicks as number,
    element.state[key],
    element.props as Settings,
    element.readyState satisfies ReadyState,
    element.activeThread satisfies 'worker' | 'main' | null,
    element.error satisfies WorkerCanvasError | null,
    element.width satisfies number | undefined,
    element.loading satisfies 'eager' | 'lazy',
    element.thread satisfies 'auto' | 'worker' | 'main',
  ];
}

export function listen(element = document.querySelector('worker-canvas')!): void {
  const onState = (event: StateChangeEvent) => [event.state.score, event.changed.includes('score')];
  const onError = (event: SceneErrorEvent) => [event.error.code, event.message, event.lineno];
  const onProgress = (event: SceneProgressEvent) => event.value.toFixed();
  element.addEventListener('statechange', onState, { once: true });
  element.removeEventListener('statechange', onState);
  element.addEventListener('error', onError, true);
  element.addEventListener('progress', onProgress);
  element.addEventListener('message', (event) => event.data.anything);
  element.addEventListener('score-change', (event) => event.detail.anything);
  element.addEventListener('scored', (event) => event.detail.anything);
  element.addEventListener('scored', (event: CustomEvent<number>) => event.detail.toFixed());
  element.addEventListener('pointerdown', (event) => event.pointerId);
  element.addEventListener('load', { handleEvent() {} });
}

export function once<Type extends keyof WorkerCanvasEventMap>(
  element: WorkerCanvasElement,
  type: Type,
): Promise<WorkerCanvasEventMap[Type]> {
  return new Promise((resolve) => element.addEventListener(type, resolve, { once: true }));
}

/** A new member of either union would break these two tables. */
export const labels: Record<ReadyState, string> = { idle: '', loading: '', running: '', error: '' };
export const retries: Record<ErrorCode, boolean> = {
  'load-failed': true,
  'scene-error': false,
  blocked: false,
  unsupported: false,
  'bad-attribute': false,
  'not-cloneable': false,
  'no-such-method': false,
  timeout: true,
  closed: true,
  limit: false,
};

export function rethrow(error: unknown): never {
  if (error instanceof WorkerCanvasError && retries[error.code]) throw error;
  throw new WorkerCanvasError('scene-error', 'It failed.', error);
}

export function narrow(node: Node): unknown {
  if (node instanceof WorkerCanvasElement) return node.call<number>('add', [node.state.clicks]);
  return node instanceof WorkerEntityElement && node.dataset.radius;
}

export const attributes: WorkerCanvasAttributes[] = [
  {},
  {
    src: 'scene.js',
    props: { radius: 1 },
    createWorker: () => new Worker('scene.js'),
    width: 640,
    height: '480',
    'max-pixel-ratio': 2,
    'max-fps': '30',
    paused: '',
    prevent: 'none',
    loading: 'eager',
    poster: 'poster.png',
    alt: 'A ball',
    'worker-group': 'charts',
    sandbox: true,
    'dom-shim': 'false',
    requires: 'webgl2',
    thread: 'auto',
  },
];

export function forward(worker: Worker, canvas: HTMLCanvasElement): void {
  const forwarder: EventForwarder = forwardEvents(worker, { canvas });
  forwarder.addEventTarget(document, 'document');
  forwarder.removeEventTarget('document');
  forwardEvents(new MessageChannel().port1).close();
}

export async function connect(element: WorkerCanvasElement, worker: Worker): Promise<void> {
  const physics = await spawn({ step: () => [1, 2] });
  await pipe([physics, 'step'], [element, 'draw'], { keep: 'latest' });
  const webrtc = lendWebRTC({ iceServers: [], iceTransportPolicy: 'relay' });
  await element.call('start', [webrtc], { transfer: [webrtc] });
  new Router({ webrtc }).add(new MessageChannel().port1);
  worker.terminate();
}
