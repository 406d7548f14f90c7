// Mounts real elements with scenes that tests write as functions. Importing this also makes a test
// fail on an error or a console message that it did not ask for.
import { expect } from '@open-wc/testing';
import '../../dist/index.js';
import { devtools, serve, until } from './browser.js';

const added = new Set();
let errors = [];
let logged = [];

for (const level of ['warn', 'error']) console[level] = (...parts) => logged.push(parts.join(' '));
document.body.style.margin = '0';

afterEach(async function () {
  for (const node of added) node.remove();
  added.clear();
  scrollTo(0, 0);
  await Promise.resolve();
  const stray = [...errors.map(String), ...logged];
  [errors, logged] = [[], []];
  // A hook that fails ends the whole file, so a test that has already failed is left at that.
  if (this.currentTest.state === 'failed') return;
  expect(stray, `the test did not take: ${stray.join('; ')}`).to.eql([]);
});

/** Takes the errors that elements have fired so far. */
export const takeErrors = () => errors.splice(0);
/** Waits for the next error that an element fires, and takes it. */
export const nextError = (timeout) => until(() => errors.shift(), timeout);
/** Takes the page's console warnings and errors. */
export const takeLogged = () => logged.splice(0);

/** Serves a set-up function as a module, or a string as it is. The function sees none of the test's variables. */
export const sceneUrl = (scene, options) =>
  serve(typeof scene === 'string' ? scene : `export default ${scene}`, options);

/** Adds a node, or the first element of some markup, to the page until the test ends. */
export function add(node, parent = document.body) {
  if (typeof node === 'string') {
    const holder = document.createElement('div');
    holder.innerHTML = node;
    node = holder.firstElementChild;
  }
  for (const element of [node, ...node.querySelectorAll('worker-canvas')]) watch(element);
  added.add(node);
  return parent.appendChild(node);
}

function keepError(event) {
  event.preventDefault();
  errors.push(event.error);
}

function watch(element) {
  if (element.localName === 'worker-canvas') element.addEventListener('error', keepError);
  return element;
}

/** An element that is not on the page yet. `html` is its children. */
export function create({ html = '', ...attributes } = {}) {
  const element = watch(document.createElement('worker-canvas'));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.innerHTML = html;
  return element;
}

/** An element on the page, with `scene` running in it. */
export async function mount(scene, { parent, ...attributes } = {}) {
  const element = add(create({ src: await sceneUrl(scene), ...attributes }), parent);
  await element.ready;
  return element;
}

/** The events of `types` that `target` fires from now on. */
export function record(target, ...types) {
  const events = [];
  for (const type of types) target.addEventListener(type, (event) => events.push(event));
  return events;
}

/** Lets the page draw `count` frames. */
export async function pageFrames(count = 2) {
  while (count--) await new Promise(requestAnimationFrame);
}

/** `{ width, height, at(x, y) }` for an encoded image, where `at` gives `[r, g, b, a]`. */
export async function decode(blob) {
  const bitmap = await createImageBitmap(blob);
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  context.drawImage(bitmap, 0, 0);
  return { width, height, at: (x, y) => [...context.getImageData(x, y, 1, 1).data] };
}

/** The scene's buffer. */
export const picture = async (element) => decode(await element.toBlob());

/** What the screen shows of the page. Needs `hasDevtools`. */
export async function screenshot() {
  const { data } = await devtools('Page.captureScreenshot', {});
  return decode(await (await fetch(`data:image/png;base64,${data}`)).blob());
}

export const RED = [255, 0, 0, 255];
export const GREEN = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];
export const CLEAR = [0, 0, 0, 0];
