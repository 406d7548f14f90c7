// Serves pages that tests write, and runs them in the element or, for reference, in a frame.
import { expect } from '@open-wc/testing';
import { sendMouse } from '@web/test-runner-commands';
import { serve, until } from '../support/browser.js';
import { add, create } from '../support/scenes.js';

const SIZE = 'width: 400px; height: 300px; border: 0; display: block';

/** Gives a page `done(value)`, by which it hands a test its result wherever it runs. */
const PRELUDE = `<!doctype html><meta charset="utf-8"><script>
  var done = (result) => self.workerCanvas ? workerCanvas.setState({ result }) : (frameElement.result = result);
</script>`;

/** Serves `html` with `files` beside it, and returns its path. */
export async function pageUrl(html, files = {}) {
  const folder = crypto.randomUUID();
  for (const [name, body] of Object.entries(files)) await serve(body, { name, folder });
  return serve(PRELUDE + html, { name: 'index.html', folder });
}

/** An element of 400×300 that is loading `html`. */
export const addPage = async (html, { files, ...attributes } = {}) =>
  add(create({ src: await pageUrl(html, files), style: SIZE, ...attributes }));

export async function mountPage(html, options) {
  const element = await addPage(html, options);
  await element.ready;
  return element;
}

export const resultOf = (element) => until(() => element.state.result);

/** The document that the element shows. */
export const shown = (element) => element.shadowRoot.querySelector('iframe').contentDocument;

/** An ordinary frame is the reference. Returns the result, so that a test can show it is not empty. */
export async function expectAsInFrame(html, files) {
  const src = await pageUrl(html, files);
  const frame = add(Object.assign(document.createElement('iframe'), { src, style: SIZE }));
  const expected = structuredClone(await until(() => frame.result));
  frame.remove();
  const element = add(create({ src, style: SIZE }));
  await element.ready;
  expect(await resultOf(element)).to.eql(expected);
  return expected;
}

/** A script that hands over what `probe` gives, once the page has loaded. */
export const probing = (probe) =>
  `<script>addEventListener('load', async () => done(await (${probe})()))</script>`;

/** The point of the host page at which `selector` shows, as shares of its width and height. */
export async function pointAt(element, selector, across = 0.5, down = 0.5) {
  const target = await until(() => shown(element).querySelector(selector));
  const { x, y, width, height } = target.getBoundingClientRect();
  const outer = element.getBoundingClientRect();
  return [outer.x + x + width * across, outer.y + y + height * down].map(Math.round);
}

export const clickOn = async (...where) =>
  sendMouse({ type: 'click', position: await pointAt(...where) });
