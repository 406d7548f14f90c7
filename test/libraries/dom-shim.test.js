import { expect } from '@open-wc/testing';
import { sendKeys, sendMouse } from '@web/test-runner-commands';
import { serve, until } from '../support/browser.js';
import { BLUE, CLEAR, GREEN, mount, picture, RED } from '../support/scenes.js';
import { CORNERS, paintCorners } from './four-colours.js';
import { itWithWebGl } from './worker-webgl.js';

const shim = (scene, attributes) => mount(scene, { 'dom-shim': '', ...attributes });
const click = (...position) => sendMouse({ type: 'click', position });

/** What `probe` gives in a scene. */
async function inScene(probe, ...args) {
  const element = await shim(`export default (scene) => scene.expose({ probe: ${probe} })`);
  return element.call('probe', args);
}

/** The page is the reference. */
async function expectAsOnPage(probe, ...args) {
  expect(await inScene(probe, ...args)).to.eql(await probe(...args));
}

async function pictureAfterFrame(element) {
  await element.step();
  return picture(element);
}

/** A scene that can call `addLayer(colour, style)`, which gives a canvas of 100×100. */
const layered = (setup) => `
  function addLayer(colour, style, parent = document.body) {
    const layer = Object.assign(document.createElement('canvas'), { width: 100, height: 100, style });
    Object.assign(layer.getContext('2d'), { fillStyle: colour }).fillRect(0, 0, 100, 100);
    return parent.appendChild(layer);
  }
  export default ${setup}`;
/* global addLayer */

describe('dom-shim', () => {
  it('is absent unless asked for', async () => {
    const element = await mount((scene) => scene.setState({ found: typeof document }));
    expect(element.state.found).to.equal('undefined');
  });

  it("gives the window as an event's view, which is how D3 follows a drag", async () => {
    const element = await shim(({ canvas, setState }) =>
      canvas.addEventListener('mousedown', ({ view }) =>
        view.addEventListener('mouseup', () => setState({ same: view.document === document })),
      ),
    );
    await until(async () => (await click(20, 20), 'same' in element.state));
    expect(element.same).to.equal(true);
  });

  it('passes the usual checks for a page', () =>
    expectAsOnPage(() => {
      const canvas = document.createElement('canvas');
      return [
        [window, canvas, new Image()].map((value) => Object.prototype.toString.call(value)),
        [window === self, window instanceof Window, document.defaultView === window],
        [canvas instanceof HTMLCanvasElement, canvas instanceof OffscreenCanvas],
        [typeof importScripts, typeof WorkerGlobalScope, canvas.width, canvas.getContext('none')],
        document.querySelectorAll('script').length > 0,
      ];
    }));

  it('keeps a tree, text, attributes and styles as a page does', () =>
    expectAsOnPage(() => {
      const [root, a, b] = ['div', 'p', 'span'].map((tag) => document.createElement(tag));
      root.append(a, 'text');
      a.insertBefore(b, null).textContent = 'old';
      b.firstChild.nodeValue = 'new ';
      b.classList.add('x', 'y');
      b.dataset.maxSpeed = 3;
      a.setAttribute('style', 'margin-left: 2px; cursor: move');
      return [
        [root.textContent, root.childNodes.length, root.children.length, root.isConnected],
        [root.querySelector('p .x.y') === b, b.closest('div') === root, b.matches('p')],
        [b.getAttribute('data-max-speed'), a.style.marginLeft, a.style.top, a.style.cssText],
      ];
    }));

  it('loads, draws and fails images as a page does', async () => {
    const png = btoa(String.fromCharCode(...(await paintCorners(CORNERS))));
    await expectAsOnPage(async (src) => {
      const load = (src) =>
        new Promise((resolve) => {
          const image = new Image();
          image.onload = image.onerror = ({ type }) => resolve([type, image]);
          image.src = src;
        });
      const [[loaded, image], [failed]] = await Promise.all([src, 'data:,no'].map(load));
      const context = document
        .createElement('canvas')
        .getContext('2d', { willReadFrequently: true });
      context.drawImage(image, 0, 0);
      return [loaded, failed, image.naturalWidth, [...context.getImageData(40, 10, 1, 1).data]];
    }, `data:image/png;base64,${png}`);
  });

  it('ends the wait for a script or a video', async () => {
    const scripts = [await serve('self.ran = true'), await serve('throw new Error()')];
    const outcome = await inScene(async (sources) => {
      const load = (tag, src) =>
        new Promise((resolve) => {
          const element = Object.assign(document.createElement(tag), { src });
          element.onload = element.onerror = ({ type }) => resolve(type);
          document.head.append(element);
        });
      const loads = [...sources.map((src) => load('script', src)), load('video', 'film.webm')];
      const refusal = await document
        .createElement('audio')
        .play()
        .catch(({ name }) => name);
      return [...(await Promise.all(loads)), self.ran, refusal];
    }, scripts);
    expect(outcome).to.eql(['load', 'error', 'error', true, 'NotSupportedError']);
  });

  it('tells the window and observers of a resize, with every measure up to date', async () => {
    const element = await shim((scene) => {
      const { body } = document;
      new ResizeObserver(([{ contentRect }]) =>
        scene.setState({ observed: contentRect.width }),
      ).observe(body);
      window.onresize = () =>
        scene.setState({
          widths: [innerWidth, body.clientWidth, body.getBoundingClientRect().width],
        });
    });
    element.style.width = '420px';
    await until(() => element.state.widths);
    expect(element.state).to.eql({ observed: 420, widths: [420, 420, 420] });
  });

  it('resizes the buffer only until the scene does', async () => {
    const element = await shim((scene) => {
      scene.expose({
        setWidth: (width) => (scene.canvas.width = width),
        widths: () => [scene.size.width, scene.canvas.width],
      });
    });
    async function bufferAt(width) {
      element.style.width = `${width}px`;
      await until(async () => (await element.call('widths'))[0] === width);
      return (await element.call('widths'))[1];
    }
    expect([await bufferAt(320), await bufferAt(340)]).to.eql([320, 340]);
    await element.call('setWidth', [340]);
    expect(await bufferAt(360)).to.equal(340);
  });

  it('shows the canvases that a library adds, where their styles put them', async () => {
    const element = await shim(
      layered((scene) => {
        const top = addLayer('#00f', 'left: 50px; z-index: 1');
        addLayer('#f00', '');
        addLayer('#0f0', 'margin-left: 200px; width: 10%; height: 20px');
        addLayer('#fff', 'display: none');
        scene.expose({ remove: () => top.remove() });
      }),
    );
    const { at } = await pictureAfterFrame(element);
    expect([25, 75, 175, 215, 235].map((x) => at(x, 10))).to.eql([RED, BLUE, CLEAR, GREEN, CLEAR]);
    await element.call('remove');
    expect((await pictureAfterFrame(element)).at(75, 10)).to.eql(RED);
  });

  it('fits a canvas that has its parent’s device pixels to that parent', async () => {
    const element = await shim(
      layered((scene) => {
        const parent = document.body.appendChild(document.createElement('div'));
        parent.style = 'width: 50px; height: 50px';
        scene.setState({ width: addLayer('#f00', '', parent).clientWidth });
      }),
      { width: 600, height: 300, style: 'width: 300px; height: 150px' },
    );
    expect(element.state.width).to.equal(50);
  });

  itWithWebGl('keeps a WebGL layer’s picture, and clears its buffer once shown', async () => {
    const element = await shim((scene) => {
      const gl = document.body.appendChild(document.createElement('canvas')).getContext('webgl');
      gl.enable(gl.SCISSOR_TEST);
      gl.clearColor(1, 0, 0, 1);
      scene.expose({
        stripe(x) {
          gl.scissor(x, 0, 10, 150);
          gl.clear(gl.COLOR_BUFFER_BIT);
        },
      });
    });
    const stripes = async () => {
      const { at } = await pictureAfterFrame(element);
      return [at(5, 5), at(25, 5)];
    };
    await element.call('stripe', [0]);
    expect([await stripes(), await stripes()]).to.eql(Array(2).fill([RED, CLEAR]));
    await element.call('stripe', [20]);
    expect(await stripes()).to.eql([CLEAR, RED]);
  });

  it('sends input to what lies under the pointer, and up to the window', async () => {
    const element = await shim(
      layered((scene) => {
        const heard = [];
        const layer = addLayer('#f00', 'left: 100px; cursor: move');
        const [overlay, ornament] = [0, 1].map(() => document.createElement('div'));
        overlay.style = ornament.style = 'left: 150px; top: 0px; width: 50px; height: 50px';
        document.body.append(overlay, ornament);
        for (const [name, target] of Object.entries({ layer, overlay, document, window })) {
          target.addEventListener('click', ({ offsetX }) => heard.push(`${name} ${offsetX}`));
        }
        window.addEventListener('click', () => scene.setState({ heard: heard.splice(0).join() }));
        document.onkeydown = ({ key }) => scene.setState({ key });
      }),
    );
    await click(110, 20);
    await until(() => element.state.heard === 'layer 10,document 10,window 10');
    await click(170, 20);
    await until(() => element.state.heard === 'overlay 20,document 20,window 20');
    await sendKeys({ press: 'a' });
    await until(() => element.state.key === 'a');
    expect(element.shadowRoot.querySelector('canvas').style.cursor).to.equal('move');
  });

  it('gives a scene on the main thread the page’s canvas, with its size and input', async () => {
    const element = await shim(
      (scene) => {
        const { canvas } = scene;
        const context = Object.assign(canvas.getContext('2d'), { fillStyle: '#f00' });
        context.fillRect(0, 0, 10, 10);
        canvas.style.width = '300px';
        canvas.addEventListener('click', ({ canvasX, isTrusted }) =>
          scene.setState({ canvasX, isTrusted }),
        );
        canvas.addEventListener('keydown', ({ key }) => scene.setState({ key }));
        canvas.addEventListener('resize', () => scene.setState({ width: canvas.clientWidth }));
      },
      { thread: 'main', width: 600, height: 300, style: 'width: 300px; height: 150px' },
    );
    expect((await picture(element)).at(5, 5)).to.eql(RED);
    await click(40, 20);
    await sendKeys({ press: 'a' });
    element.style.width = '350px';
    await until(() => element.state.width && element.state.key);
    expect(element.state).to.eql({ canvasX: 80, isTrusted: true, key: 'a', width: 350 });
  });

  it('takes a scene’s nodes away with it, in a group', async () => {
    const scene = layered((scene) => {
      addLayer(scene.props.colour, '', scene.canvas.parentNode);
      scene.expose({ count: () => document.querySelectorAll('canvas').length });
    });
    const first = await shim(scene, { 'worker-group': 'a', 'data-colour': '#f00' });
    const second = await shim(scene, { 'worker-group': 'a', 'data-colour': '#00f' });
    expect((await pictureAfterFrame(first)).at(5, 5)).to.eql(RED);
    first.remove();
    await until(async () => (await second.call('count')) === 2);
    expect((await pictureAfterFrame(second)).at(5, 5)).to.eql(BLUE);
  });
});
