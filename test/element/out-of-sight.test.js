import { expect } from '@open-wc/testing';
import { devtools, itWithDevtools, rejection, serve, until } from '../support/browser.js';
import {
  add,
  BLUE,
  create,
  mount,
  nextError,
  pageFrames,
  picture,
  RED,
  sceneUrl,
} from '../support/scenes.js';

const BELOW_THE_FOLD = { style: 'margin-top: 5000px' };

function coloured(scene) {
  const context = scene.canvas.getContext('2d');
  const deltas = [];
  scene.onFrame(({ delta }) => {
    deltas.push(delta);
    context.fillStyle = scene.entities[0]?.props.colour ?? scene.props.colour;
    context.fillRect(0, 0, 300, 150);
    scene.setState({ drawn: context.fillStyle });
  });
  scene.expose({ deltas: () => deltas });
}

/** Works as pdf.js does: a piece in each frame. */
function piecemeal(scene) {
  async function render(name) {
    for (let piece = 0; piece < 5; piece++) await new Promise(requestAnimationFrame);
    scene.setState({ done: name });
  }
  render('load');
  scene.addEventListener('propschange', () => render('change'));
  scene.onmessage = () => render('message');
  scene.expose({ start: () => void render('call') });
}

async function chart(scene) {
  const { Chart } = await import(`${origin}/node_modules/chart.js/dist/chart.umd.js`).then(
    () => self,
  );
  new Chart(scene.canvas, {
    type: 'bar',
    data: { labels: ['a'], datasets: [{ data: [19], backgroundColor: '#f00' }] },
    options: {
      maintainAspectRatio: false,
      animation: { onComplete: () => scene.setState({ settled: true }) },
    },
  });
}

describe('a scene that is stopped', () => {
  for (const [name, attributes] of Object.entries({
    paused: { paused: '' },
    'off screen': BELOW_THE_FOLD,
    'paused on the main thread': { paused: '', thread: 'main' },
  })) {
    it(`draws one frame for each change, ${name}`, async () => {
      const element = await mount(coloured, { 'data-colour': 'red', ...attributes });
      element.dataset.colour = 'blue';
      expect((await picture(element)).at(5, 5)).to.eql(BLUE);
      element.innerHTML = '<worker-entity colour="lime"></worker-entity>';
      await until(() => element.drawn === '#00ff00');
      expect(await element.call('deltas')).to.eql([0, 0, 0]);
    });
  }

  it('shows a change that came just before the pause', async () => {
    const element = await mount(coloured, { 'data-colour': 'red', 'max-fps': '0.01' });
    await pageFrames();
    element.dataset.colour = 'blue';
    await element.call('deltas');
    element.paused = true;
    await until(() => element.drawn === '#0000ff');
  });
});

describe('off screen', () => {
  it('offscreen="run" keeps frames going, until it is taken away or the scene is paused', async () => {
    const element = await mount(coloured, { offscreen: 'run', ...BELOW_THE_FOLD });
    const count = async () => (await element.call('deltas')).length;
    for (const [property, off, on] of [
      ['offscreen', 'pause', 'run'],
      ['paused', true, false],
    ]) {
      const started = await count();
      await until(async () => (await count()) > started + 3);
      element[property] = off;
      const stopped = await count();
      await pageFrames(8);
      expect(await count()).to.equal(stopped);
      element[property] = on;
    }
    element.offscreen = 'go';
    expect((await nextError()).message).to.include('pause, run');
    expect(element.offscreen).to.equal('pause');
  });

  it('work that needs frames ends, after a load, a change, a call and a message', async () => {
    const element = await mount(piecemeal, BELOW_THE_FOLD);
    await until(() => element.done === 'load');
    element.dataset.page = 2;
    await until(() => element.done === 'change');
    await element.call('start');
    await until(() => element.done === 'call');
    element.postMessage(0);
    await until(() => element.done === 'message');
  });

  it('Chart.js finishes its animation', async () => {
    const element = await mount(chart, { 'dom-shim': '', ...BELOW_THE_FOLD });
    await until(() => element.settled);
    expect((await picture(element)).at(160, 60)).to.eql(RED);
  });

  it('an endless loop stops, while a call goes on for as long as it needs', async () => {
    const loops = (scene) => {
      let askedAt;
      (function loop() {
        askedAt = performance.now();
        requestAnimationFrame(loop);
      })();
      setInterval(() => scene.setState({ stopped: performance.now() - askedAt > 700 }), 50);
      scene.expose({
        async work(milliseconds) {
          const end = performance.now() + milliseconds;
          while (performance.now() < end) await new Promise(requestAnimationFrame);
          return 'done';
        },
      });
    };
    const [endless, working] = await Promise.all([1, 2].map(() => mount(loops, BELOW_THE_FOLD)));
    expect(await working.call('work', [3500])).to.equal('done');
    await until(() => endless.stopped);
  });

  it('a capture brings an animation that was cut short up to date', async () => {
    const element = await mount((scene) => {
      const context = scene.canvas.getContext('2d');
      context.fillStyle = 'red';
      scene.addEventListener('pause', () => {
        context.fillStyle = 'blue';
        scene.setState({ stopped: true });
      });
      (function loop() {
        context.fillRect(0, 0, 9, 9);
        requestAnimationFrame(loop);
      })();
    });
    await pageFrames(3);
    element.hidden = true;
    await until(() => element.stopped);
    expect((await picture(element)).at(5, 5)).to.eql(BLUE);
  });

  it('a paused scene gets no frames for its library', async () => {
    const element = await mount(piecemeal, { paused: '', ...BELOW_THE_FOLD });
    await pageFrames(15);
    expect(element.state).to.eql({});
  });
});

describe('in place of a picture', () => {
  const SQUARE = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';
  const shown = (element) =>
    [...element.shadowRoot.querySelectorAll('[part="poster"], [part="alt"]')]
      .filter((part) => part.getClientRects().length > 0)
      .map((part) => part.textContent || part.localName);

  it('a failed element shows its error slot, or else its poster, or else its alt', async () => {
    const src = await sceneUrl(() => null.boom);
    const element = add(create({ src, alt: 'Sales <b>by</b> month' }));
    await element.updateComplete;
    expect(shown(element)).to.eql([]);
    await Promise.all([rejection(element.ready), nextError()]);
    expect(shown(element)).to.eql(['Sales <b>by</b> month']);
    element.poster = await serve(SQUARE, { name: 'poster.svg' });
    await until(() => `${shown(element)}` === 'img');
    element.poster = '';
    await until(() => `${shown(element)}` === element.alt);
    for (const slot of ['error', 'poster']) {
      element.innerHTML = `<p slot="${slot}">Sorry</p>`;
      await until(() => shown(element).length === 0);
    }
  });

  itWithDevtools('print shows the alt of a lazy element, until it has drawn', async () => {
    const src = await sceneUrl(coloured);
    const element = add(create({ src, loading: 'lazy', alt: 'Sales', ...BELOW_THE_FOLD }));
    await element.updateComplete;
    expect(shown(element)).to.eql([]);
    await devtools('Emulation.setEmulatedMedia', { media: 'print' });
    try {
      expect(shown(element)).to.eql(['Sales']);
      await element.step();
      expect(shown(element)).to.eql([]);
    } finally {
      await devtools('Emulation.setEmulatedMedia', { media: '' });
    }
  });
});
