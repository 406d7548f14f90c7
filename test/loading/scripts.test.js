// Sources that are not a module with a default export.
import { expect } from '@open-wc/testing';
import { addMaps } from '../libraries/modules.js';
import { otherOrigin, rejection, until } from '../support/browser.js';
import { watchResources } from '../support/resources.js';
import {
  add,
  create,
  mount,
  picture,
  record,
  RED,
  takeErrors,
  takeLogged,
} from '../support/scenes.js';
import { addElement, newFolder, openPage } from './pages.js';

const LIBRARY = 'var colour = Settings.colour; function twice(n) { return n * 2; }';
const CLASSIC = `postMessage('starting');
  var Settings = { colour: 'red' };
  importScripts('library.js');
  this.onmessage = function ({ data, ports }) {
    if (ports[0]) return ports[0].postMessage(data.bytes.byteLength);
    if (!data.canvas) return postMessage(twice(data));
    context = data.canvas.getContext('2d');
    context.fillStyle = colour;
    context.fillRect(0, 0, 9, 9);
    data.expose({ size: () => data.props.size });
  };`;

async function classic(code = CLASSIC) {
  const folder = newFolder();
  await folder.write({ 'worker.js': code, 'library.js': LIBRARY });
  return `${folder.path}worker.js`;
}

async function messagesOf(element, count) {
  const events = record(element, 'message');
  await until(() => events.length >= count);
  return events.map(({ data }) => data);
}

describe('a classic worker script', () => {
  for (const [title, origin, attributes] of [
    ['', '', {}],
    ['from another origin', otherOrigin, {}],
    ['in a sandbox', '', { sandbox: '' }],
    ['under dom-shim', '', { 'dom-shim': '' }],
  ]) {
    it(`runs ${title}, and gets what was sent before it started`, async () => {
      const element = add(
        create({ src: origin + (await classic()), 'data-size': 'big', ...attributes }),
      );
      element.postMessage(21);
      const size = element.call('size');
      expect(await messagesOf(element, 2)).to.eql(['starting', 42]);
      expect([await size, (await picture(element)).at(4, 4)]).to.eql(['big', RED]);
    });
  }

  it('gets a port that was sent early, under an import map, and keeps one worker', async () => {
    const resources = watchResources();
    addMaps('', {});
    const element = add(create({ src: await classic() }));
    const { port1, port2 } = new MessageChannel();
    const bytes = new ArrayBuffer(8);
    element.postMessage({ bytes }, [port2, bytes]);
    expect((await new Promise((resolve) => (port1.onmessage = resolve))).data).to.equal(8);
    await until(() => resources.workers() === 1);
    element.remove();
    await until(() => resources.workers() === 0);
    resources.stop();
  });

  for (const [what, code] of Object.entries({
    'calls importScripts only later': `var Settings = {};
      onmessage = ({ data }) => { if (data === 1) { importScripts('library.js'); postMessage(twice(1)); } };`,
    'assigns to a name that it never declared': 'two = 2; postMessage(two);',
    'has syntax that a module may not': 'with ({ two: 02 }) postMessage(two);',
  })) {
    it(`runs if it ${what}`, async () => {
      const element = add(create({ src: await classic(code) }));
      element.postMessage(1);
      expect(await messagesOf(element, 1)).to.eql([2]);
    });
  }

  it("runs under default-src 'self'", async () => {
    const src = await classic();
    const headers = {
      'content-security-policy':
        "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'",
    };
    const element = await addElement(await openPage(newFolder(), '', { headers }), { src });
    expect((await picture(element)).at(4, 4)).to.eql(RED);
  });

  it('fails once, naming what it could not import', async () => {
    const element = add(create({ src: await classic(`importScripts('absent.js');`) }));
    expect((await rejection(element.ready)).message).to.include('absent.js');
    expect(takeErrors()).to.have.length(1);
  });

  it('is told in a group, as a module is anywhere, why it cannot call importScripts', async () => {
    const grouped = create({
      src: await classic(`importScripts('library.js');`),
      'worker-group': 'a',
    });
    const module = create({
      src: await classic(`importScripts('library.js'); export default () => {};`),
    });
    for (const element of [grouped, module])
      expect((await rejection(add(element).ready)).message).to.include(
        'Only a classic script with a worker of its own',
      );
    takeErrors();
  });
});

describe('a module with only a named export', () => {
  it('is warned of, with the fix', async () => {
    const element = await mount('export function draw() {}');
    expect(takeLogged().join()).to.include(element.src).and.include('export default draw');
  });

  it('is a plain script if it listens for messages', async () => {
    await mount(`export const version = 1; addEventListener('message', () => {});`);
    expect(takeLogged()).to.eql([]);
  });
});

describe('nested elements', () => {
  const script = (name) =>
    `<script type="worker-canvas">export default (scene) => scene.setState({ name: '${name}' })</script>`;

  it('each run their own inline scene, and none runs another’s', async () => {
    const inner = `<worker-canvas>${script('inner')}</worker-canvas>`;
    const outer = add(`<worker-canvas>${inner}<p>${script('outer')}</p></worker-canvas>`);
    const empty = add(`<worker-canvas>${inner}</worker-canvas>`);
    const elements = [outer, outer.firstChild, empty.firstChild];
    await Promise.all(elements.map(({ ready }) => ready));
    expect([...elements.map(({ state }) => state.name), empty.readyState]).to.eql([
      'outer',
      'inner',
      'inner',
      'idle',
    ]);
  });
});
