// Runs the manual's ways of printing and capturing a page, as they are written there.
import { expect } from '@open-wc/testing';
import { LIBRARY, readManual } from '../docs/snippets.js';
import { until } from '../support/browser.js';
import { decode, GREEN, sceneUrl } from '../support/scenes.js';

function green({ canvas }) {
  Object.assign(canvas.getContext('2d'), { fillStyle: 'lime' }).fillRect(0, 0, 9999, 9999);
}

/** A page with one element, a library, and the manual's function called `name`. */
async function openWith({ name, library, attributes = '' }) {
  const { js, open } = await readManual('/docs/element.md');
  const recipe = js.find((code) => code.includes(`function ${name}(`)) ?? '';
  const element = await open(`${LIBRARY}<script>${recipe}</script>
    ${library ? `<script src="/node_modules/${library}/dist/${library}.js"></script>` : ''}
    <main style="background: red"><worker-canvas src="${await sceneUrl(green)}" ${attributes}></worker-canvas></main>`);
  return { element, view: element.ownerDocument.defaultView };
}

const pixelOf = async (canvas) => (await decode(canvas)).at(290, 140);

describe('capturing the page', () => {
  it("with html2canvas takes the manual's route", async () => {
    const { element, view } = await openWith({ name: 'capture', library: 'html2canvas' });
    expect(await pixelOf(await view.capture(element.parentNode))).to.eql(GREEN);
    expect(element.style.background).to.equal('');
  });

  it('with html-to-image needs nothing', async () => {
    const { element, view } = await openWith({ library: 'html-to-image' });
    await element.ready;
    const capture = async () => pixelOf(await view.htmlToImage.toCanvas(element.parentNode));
    await until(async () => `${await capture()}` === `${GREEN}`);
  });

  it('by printing starts a lazy scene first', async () => {
    const attributes = 'loading="lazy" style="margin-top: 5000px"';
    const { element, view } = await openWith({ name: 'printWithPictures', attributes });
    const states = [element.readyState];
    // A real dialog would stop the browser.
    view.print = () => states.push(element.readyState);
    await view.printWithPictures();
    expect(states).to.eql(['idle', 'running']);
  });
});
