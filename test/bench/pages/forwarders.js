// Each way of getting `pointermove` from a canvas to a handler in a worker.
import { until } from '../../support/waiting.js';
import { CLOCK, SEEN } from './handler.js';
import { comlinkUrl, mountScene, startWorker } from './workers.js';

const handlerUrl = new URL('./handler.js', import.meta.url);
const IMPORT = `import { createHandler } from '${handlerUrl}';`;

const FIELDS =
  'type timeStamp altKey ctrlKey metaKey shiftKey button buttons clientX clientY offsetX offsetY pageX pageY screenX screenY movementX movementY pointerId pointerType isPrimary pressure tiltX tiltY twist'.split(
    ' ',
  );
const copy = (event) => {
  const fields = {};
  for (const name of FIELDS) fields[name] = event[name];
  return fields;
};

function canvasWith(listener) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  if (listener) canvas.addEventListener('pointermove', listener);
  return canvas;
}

function plainWorker(shared, asEvent) {
  const worker = startWorker(`${IMPORT} onmessage = ({ data }) => {
    const handle = createHandler(data);
    onmessage = ({ data }) => handle(${asEvent});
  }`);
  worker.postMessage(shared);
  return worker;
}

/** Each takes the shared memory, and returns the canvas to dispatch on. */
const starters = {
  'object copy, with points'(shared) {
    const worker = plainWorker(shared, 'data');
    return canvasWith((event) =>
      worker.postMessage({ ...copy(event), points: event.getCoalescedEvents().map(copy) }),
    );
  },
  async 'worker-canvas'(shared) {
    const element = await mountScene(`${IMPORT} export default (scene) => scene.expose({
      start: (shared) => scene.canvas.addEventListener('pointermove', createHandler(shared)),
    })`);
    element.call('start', [shared]);
    return element.shadowRoot.querySelector('canvas');
  },
  async workercanvas(shared) {
    const { Renderer } = await import('../../../node_modules/workercanvas/dist/index.esm.js');
    const canvas = canvasWith();
    const init = `(self, canvas) => {
      import('${handlerUrl}').then((module) =>
        canvas.addEventListener('pointermove', module.createHandler(self.shared)));
    }`;
    const worker = new Worker('/node_modules/workercanvas/dist/canvas.worker.js');
    Renderer({ canvas, context: '2d', worker, _id: 'peer', animating: false, shared, init });
    return canvas;
  },
  async comlink(shared) {
    const { wrap } = await import(comlinkUrl);
    const remote = wrap(
      startWorker(`${IMPORT} import { expose } from '${comlinkUrl}';
        let handle;
        expose({ start(shared) { handle = createHandler(shared); }, move: (e) => handle(e) });`),
    );
    remote.start(shared);
    return canvasWith((event) => remote.move(copy(event)));
  },
  'object copy'(shared) {
    const worker = plainWorker(shared, 'data');
    return canvasWith((event) => worker.postMessage(copy(event)));
  },
  'bare MessagePort'(shared) {
    const { port1, port2 } = new MessageChannel();
    const worker = startWorker(`${IMPORT} onmessage = ({ data, ports: [port] }) => {
      const handle = createHandler(data);
      port.onmessage = ({ data }) => handle({ clientX: data });
    }`);
    worker.postMessage(shared, [port2]);
    return canvasWith((event) => port1.postMessage(event.clientX));
  },
  'bare postMessage'(shared) {
    const worker = plainWorker(shared, '{ clientX: data }');
    return canvasWith((event) => worker.postMessage(event.clientX));
  },
};

/** How far a worker's clock is ahead of the page's. Time origins are too coarse to tell. */
async function readLead(shared) {
  await until(() => shared[CLOCK]);
  let lead = -Infinity;
  for (const end = performance.now() + 150; performance.now() < end;)
    lead = Math.max(lead, shared[CLOCK] - performance.now());
  return lead;
}

/** Starts them all, and gives `{ name, canvas, shared, lead }` for each. */
export async function startForwarders() {
  const forwarders = [];
  for (const [name, start] of Object.entries(starters)) {
    const shared = new Float64Array(new SharedArrayBuffer(32));
    const canvas = await start(shared);
    const lead = await readLead(shared);
    await until(() => {
      canvas.dispatchEvent(new PointerEvent('pointermove', { clientX: 1 }));
      return shared[SEEN];
    });
    forwarders.push({ name, canvas, shared, lead });
  }
  return forwarders;
}
