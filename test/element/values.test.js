import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { itWith, rejection, until } from '../support/browser.js';
import { mount, nextError, record, takeErrors } from '../support/scenes.js';
import { fingerprint, keys, nest, objectsOf, values } from '../support/values.js';

const emptyModule = () => new WebAssembly.Module(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]));

const MIRROR = `
  ${fingerprint}
  ${nest}
  const emptyModule = ${emptyModule};
  export default (scene) => {
    let changes = 0;
    let release;
    scene.addEventListener('propschange', () => changes++);
    scene.expose({
      echo: (value) => value,
      read: (value) => fingerprint(value),
      fail: (value) => Promise.reject(value),
      props: () => [fingerprint(scene.props), changes],
      prop: (key) => scene.props[key],
      set: (patch) => scene.setState(patch),
      send: (value) => (scene.emit('sent', value), scene.postMessage(value)),
      hold: () => new Promise((resolve) => (release = resolve)),
      release: () => release('released'),
      nest,
      emptyModule,
      setModule: () => scene.setState({ before: 1, module: emptyModule(), after: 2 }),
      postModule: () => scene.postMessage(emptyModule()),
      setBytes(length, last) {
        scene.setState({ bytes: new Uint8Array(length).fill(last, -1) });
      },
      setShared(levels) {
        let value = [];
        while (levels--) value = [value, value];
        scene.setState({ value });
      },
    });
  }`;

const holds = (...property) => fc.assert(fc.asyncProperty(...property), { seed: 7, numRuns: 100 });
const outcome = (call) =>
  call.then(
    () => 'resolved',
    (error) => error.code,
  );

describe('any cloneable value', () => {
  for (const attributes of [{}, { sandbox: '' }, { thread: 'main' }]) {
    it(`is an argument, a result, a rejection and a message ${Object.keys(attributes)}`, async () => {
      const element = await mount(MIRROR, attributes);
      const events = record(element, 'sent', 'message');
      await holds(values, async (value) => {
        const [read, echoed, thrown] = await Promise.all([
          element.call('read', [value]),
          element.call('echo', [value]),
          element.call('fail', [value]).catch((reason) => [reason]),
          element.call('send', [[value]]),
        ]);
        const [{ detail }, { data }] = events.splice(0);
        const copies = [echoed, thrown[0], detail[0], data[0]].map((copy) => fingerprint(copy));
        expect([read, ...copies]).to.eql(Array(5).fill(fingerprint(value)));
      });
    });
  }

  it('is a prop under any key, and changes when its data does', async () => {
    const element = await mount(MIRROR);
    let [last, changes] = await element.call('props');
    await holds(objectsOf(values.filter((value) => value !== undefined)), async (props) => {
      element.props = props;
      const [seen, count] = await element.call('props');
      expect(seen).to.equal(fingerprint(props));
      if (seen !== last) expect(count).to.equal(changes + 1);
      [last, changes] = [seen, count];
    });
  });

  it('is state under any key, and set twice is one change', async () => {
    const element = await mount(MIRROR);
    const events = record(element, 'statechange');
    await holds(keys, values, values, async (key, ...turns) => {
      for (const value of turns) {
        await element.call('set', [{ [key]: value }]);
        expect(fingerprint(element.state[key])).to.equal(fingerprint(value));
        const count = events.length;
        await element.call('set', [{ [key]: value }]);
        // Regular expressions and boxed primitives are never taken for equal.
        if (!/(RegExp|String|Number)\(/.test(fingerprint(value)))
          expect(events.length).to.equal(count);
      }
    });
  });
});

describe('state', () => {
  it('with keys like those of a map is compared and frozen as data', async () => {
    const element = await mount(MIRROR);
    for (const entries of [2, 2, 3])
      await element.call('set', [{ team: { constructor: 'x', entries } }]);
    expect(element.team).to.eql({ constructor: 'x', entries: 3 });
    expect(Object.isFrozen(element.team)).to.equal(true);
  });

  it('compares a large typed array to its last byte', async () => {
    const element = await mount(MIRROR);
    const events = record(element, 'bytes-change');
    for (const last of [1, 1, 1, 2]) await element.call('setBytes', [10_000_000, last]);
    expect(events.map(({ detail }) => detail.at(-1))).to.eql([1, 2]);
  });

  it('that shares its parts, and would be endless as text, is shown as none', async () => {
    const element = await mount(MIRROR, { html: '<p data-scene-state="value">…</p>' });
    await element.call('setShared', [60]);
    expect([element.textContent, element.value.length]).to.eql(['', 2]);
  });
});

describe('a value of any depth', () => {
  it('settles its call, as an argument or a result, and the scene goes on', async () => {
    const element = await mount(MIRROR);
    const held = element.call('hold');
    for (const levels of [200, 1000, 1500, 2000, 2500, 3000, 4000, 6000, 20_000, 100_000]) {
      const calls = [element.call('echo', [nest(levels)]), element.call('nest', [levels])];
      const allowed = levels <= 200 ? ['resolved'] : ['resolved', 'limit', 'not-cloneable'];
      for (const result of await Promise.all(calls.map(outcome)))
        expect(result, `${levels} levels`).to.be.oneOf(allowed);
    }
    await element.call('release');
    expect(await held).to.equal('released');
  });
});

/** Whether this engine loses `value` on its way to a sandbox. */
function isUnreadable(value) {
  const code = `onmessage = ({ data: port }) =>
    port.onmessage = port.onmessageerror = ({ type }) => postMessage(type)`;
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(code)}`);
  return new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data === 'messageerror');
    worker.postMessage(port2, [port2]);
    port1.postMessage(value);
  }).finally(() => worker.terminate());
}

const certificate = await globalThis.RTCPeerConnection?.generateCertificate({
  name: 'ECDSA',
  namedCurve: 'P-256',
});
const losesModules = await isUnreadable(emptyModule());
const unreadable = losesModules ? emptyModule() : certificate;
const itGoingDown = itWith('a value that a worker cannot read', unreadable);
const itComingUp = itWith('a value that the page cannot read', losesModules);

describe('a value that the other thread cannot read', () => {
  itGoingDown('rejects its own call, and no other', async () => {
    const element = await mount(MIRROR, { sandbox: '' });
    const held = element.call('hold');
    await holds(fc.array(fc.boolean(), { maxLength: 40 }), async (areBad) => {
      const calls = areBad.map((isBad, n) => element.call('echo', [isBad ? unreadable : n]));
      expect(await Promise.all(calls.map(outcome))).to.eql(
        areBad.map((isBad) => (isBad ? 'not-cloneable' : 'resolved')),
      );
    });
    await element.call('release');
    expect(await held).to.equal('released');
  });

  itGoingDown('is reported, as a message', async () => {
    const element = await mount(MIRROR, { sandbox: '' });
    element.postMessage(unreadable);
    expect((await nextError()).code).to.equal('not-cloneable');
    expect(await element.call('echo', [1])).to.equal(1);
  });

  itGoingDown('is reported as a prop, and the attributes still arrive', async () => {
    const element = await mount(MIRROR, { sandbox: '', props: '{ "kept": 1 }' });
    element.dataset.colour = 'red';
    element.props = { unreadable };
    const { code, message } = await nextError();
    expect([code, message.split(':')[0]]).to.eql(['not-cloneable', 'props']);
    const read = (key) => element.call('prop', [key]);
    expect([await read('colour'), await read('kept')]).to.eql(['red', 1]);
  });

  itComingUp('rejects its call as a result, and is reported as a message', async () => {
    const element = await mount(MIRROR, { sandbox: '' });
    expect((await rejection(element.call('emptyModule'))).code).to.equal('not-cloneable');
    await element.call('postModule');
    expect((await nextError()).code).to.equal('not-cloneable');
    expect([await element.call('echo', [1]), takeErrors()]).to.eql([1, []]);
  });

  itComingUp('is reported as state, and the other keys still arrive', async () => {
    const element = await mount(MIRROR, { sandbox: '' });
    await element.call('setModule');
    expect((await nextError()).message).to.match(/^state\.module: /);
    await until(() => element.state.after);
    expect(element.state).to.eql({ before: 1, after: 2 });
  });
});
