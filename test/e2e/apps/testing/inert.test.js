// Runs under Vitest and under Jest, whose jsdom also lacks `MessageChannel` and `structuredClone`.
/* global expect */
import { WorkerCanvasElement } from 'worker-canvas-element';

const { error: logError } = console;
let logged;

beforeEach(() => {
  logged = [];
  console.error = (...args) => logged.push(args);
});

afterEach(async () => {
  const elements = [...document.querySelectorAll('worker-canvas')];
  document.body.replaceChildren();
  await Promise.all(elements.map((element) => element.updateComplete));
  console.error = logError;
  expect(logged).toEqual([]);
});

async function mount(attributes = '') {
  document.body.innerHTML = `
    <worker-canvas src="scene.js" ${attributes}>
      <worker-entity type="ball"></worker-entity>
      <output data-scene-state="clicks">0</output>
    </worker-canvas>`;
  const element = document.querySelector('worker-canvas');
  await element.updateComplete;
  return element;
}

test.each(['', 'loading="lazy"', 'thread="main"', 'sandbox dom-shim width="10" poster="a.png"'])(
  'stays idle with [%s]',
  async (attributes) => {
    const element = await mount(attributes);
    expect(element).toBeInstanceOf(WorkerCanvasElement);
    const { readyState, activeThread, error, state } = element;
    expect([readyState, activeThread, error, state]).toEqual(['idle', null, null, {}]);
    expect(element.querySelector('output').textContent).toBe('0');
  },
);

test('keeps attributes and properties in step', async () => {
  const element = await mount(`max-fps="30" props='{ "size": 1 }'`);
  expect([element.maxFps, element.props]).toEqual([30, { size: 1 }]);
  const props = { items: new Map([[1, [2]]]), when: new Date(0), bytes: new Uint8Array(1) };
  Object.assign(element, { paused: true, src: 'other.js', props });
  await element.updateComplete;
  expect(element.hasAttribute('paused')).toBe(true);
  expect(element.getAttribute('src')).toBe('other.js');
  expect(element.props).toBe(props);
});

test('rejects with unsupported whatever needs a scene', async () => {
  const element = await mount();
  const { ready } = element;
  const outcomes = await Promise.allSettled([
    ready,
    element.call('add', [1, 2]),
    element.step(),
    element.toBlob(),
    element.reload(),
  ]);
  expect(outcomes.map(({ reason }) => reason.code)).toEqual(Array(5).fill('unsupported'));
});

test('takes messages, targets, a worker and moves, and starts nothing', async () => {
  const element = await mount();
  let workers = 0;
  element.createWorker = () => workers++;
  element.postMessage('hello');
  element.postMessage(new ArrayBuffer(1), [new ArrayBuffer(1)]);
  element.addEventTarget(window, 'page');
  element.removeEventTarget('page');
  element.remove();
  await element.updateComplete;
  document.body.append(element, element.cloneNode(true), new WorkerCanvasElement());
  await element.updateComplete;
  expect([workers, element.readyState]).toEqual([0, 'idle']);
});

test('reports bad props and attributes', async () => {
  const element = await mount();
  const codes = [];
  element.addEventListener('error', (event) => {
    event.preventDefault();
    codes.push(event.error.code);
  });
  element.props = '{ "size": ';
  element.setAttribute('max-fps', 'fast');
  await element.updateComplete;
  expect(codes).toEqual(['bad-attribute', 'bad-attribute']);
});

test("stays idle beside the mocks that an app's other tests need", async () => {
  const mocks = ['Worker', 'OffscreenCanvas', 'ResizeObserver', 'IntersectionObserver'];
  for (const name of mocks) globalThis[name] = class {};
  HTMLCanvasElement.prototype.transferControlToOffscreen = () => ({});
  expect((await mount()).readyState).toBe('idle');
});
