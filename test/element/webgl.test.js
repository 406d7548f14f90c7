// Browsers keep few WebGL contexts, and only so large a buffer.
import { expect } from '@open-wc/testing';
import {
  hasDevtools,
  isFirefox,
  isWebKit,
  itWith,
  itWithDevtools,
  nextEvent,
  rejection,
  until,
} from '../support/browser.js';
import { watchResources } from '../support/resources.js';
import {
  add,
  BLUE,
  create,
  GREEN,
  mount,
  nextError,
  pageFrames,
  picture,
  record,
  sceneUrl,
  screenshot,
  takeErrors,
} from '../support/scenes.js';

const itWithWebGl = itWith('WebGL 2', !!document.createElement('canvas').getContext('webgl2'));
const itWithWorkerGl = itWith(
  'WebGL 2 in workers',
  !!new OffscreenCanvas(1, 1).getContext('webgl2'),
);
const itWithFewContexts = itWith('a limit of 16 contexts', !isFirefox);

// WebKit counts a context until it is collected, even one that has been given up.
const itWithRelease = itWith('contexts that can be released', !isWebKit);

/** Draws with a program, which does not outlive its context. */
function green(scene) {
  const isLayer = 'layer' in scene.props;
  const canvas = isLayer ? document.createElement('canvas') : scene.canvas;
  const gl = canvas.getContext('webgl2', { antialias: false });
  const heard = [];
  function build() {
    const program = gl.createProgram();
    for (const [type, body] of [
      [gl.VERTEX_SHADER, 'gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 20.0;'],
      [gl.FRAGMENT_SHADER, 'gl_FragColor = vec4(0, 1, 0, 1);'],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, `void main() { ${body} }`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
  }
  build();
  if (isLayer) scene.canvas.parentNode.append(Object.assign(canvas, { width: 20, height: 20 }));
  if (isLayer) gl.viewport(0, 0, 20, 20);
  if ('rebuilds' in scene.props) canvas.addEventListener('webglcontextrestored', build);
  scene.setState({ run: Math.random(), worker: (self.workerId ??= Math.random()) });
  scene.onmessage = ({ data }) => heard.push(data);
  scene.expose({
    note: (data) => heard.push(data) && heard,
    makeMore: (count) =>
      void (self.more = Array.from({ length: count }, () =>
        new OffscreenCanvas(1, 1).getContext('webgl2'),
      )),
  });
  scene.onFrame(() => gl.drawArrays(gl.POINTS, 0, 1));
}

async function addMany(count, attributes, parent) {
  const src = await sceneUrl(green);
  const common = { src, width: 20, height: 20, 'max-fps': 2, requires: 'webgl2' };
  return Array.from({ length: count }, () => add(create({ ...common, ...attributes }), parent));
}

const isGreen = (element) =>
  picture(element).then(
    ({ at }) => `${at(10, 10)}` === `${GREEN}`,
    () => false,
  );
const allReady = (elements) => Promise.all(elements.map(({ ready }) => ready));
const workersOf = (elements) => new Set(elements.map(({ worker }) => worker)).size;

async function expectAllGreen(elements) {
  for (const element of elements) {
    await until(() => isGreen(element)).catch(async () => {
      const shown = await picture(element).then(({ at }) => at(10, 10), String);
      expect.fail(`Scene ${elements.indexOf(element)} is ${element.readyState}, with ${shown}.`);
    });
  }
}

describe('WebGL scenes in a group', function () {
  this.timeout(60_000);

  itWithWorkerGl('spill into more workers, and lose nothing that was sent to them', async () => {
    const resources = watchResources();
    const elements = await addMany(9, { 'worker-group': 'spill', requires: '' });
    const loads = elements.map((element) => record(element, 'load'));
    const answers = elements.map((element) => {
      element.postMessage('first');
      void element.call('note', ['second']);
      element.postMessage('third');
      return element.call('note', ['fourth']);
    });
    await allReady(elements);
    for (const answer of await Promise.all(answers))
      expect(answer).to.eql(['first', 'second', 'third', 'fourth']);
    await expectAllGreen(elements);
    expect([workersOf(elements), loads.flat().length]).to.eql([3, 9]);
    for (const element of elements) element.remove();
    await until(() => resources.workers() === 0);
    resources.stop();
  });

  itWithWorkerGl('leave room for 2D scenes, and are not disturbed by a newcomer', async () => {
    const group = { 'worker-group': 'mixed' };
    const elements = await addMany(4, group);
    await allReady(elements);
    const runs = elements.map(({ run }) => run);
    const plain = await mount((scene) => scene.setState({ worker: self.workerId }), group);
    const [fifth] = await addMany(1, group);
    await expectAllGreen([fifth, ...elements]);
    expect(elements.map(({ run }) => run)).to.eql(runs);
    expect([workersOf([...elements, plain]), workersOf([plain, fifth])]).to.eql([1, 2]);
  });

  for (const thread of ['worker', 'main']) {
    (thread === 'main' ? itWithRelease : itWithWorkerGl)(
      `give their contexts back when they end (${thread})`,
      async () => {
        const [reloaded, other] = await addMany(2, {
          'worker-group': 'reload',
          paused: '',
          thread,
        });
        await allReady([reloaded, other]);
        const losses = record(other, 'contextlost');
        for (let count = thread === 'main' ? 17 : 5; count > 0; count--) await reloaded.reload();
        await expectAllGreen([reloaded, other]);
        expect([losses.length, workersOf([reloaded, other])]).to.eql([0, 1]);
      },
    );
  }

  itWithWorkerGl(
    'move without troubling the others, when they ask after their set-up',
    async () => {
      const src = await sceneUrl(
        `export default (scene) => void setTimeout(() => (${green})(scene))`,
      );
      const elements = await addMany(6, { 'worker-group': 'late', src });
      await expectAllGreen(elements);
      expect(workersOf(elements)).to.equal(2);
    },
  );

  itWithWorkerGl('all draw on canvases that they make under dom-shim', async () => {
    const elements = await addMany(6, { 'worker-group': 'shim', 'dom-shim': '', 'data-layer': '' });
    await allReady(elements);
    await expectAllGreen(elements);
    await expectAllGreen(elements);
  });

  itWithDevtools("one whose context goes to a neighbour's library moves out", async () => {
    const elements = await addMany(4, { 'worker-group': 'greedy' });
    await allReady(elements);
    await elements[0].call('makeMore', [1]);
    await until(() => workersOf(elements.filter(({ worker }) => worker)) === 2);
    await expectAllGreen(elements);
  });
});

// Firefox waits ten seconds for the last frame of a context that has gone too soon.
describe('a WebGL scene that ends', () => {
  /** Tells whether its context is lost a task after its end, and goes on telling until it is. */
  function tellsOfItsEnd({ canvas, props, signal }) {
    const gl = canvas.getContext('webgl2');
    const extension = gl.getExtension('WEBGL_lose_context');
    const news = new BroadcastChannel(props.channel);
    gl.clear(gl.COLOR_BUFFER_BIT);
    signal.addEventListener('abort', () => {
      if ('tidies' in props) extension.loseContext();
      setTimeout(function tell() {
        news.postMessage(gl.isContextLost());
        if (!gl.isContextLost()) setTimeout(tell, 50);
      });
    });
    if ('fails' in props) throw new Error('It has drawn.');
  }

  async function addTeller(attributes) {
    const news = new BroadcastChannel(crypto.randomUUID());
    const src = await sceneUrl(tellsOfItsEnd);
    const element = add(create({ src, 'data-channel': news.name, ...attributes }));
    return { element, told: record(news, 'message') };
  }

  for (const [how, attributes] of Object.entries({
    'in a group': { 'worker-group': 'ending' },
    'that gives its context up itself': { 'worker-group': 'ending', 'data-tidies': '' },
    'on the main thread': { thread: 'main' },
  })) {
    itWithWorkerGl(`loses its context at once, but in Firefox only later: ${how}`, async () => {
      await mount(() => {}, { 'worker-group': 'ending' });
      const { element, told } = await addTeller(attributes);
      await element.ready;
      element.remove();
      await until(() => told.at(-1)?.data);
      expect(told[0].data).to.equal(!isFirefox);
    });
  }

  itWithWorkerGl('in failure loses its worker at once, but in Firefox only later', async () => {
    const resources = watchResources();
    const { element } = await addTeller({ 'data-fails': '' });
    await nextEvent(element, 'error');
    await new Promise((resolve) => setTimeout(resolve));
    expect(resources.workers()).to.equal(isFirefox ? 1 : 0);
    expect((await nextError()).message).to.include('It has drawn.');
    await until(() => resources.workers() === 0);
    resources.stop();
  });
});

describe('forty WebGL scenes down a page', function () {
  this.timeout(120_000);

  // Only Chromium limits both threads, and forty workers are slow to start on the others.
  for (const [name, attributes, test = itWithDevtools] of [
    ['alone', {}],
    ['grouped', { 'worker-group': 'forty' }],
    ['lazy and grouped', { 'worker-group': 'lazy', loading: 'lazy' }],
    ['lazy on the main thread', { thread: 'main', loading: 'lazy' }],
    ['on the main thread', { thread: 'main' }, itWithWebGl],
  ]) {
    test(`all draw when scrolled to, ${name}`, async () => {
      const elements = await addMany(40, { ...attributes, style: 'margin-bottom: 100px' });
      if (!attributes.loading) await allReady(elements);
      for (const first of [0, 5, 10, 15, 20, 25, 30, 35, 0]) {
        const inView = elements.slice(first, first + 5);
        inView[0].scrollIntoView();
        await until(() => inView.every(({ readyState }) => readyState === 'running'));
        await expectAllGreen(inView);
      }
    });
  }
});

describe('on the main thread', function () {
  this.timeout(60_000);

  for (const [name, attributes] of Object.entries({
    'in view': {},
    'that run out of view': { offscreen: 'run', style: 'margin-top: 1000px' },
  })) {
    itWithFewContexts(`each of twenty scenes ${name} draws, or reports the limit`, async () => {
      const elements = await addMany(20, { thread: 'main', ...attributes });
      const blank = () => elements.filter(({ error }) => error);
      await until(() => blank().length >= 4, 40_000);
      for (const element of elements) await until(async () => element.error || isGreen(element));
      expect((await rejection(blank()[0].toBlob())).code).to.equal('limit');
      for (const { code, message } of takeErrors())
        expect([code, message.includes('main thread')]).to.eql(['limit', true]);
    });
  }

  itWithFewContexts(
    'a scene that can rebuild gets its context back, and keeps its state',
    async () => {
      const [first] = await addMany(1, { thread: 'main', 'data-rebuilds': '', paused: '' });
      await first.ready;
      const { run } = first;
      const events = record(first, 'contextlost', 'contextrestored');
      await allReady(
        await addMany(16, { thread: 'main' }, add('<div style="margin-top: 3000px">')),
      );
      await until(() => events.length === 2);
      await expectAllGreen([first]);
      expect(first.run).to.equal(run);
    },
  );
});

describe('a WebGL scene that draws once', () => {
  function still({ canvas, size, expose }) {
    const gl = canvas.getContext('webgl2', { preserveDrawingBuffer: true });
    function fill(...colour) {
      gl.viewport(0, 0, canvas.width, canvas.height);
      gl.clearColor(...colour);
      gl.clear(gl.COLOR_BUFFER_BIT);
      return [gl.getParameter(gl.VIEWPORT)[2], gl.drawingBufferWidth];
    }
    fill(0, 1, 0, 1);
    expose({ fill, widths: () => `${size.width} ${canvas.width}` });
  }

  for (const attributes of [{}, { 'dom-shim': '' }, { thread: 'main', 'dom-shim': '' }]) {
    itWithWebGl(
      `keeps its picture when resized, and next draws at the new size ${JSON.stringify(attributes)}`,
      async () => {
        const element = await mount(still, { requires: 'webgl2', ...attributes });
        for (const width of [400, 500]) {
          element.style.width = `${width}px`;
          await until(async () => (await element.call('widths')) === `${width} ${width}`);
          await pageFrames();
          expect((await picture(element)).at(5, 5)).to.eql(GREEN);
          if (hasDevtools) expect((await screenshot()).at(width - 5, 5)).to.eql(GREEN);
          expect(await element.call('fill', [0, 0, 1, 1])).to.eql([width, width]);
          expect((await picture(element)).at(width - 5, 5)).to.eql(BLUE);
          await element.call('fill', [0, 1, 0, 1]);
        }
      },
    );
  }
});

describe('a buffer that is too large', () => {
  function filled({ canvas, onFrame, setState, size }) {
    const context = canvas.getContext('2d');
    onFrame(() => {
      context.fillStyle = '#0f0';
      context.fillRect(0, 0, 20, 20);
      setState({
        ratio: size.pixelRatio,
        height: canvas.height,
        seen: [...context.getImageData(5, 5, 1, 1).data],
      });
    });
  }

  it('is avoided by a lower ratio', async () => {
    const element = await mount(filled, { style: 'width: 200px; height: 80000px', paused: '' });
    expect(element.state).to.eql({ ratio: 32767 / 80000, height: 32767, seen: GREEN });
  });

  it('is reported when width and height fix it', async () => {
    const style = 'width: 100px; height: 100px';
    await mount(({ canvas }) => canvas.getContext('2d'), { width: 32767, height: 32767, style });
    const { code, message } = await nextError();
    expect([code, message.includes('32767×32767')]).to.eql(['limit', true]);
  });

  itWithWebGl('is reported for WebGL, with a ratio that mends it', async () => {
    const element = await mount(
      ({ canvas, onFrame, setState }) => {
        const gl = canvas.getContext('webgl2', { antialias: false });
        onFrame(() => setState({ fits: gl.drawingBufferHeight === canvas.height }));
      },
      { requires: 'webgl2', paused: '' },
    );
    element.style.cssText = 'width: 20px; height: 32767px';
    const { code, message } = await nextError();
    expect([code, element.fits]).to.eql(['limit', false]);
    element.maxPixelRatio = /max-pixel-ratio="(.*?)"/.exec(message)[1];
    await until(() => element.fits);
  });
});
