// What libraries that rewrite a page do to an element.
import { expect } from '@open-wc/testing';
import { Idiomorph } from 'idiomorph';
import morphdom from 'morphdom';
import { nextEvent, serve, until } from '../support/browser.js';
import { add, create, mount, record, sceneUrl } from '../support/scenes.js';

function scored(scene) {
  const show = () => scene.setState({ level: scene.props.level });
  scene.setState({ score: 7, run: Math.random() });
  scene.addEventListener('propschange', show);
  scene.expose({ ping: () => 'pong' });
  show();
}

const tag = (src, level, attributes = '') =>
  `<worker-canvas id="game" src="${src}" data-level="${level}" ${attributes}><output data-scene-state="score">0</output></worker-canvas>`;

async function expectKept(element, run, level) {
  await until(() => element.level === level && element.textContent === '7');
  expect([await element.call('ping'), element.run]).to.eql(['pong', run]);
  expect([element.isConnected, element.offsetHeight]).to.eql([true, 150]);
}

/** Serves `pages` side by side, each with `library`, and opens the first in a frame. */
async function openSite(library, pages) {
  const folder = crypto.randomUUID();
  const head = `<!doctype html><head>${library}<script type="module" src="/dist/cdn/worker-canvas.js"></script></head>`;
  const write = (name, body) => serve(`${head}<body>${body}`, { folder, name });
  const [src] = await Promise.all(Object.entries(pages).map((page) => write(...page)));
  const frame = add(
    Object.assign(document.createElement('iframe'), { src, width: 600, height: 400 }),
  );
  await nextEvent(frame, 'load');
  const element = frame.contentDocument.querySelector('worker-canvas');
  await element.ready;
  return { view: frame.contentWindow, element, write };
}

describe('morphing', () => {
  it('cannot leave a text that differs from the state', async () => {
    const element = await mount(scored, { html: '<output data-scene-state="score">0</output>' });
    element.firstChild.firstChild.data = '0';
    await until(() => element.textContent === '7');
  });

  it('keeps a scene that is put back later in the same task', async () => {
    const element = await mount(scored);
    const { run } = element;
    element.remove();
    for (let turn = 0; turn < 20; turn++) await null;
    add(element);
    await new Promise((resolve) => setTimeout(resolve));
    expect([await element.call('ping'), element.run]).to.eql(['pong', run]);
  });

  for (const [name, morph] of Object.entries({ morphdom, Idiomorph: Idiomorph.morph })) {
    it(`by ${name} keeps the scene and its texts, and brings the new attributes`, async () => {
      const src = await sceneUrl(scored);
      const page = add(`<main>${tag(src, 1)}</main>`);
      const element = page.firstChild;
      await element.ready;
      const { run } = element;
      morph(page, `<main><h1>Level 2</h1><section>${tag(src, 2)}</section></main>`);
      await expectKept(element, run, '2');
    });

    it(`by ${name} replaces an inline scene only if its code differs`, async () => {
      const inline = (level) =>
        `<script type="worker-canvas">export default (scene) => scene.setState({ level: ${level} })</script>`;
      const element = add(create({ html: inline(1) }));
      const loads = record(element, 'load');
      await element.ready;
      morph(element, `<worker-canvas>${inline(1)}<p>Hello</p></worker-canvas>`);
      await element.step();
      morph(element, `<worker-canvas>${inline(2)}</worker-canvas>`);
      await until(() => element.level === 2 && element.readyState === 'running');
      expect(loads.length).to.equal(2);
    });
  }
});

describe('Turbo', () => {
  const TURBO = '<script src="/node_modules/@hotwired/turbo/dist/turbo.es2017-umd.js"></script>';

  it('carries a permanent scene to the next page and back, and ends it on a page without it', async () => {
    const permanent = tag(await sceneUrl(scored), 1, 'data-turbo-permanent');
    const { view, element } = await openSite(TURBO, {
      'one.html': `<h1>one</h1>${permanent}`,
      'two.html': `<h1>two</h1>${permanent}`,
      'three.html': '<h1>three</h1>',
    });
    const { run } = element;
    for (const name of ['two', 'one']) {
      const loaded = nextEvent(view, 'turbo:load');
      view.Turbo.visit(`${name}.html`);
      await loaded;
      expect(view.document.querySelector('h1').textContent).to.equal(name);
      await expectKept(element, run, '1');
    }
    view.Turbo.visit('three.html');
    await until(() => element.readyState === 'idle');
  });

  it('keeps a scene through a refresh that morphs', async () => {
    const src = await sceneUrl(scored);
    const { view, element, write } = await openSite(
      `${TURBO}<meta name="turbo-refresh-method" content="morph">`,
      { 'one.html': tag(src, 1) },
    );
    const { run } = element;
    await write('one.html', tag(src, 2));
    view.Turbo.visit(view.location.href, { action: 'replace' });
    await expectKept(element, run, '2');
  });
});

describe('htmx', () => {
  it('keeps a scene with hx-preserve, and starts one that is swapped in', async () => {
    const src = await sceneUrl(scored);
    const [preserved, plain] = await Promise.all(
      [`<h1>two</h1>${tag(src, 1, 'hx-preserve="true"')}`, tag(src, 3)].map((html) =>
        serve(html, { name: 'part.html' }),
      ),
    );
    const { view, element } = await openSite(
      '<script src="/node_modules/htmx.org/dist/htmx.js"></script>',
      {
        'one.html': `<main>${tag(src, 1, 'hx-preserve="true"')}</main>
          <button id="keep" hx-get="${preserved}" hx-target="main"></button>
          <button id="swap" hx-get="${plain}" hx-target="main"></button>`,
      },
    );
    const find = (selector) => view.document.querySelector(selector);
    const { run } = element;
    find('#keep').click();
    await until(() => find('h1'));
    await expectKept(element, run, '1');
    find('#swap').click();
    await until(() => find('worker-canvas').level === '3' && element.readyState === 'idle');
  });
});

describe('a subclass', () => {
  it('gets the internals, and keeps the states', async () => {
    class Signature extends customElements.get('worker-canvas') {
      static formAssociated = true;
      internals = this.attachInternals();
    }
    Signature.define('signature-pad');
    const form = add(`<form><signature-pad name="signed" src="${await sceneUrl(scored)}"></form>`);
    const element = form.firstChild;
    await element.ready;
    element.internals.setFormValue('yes');
    expect([new FormData(form).get('signed'), element.matches(':state(running)')]).to.eql([
      'yes',
      true,
    ]);
  });
});
