import { expect } from '@open-wc/testing';
import { preloadWhileWaiting } from '../loading/pages.js';
import { nextEvent, otherOrigin, rejection, serve, until } from '../support/browser.js';
import { watchResources } from '../support/resources.js';
import {
  add,
  create,
  mount,
  nextError,
  picture,
  RED,
  sceneUrl,
  takeErrors,
} from '../support/scenes.js';

const RUNTIME = "import '/dist/runtime.js';";
const DEFINE = `import { defineScene } from '${otherOrigin}/dist/scene.js';`;

describe('loading', () => {
  for (const [where, origin] of [
    ['the same origin', ''],
    ['another origin', otherOrigin],
  ]) {
    it(`resolves a scene's relative URLs against it, on ${where}`, async () => {
      const folder = crypto.randomUUID();
      await serve('export default "imported"', { folder, name: 'part.js' });
      await serve('fetched', { folder, name: 'data.txt' });
      await serve('postMessage("nested")', { folder, name: 'nested.js' });
      const path = await sceneUrl(
        `import part from './part.js';
        export default async (scene) => {
          const xhr = new XMLHttpRequest();
          xhr.open('GET', 'data.txt', false);
          xhr.send();
          const request = new Request('data.txt');
          const texts = await Promise.all(['./data.txt', request].map(async (input) => (await fetch(input)).text()));
          const nested = await new Promise((resolve, reject) => {
            Object.assign(new Worker('nested.js', { type: 'module' }), { onmessage: resolve, onerror: reject });
          });
          scene.setState({ got: [part, xhr.responseText, ...texts, nested.data, request instanceof Request, scene.baseURI] });
        }`,
        { folder },
      );
      const element = add(create({ src: origin + path }));
      await element.ready;
      expect(element.got).to.eql([
        'imported',
        'fetched',
        'fetched',
        'fetched',
        'nested',
        true,
        document.baseURI,
      ]);
    });
  }

  it('runs a plain worker script unchanged', async () => {
    const element = await mount(`
      let context;
      onmessage = ({ data }) => {
        if (!data.canvas) return postMessage(data + 1);
        context = Object.assign(data.canvas.getContext('2d'), { fillStyle: 'red' });
        context.fillRect(0, 0, 9, 9);
      };`);
    element.postMessage(1);
    expect((await nextEvent(element, 'message')).data).to.equal(2);
    expect((await picture(element)).at(4, 4)).to.eql(RED);
  });

  for (const attributes of [{}, { sandbox: '' }, { thread: 'main' }]) {
    it(`runs an inline scene ${JSON.stringify(attributes)}`, async () => {
      const script = (word) =>
        `<script type="worker-canvas">export default (scene) => scene.setState({ word: '${word} #é%' })</script>`;
      const element = add(create({ html: script('first'), ...attributes }));
      await element.ready;
      expect(element.word).to.equal('first #é%');
      element.innerHTML = script('second');
      await element.reload();
      expect(element.word).to.equal('second #é%');
    });
  }

  it('starts an inline scene that is added later, and prefers src to one', async () => {
    const element = add(create());
    await element.updateComplete;
    element.innerHTML =
      '<script type="worker-canvas">export default (scene) => scene.setState({ from: "inline" })</script>';
    await until(() => element.from === 'inline');
    element.src = await sceneUrl((scene) => scene.setState({ from: 'src' }));
    await element.ready;
    expect(element.from).to.equal('src');
  });

  it('finds a scene that only defineScene names, for each element of a group', async () => {
    const sources = await Promise.all(
      [1, 2].map((n) => sceneUrl(`${DEFINE} defineScene((scene) => scene.setState({ n: ${n} }));`)),
    );
    const elements = [...sources, ...sources].map((src) =>
      add(create({ src, 'worker-group': 'defined' })),
    );
    await Promise.all(elements.map(({ ready }) => ready));
    expect(elements.map(({ n }) => n)).to.eql([1, 2, 1, 2]);
  });

  it('finds it on the main thread, also if it arrived while a script was waiting', async () => {
    const sources = [];
    for (const n of [1, 2]) {
      const path = await serve(`${DEFINE} defineScene((scene) => scene.setState({ n: ${n} }));`);
      sources.push(otherOrigin + path);
      await preloadWhileWaiting(otherOrigin + path);
    }
    // Both have registered before either is asked for.
    for (const src of sources) await import(src);
    for (const [index, src] of sources.entries()) {
      const element = add(create({ src, thread: 'main' }));
      await element.ready;
      expect(element.n).to.equal(index + 1);
    }
  });
});

describe('createWorker', () => {
  async function withWorker(code) {
    const url = code ? await serve(code) : await serve('<!doctype html>', { name: 'page.html' });
    return add(
      Object.assign(create(), { createWorker: () => new Worker(url, { type: 'module' }) }),
    );
  }

  for (const [form, code] of [
    ['defineScene', `${DEFINE} defineScene((scene) => scene.setState({ on: true }));`],
    [
      'a top-level await',
      `${DEFINE} await new Promise((go) => setTimeout(go, 100)); defineScene((scene) => scene.setState({ on: true }));`,
    ],
    ['a plain script', 'onmessage = ({ data }) => data.setState({ on: true });'],
    ['a plain listener', "addEventListener('message', ({ data }) => data.setState({ on: true }));"],
  ]) {
    it(`runs ${form}`, async () => {
      const element = await withWorker(RUNTIME + code);
      await element.ready;
      expect([element.on, element.activeThread]).to.eql([true, 'worker']);
    });
  }

  for (const [what, code, expected] of [
    ['is no script', undefined, /^load-failed/],
    ['throws', `${RUNTIME} null.boom;`, /^scene-error/],
    ['lacks the runtime', `${DEFINE} defineScene(() => {});`, /^load-failed.*Import.*runtime/],
    ['lacks a scene', RUNTIME, /^scene-error.*defineScene/],
  ]) {
    it(`fails once for a worker that ${what}`, async () => {
      const element = await withWorker(code);
      const error = await rejection(element.ready);
      expect(`${error.code} ${error.message}`).to.match(expected);
      expect(takeErrors()).to.have.length(1);
    });
  }

  it('fails clearly when the function gives no worker', async () => {
    const element = add(Object.assign(create(), { createWorker: () => {} }));
    expect((await rejection(element.ready)).message).to.include('createWorker');
    takeErrors();
  });
});

describe('worker-group', () => {
  const member = (scene) =>
    scene.expose({
      worker: () => (self.identity ??= Math.random()),
      crash: () => void setTimeout(() => null.boom),
    });

  it('shares one worker, which ends with its last element', async () => {
    const resources = watchResources();
    const [a, b, other, confined] = await Promise.all(
      [{}, {}, { 'worker-group': 'other' }, { sandbox: '' }].map((attributes) =>
        mount(member, { 'worker-group': 'one', ...attributes }),
      ),
    );
    const identities = await Promise.all(
      [a, b, other, confined].map((element) => element.call('worker')),
    );
    expect([identities[0] === identities[1], new Set(identities).size, resources.workers()]).to.eql(
      [true, 3, 3],
    );
    for (const element of [a, other, confined]) element.remove();
    await until(() => resources.workers() === 1);
    expect(await b.call('worker')).to.equal(identities[0]);
    b.remove();
    await until(() => resources.workers() === 0);
    resources.stop();
  });

  it('keeps the neighbours of a failing scene running, and out of its errors', async () => {
    const group = { 'worker-group': 'one' };
    const [healthy, crashing] = await Promise.all([mount(member, group), mount(member, group)]);
    expect((await rejection(mount(() => null.boom, group))).code).to.equal('scene-error');
    await nextError();
    await crashing.call('crash');
    expect((await nextError()).message).to.include(crashing.src);
    expect(await healthy.call('worker')).to.be.a('number');
    expect([healthy.readyState, healthy.error]).to.eql(['running', null]);
  });
});
