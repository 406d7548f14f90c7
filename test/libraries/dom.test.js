// The one DOM, as `dom-shim` and a page scene each have it. The browser's own is the reference.
import { expect } from '@open-wc/testing';
import { resetMouse, sendMouse } from '@web/test-runner-commands';
import { expectAsInFrame, mountPage, probing } from '../pages/pages.js';
import { nextEvent, until } from '../support/browser.js';
import { add, mount, picture, RED } from '../support/scenes.js';
import { itWithWebGl } from './worker-webgl.js';

const PROBES = {
  'parses, queries, copies and writes HTML'() {
    const root = document.createElement('div');
    root.innerHTML = `<ul><li data-n=1 class="a b">x &amp; &eacute;&nbsp;<li data-n=2><!--c--><br></ul>
      <table><tr><td>1</table><input type=checkbox checked><svg viewBox="0 0 1 1"><path d="M0"/></svg>`;
    const count = (selector) => root.querySelectorAll(selector).length;
    return [
      root.cloneNode(true).innerHTML,
      ['li:nth-child(2)', '[data-n="1"].b', 'li:not(.a)', ':checked', 'ul ~ *'].map(count),
      root.querySelector('path').namespaceURI,
    ];
  },

  'calls no method that a library has replaced'() {
    const [parent, child] = ['div', 'p'].map((tag) => document.createElement(tag));
    for (const name of ['append', 'remove', 'before', 'contains', 'replaceChildren'])
      parent[name] = child[name] = () => null.boom;
    parent.innerHTML = '<b></b>';
    parent.appendChild(child).textContent = 'a';
    parent.insertBefore(child, parent.firstChild).insertAdjacentHTML('beforebegin', '<i></i>');
    child.after('b', parent.lastChild);
    return parent.innerHTML;
  },

  'parses and writes XML'() {
    const parse = (text) => new DOMParser().parseFromString(text, 'application/xml');
    const map = parse('<map Width="2"><tile id="a"/><data><![CDATA[1<2]]></data></map>');
    return [
      map.documentElement.getAttribute('Width'),
      map.getElementsByTagName('data')[0].textContent,
      new XMLSerializer().serializeToString(map.querySelector('tile')),
      parse('<a><b></a>').querySelector('parsererror') !== null,
    ];
  },

  async 'reports mutations'() {
    const root = document.createElement('div');
    const records = new Promise((resolve) =>
      new MutationObserver(resolve).observe(root, {
        subtree: true,
        childList: true,
        attributes: true,
      }),
    );
    root.appendChild(document.createElement('p')).id = 'a';
    return (await records).map((one) => [one.type, one.attributeName, one.addedNodes.length]);
  },

  async 'reports what is in view'() {
    const element = document.body.appendChild(document.createElement('div'));
    element.style = 'width: 10px; height: 10px';
    const [entry] = await new Promise((resolve) =>
      new IntersectionObserver(resolve).observe(element),
    );
    element.remove();
    return [entry.isIntersecting, entry.boundingClientRect.width];
  },

  'takes an event down the tree and up again'() {
    const parent = document.createElement('div');
    const child = parent.appendChild(document.createElement('button'));
    const heard = [];
    const note = ({ eventPhase, currentTarget }) => heard.push([eventPhase, currentTarget.tagName]);
    parent.addEventListener('click', note, true);
    parent.onclick = child.onclick = note;
    child.click();
    return heard;
  },

  async 'draws an SVG image, and its own toDataURL()'() {
    async function draw(src) {
      const image = Object.assign(new Image(), { src });
      await image.decode();
      const context = document
        .createElement('canvas')
        .getContext('2d', { willReadFrequently: true });
      context.drawImage(image, 0, 0);
      return [context.canvas, image.width, [...context.getImageData(5, 5, 1, 1).data]];
    }
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><rect width="9" height="9" fill="red"/></svg>`;
    const [canvas, ...first] = await draw(`data:image/svg+xml,${encodeURIComponent(svg)}`);
    const [, ...second] = await draw(canvas.toDataURL());
    return [first, second];
  },

  "resolves a link's URL"() {
    const link = Object.assign(document.createElement('a'), { href: '/fonts/a.woff?b' });
    return [link.href, link.pathname, link.search];
  },

  'parses a CSS transform, and markup through a range'() {
    const { a, b, e, f } = new DOMMatrix('translate(10px, 5px) rotate(0.25turn) scale(2)');
    const range = document.createRange();
    range.selectNodeContents(document.body);
    return [
      [a, b, e, f].map(Math.round).join(),
      range.createContextualFragment('<b>a</b>').textContent,
    ];
  },

  'has the classes that libraries ask about'() {
    const names = `ShadowRoot HTMLSelectElement SVGElement DocumentFragment NodeList Text Option
      FocusEvent DragEvent getSelection CSS visualViewport Range customElements`;
    return names.split(/\s+/).filter((name) => !(name in window));
  },
};

const THEME_READER = `
  const dark = matchMedia('(prefers-color-scheme: dark)');
  dark.onchange = ({ matches }) => scene.setState({ changedTo: matches });
  scene.expose({
    theme: () => [dark.matches, getComputedStyle(document.body).getPropertyValue('--brand')],
    pads: () => navigator.getGamepads().map((pad) => pad?.axes[0]),
  });
  addEventListener('gamepadconnected', ({ gamepad }) => scene.setState({ pad: gamepad.id }));`;

const shim = (scene, attributes) => mount(scene, { 'dom-shim': '', ...attributes });

const READERS = {
  'dom-shim': () => shim(`export default (scene) => { ${THEME_READER} }`),
  'a page scene': () => mountPage(`<script>const scene = workerCanvas; ${THEME_READER}</script>`),
};

describe("the worker's DOM", () => {
  for (const [title, probe] of Object.entries(PROBES)) {
    const source = `Object.values({ ${probe} })[0]`;
    it(title, async () => {
      const expected = await expectAsInFrame(probing(source));
      const element = await shim(`export default (scene) => scene.expose({ probe: ${source} })`);
      expect(await element.call('probe')).to.eql(expected);
    });
  }

  for (const [name, start] of Object.entries(READERS)) {
    it(`follows the page's colour scheme and variables, in ${name}`, async () => {
      const sheet = add('<style>:root { --brand: teal }</style>');
      const element = await start();
      expect(await element.call('theme')).to.eql([false, 'teal']);
      sheet.textContent = ':root { --brand: navy; color-scheme: dark }';
      await until(() => element.state.changedTo);
      expect(await element.call('theme')).to.eql([true, 'navy']);
    });

    // No driver can plug in a gamepad, so the page's own list of them is stood in for.
    it(`has gamepads, in ${name}`, async () => {
      const pad = { index: 1, id: 'Pad', connected: true, axes: [0.5], buttons: [] };
      navigator.getGamepads = () => [null, pad];
      try {
        const element = await start();
        await until(() => element.state.pad === 'Pad');
        expect((await element.call('pads'))[1]).to.equal(0.5);
      } finally {
        delete navigator.getGamepads;
      }
    });
  }

  it('decodes no SVG for a sandboxed scene, and says why', async () => {
    const element = await shim(
      ({ setState }) => {
        const src = 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg"/>';
        Object.assign(new Image(), { src, onerror: ({ message }) => setState({ message }) });
      },
      { sandbox: '' },
    );
    expect(await until(() => element.state.message)).to.contain('sandboxed scene cannot have SVG');
  });

  itWithWebGl('lets troika draw text from a root-relative font, under dom-shim', async () => {
    const element = await shim(`
      import * as THREE from '/node_modules/three/build/three.module.js';
      import { configureTextBuilder, Text } from '/node_modules/troika-three-text/dist/troika-three-text.esm.js';
      export default async ({ canvas, onFrame }) => {
        configureTextBuilder({ unicodeFontsURL: origin });
        const font = '/node_modules/@fontsource/lobster/files/lobster-latin-400-normal.woff';
        const text = Object.assign(new Text(), { text: 'H', font, fontSize: 2, color: 'red' });
        text.position.set(-0.7, 1.2, -1);
        await new Promise((resolve) => text.sync(resolve));
        const renderer = new THREE.WebGLRenderer({ canvas });
        onFrame(() => renderer.render(text, new THREE.OrthographicCamera()));
      }`);
    const { at } = await picture(element);
    const row = Array.from({ length: 300 }, (_, x) => `${at(x, 75)}`);
    expect(row).to.include(`${RED}`);
  });

  for (const ratio of [1, 2]) {
    it(`lets OpenLayers draw and pan under dom-shim, at pixel ratio ${ratio}`, async () => {
      const element = await shim(
        `const text = await (await fetch('/node_modules/ol/dist/ol.js')).text();
        const blob = new Blob([text, '\\nexport default ol'], { type: 'text/javascript' });
        const { default: ol } = await import(URL.createObjectURL(blob));
        export default ({ canvas }) => {
          const features = [new ol.Feature(new ol.geom.Circle([0, 0], 20))];
          const source = new ol.source.Vector({ features });
          new ol.Map({
            target: canvas.parentNode,
            view: new ol.View({ center: [0, 0], resolution: 1 }),
            layers: [new ol.layer.Vector({ source, style: { 'fill-color': '#f00' } })],
            interactions: [new ol.interaction.DragPan()],
          });
        }`,
        { width: 300 * ratio, height: 150 * ratio, style: 'width: 300px; height: 150px' },
      );
      const isRed = async (x) =>
        `${(await picture(element)).at(x * ratio, 75 * ratio)}` === `${RED}`;
      await element.step();
      await until(() => isRed(150));
      await sendMouse({ type: 'move', position: [100, 75] });
      await sendMouse({ type: 'down' });
      for (const x of [110, 120, 150, 180]) {
        // The map listens for moves only once it has heard the press.
        await element.step();
        const moved = nextEvent(element, 'pointermove');
        await sendMouse({ type: 'move', position: [x, 75] });
        await moved;
      }
      await until(async () => (await isRed(205)) && !(await isRed(150)));
      await sendMouse({ type: 'up' });
      await resetMouse();
    });
  }
});
