// Runs the manual's examples with all that one of the oldest supported browsers lacks taken away.
import { expect } from '@open-wc/testing';
import { executeServerCommand, sendMouse } from '@web/test-runner-commands';
import { LIBRARY, readManual } from '../docs/snippets.js';
import { rejection, serve, until } from '../support/browser.js';
import { CLEAR, picture } from '../support/scenes.js';

const BLACK = [0, 0, 0, 255];

/** Runs on the page, and then first in each worker that the page starts. */
function removeNewer({ globals, members, properties }, ownUrl) {
  for (const [name, member] of members) {
    const owner = globalThis[name];
    for (const holder of [owner, owner?.prototype]) {
      if (Object(holder) === holder) Reflect.deleteProperty(holder, member);
    }
    if (/^(Window|(Dedicated)?WorkerGlobalScope)$/.test(name))
      Reflect.deleteProperty(globalThis, member);
  }
  for (const name of globals) Reflect.deleteProperty(globalThis, name);
  if (!globalThis.document) return;

  const newerCss = new RegExp(`(?<![\\w-])(${properties.join('|')})(?=\\s*:)|state(?=\\()`, 'g');
  const unknown = (css) => css.replace(newerCss, 'unknown-$&');
  const { replaceSync } = CSSStyleSheet.prototype;
  const { supports } = CSS;
  CSSStyleSheet.prototype.replaceSync = function (css) {
    replaceSync.call(this, unknown(css));
  };
  CSS.supports = (...parts) => supports(unknown(parts.join(':')));

  const { revokeObjectURL } = URL;
  URL.revokeObjectURL = (url) => addEventListener('pagehide', () => revokeObjectURL(url));
  globalThis.Worker = class extends Worker {
    constructor(url, options) {
      const code = `import ${JSON.stringify(ownUrl)}; import ${JSON.stringify(`${url}`)};`;
      const type = 'text/javascript';
      const wrapper = `${url}`.startsWith('data:')
        ? `data:${type},${encodeURIComponent(code)}`
        : URL.createObjectURL(new Blob([code], { type }));
      super(wrapper, options);
    }
  };
}

const tooNew = JSON.stringify(await executeServerCommand('too-new'));
const remover = await serve(`(${removeNewer})(${tooNew}, import.meta.url)`);
const OLD = `<script type="module" src="${remover}"></script>`;

function survivors() {
  const context = new OffscreenCanvas(1, 1).getContext('2d');
  const apis = [URL.canParse, AbortSignal.any, Promise.withResolvers, context.reset];
  return apis.filter(Boolean).map(({ name }) => name);
}

describe('the oldest browsers', () => {
  for (const attributes of ['', 'sandbox', 'thread="main"', 'dom-shim']) {
    it(`run the README's example ${attributes}`, async () => {
      const { html, open } = await readManual('/README.md');
      const markup = html[0]
        .replace('node_modules/worker-canvas-element', '')
        .replace('<worker-canvas ', `$&${attributes} `);
      const element = await open(OLD + markup, { importMap: true });
      expect([element.offsetWidth, element.offsetHeight]).to.eql([300, 150]);
      expect((await picture(element)).at(150, 75)).to.eql(BLACK);
      expect(element.activeThread).to.equal(attributes.includes('main') ? 'main' : 'worker');

      await sendMouse({ type: 'move', position: [5, element.offsetTop + 5] });
      await sendMouse({ type: 'click', position: [60, element.offsetTop + 100] });
      await until(() => element.textContent.includes('Clicks: 1'));
      await element.step();
      const { at } = await picture(element);
      expect([at(60, 100), at(150, 75)]).to.eql([BLACK, CLEAR]);
    });
  }

  it('start a lazy scene with a call that can be aborted, and lack what they should', async () => {
    const { open, write } = await readManual('/README.md');
    await write('ask.js', `export default (scene) => scene.expose({ survivors: ${survivors} })`);
    const element = await open(`${OLD}${LIBRARY}
      <worker-canvas src="ask.js" loading="lazy" style="margin-top: 9000px"></worker-canvas>`);
    const controller = new AbortController();
    const aborted = element.call('survivors', [], { signal: controller.signal });
    controller.abort('no longer');
    expect(await rejection(aborted)).to.equal('no longer');
    expect(await element.call('survivors')).to.have.length(0);
    expect(element.ownerDocument.defaultView.URL.canParse).to.equal(undefined);
  });

  it('run a scene under an import map, and its import() with options', async () => {
    const { open, write } = await readManual('/README.md');
    const data = await write('data.json', '{ "level": 3 }');
    await write(
      'json.js',
      `export default async (scene) =>
      scene.setState((await import('data', { with: { type: 'json' } })).default)`,
    );
    const map = `<script type="importmap">{ "imports": { "data": "${data}" } }</script>`;
    const element = await open(
      `${map}${OLD}${LIBRARY}<worker-canvas src="json.js"></worker-canvas>`,
    );
    await element.ready;
    expect(element.level).to.equal(3);
  });

  it('size the element by its attributes, and let the page overrule them', async () => {
    const { open } = await readManual('/README.md');
    const { ownerDocument } = await open(`${OLD}${LIBRARY}
      <worker-canvas><div style="height: 900px"></div></worker-canvas>
      <worker-canvas width="200" height="50"></worker-canvas>
      <worker-canvas height="40"></worker-canvas>
      <worker-canvas style="height: 70px"></worker-canvas>
      <worker-canvas style="width: 400px; aspect-ratio: 4"></worker-canvas>`);
    const elements = [...ownerDocument.querySelectorAll('worker-canvas')];
    const boxes = elements.map((element) => `${element.offsetWidth}x${element.offsetHeight}`);
    expect(boxes).to.eql(['300x150', '200x50', '300x40', '300x70', '400x100']);
    expect(getComputedStyle(elements[0]).containIntrinsicHeight).to.equal('none');
  });
});
