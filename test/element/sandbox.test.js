import { expect } from '@open-wc/testing';
import { isWebKit, nextEvent, rejection, serve } from '../support/browser.js';
import { add, create, mount, nextError, record, sceneUrl, takeErrors } from '../support/scenes.js';

function reader(scene) {
  const attempt = async (read) => {
    try {
      return await read();
    } catch {
      return 'refused';
    }
  };
  scene.expose({
    read: async (url) => ({
      databases: await attempt(
        () =>
          new Promise((resolve, reject) => {
            const request = Object.assign(indexedDB.open('secrets'), { onerror: reject });
            request.onsuccess = () => (
              resolve([...request.result.objectStoreNames]),
              request.result.close()
            );
          }),
      ),
      caches: await attempt(() => caches.has('secrets')),
      response: await attempt(async () => (await fetch(url)).text()),
    }),
  });
}

/** A scene that gets hold of its own end of the connection, and can send any frame on it. */
function forger(scene) {
  const { postMessage } = MessagePort.prototype;
  let port;
  MessagePort.prototype.postMessage = function (...args) {
    return postMessage.apply((port = this), args);
  };
  scene.progress(0);
  scene.expose({ send: (frames) => frames.forEach((frame) => port.postMessage(frame)) });

  function flood(frame) {
    for (;;) port.postMessage(frame);
  }
  /** Keeps the page as busy as a flood does, but sends more only as the page answers. */
  function pour(frame) {
    let lastId = 0;
    function sendMore() {
      for (let count = 0; count < 10; count++) port.postMessage(frame);
      port.postMessage([0, ++lastId, 'anything']);
    }
    port.addEventListener('message', ({ data: [kind] }) => kind === 2 && sendMore());
    for (let round = 0; round < 5; round++) sendMore();
  }
  scene.onmessage = ({ data: { frame, isPaced } }) => (isPaced ? pour(frame) : flood(frame));
}

describe('sandbox', () => {
  it("keeps the page's databases, caches and responses from a scene that could otherwise read them", async () => {
    const opening = indexedDB.open('secrets');
    opening.onupgradeneeded = () => opening.result.createObjectStore('keys');
    await nextEvent(opening, 'success');
    opening.result.close();
    await caches.open('secrets');
    const url =
      location.origin +
      (await serve('secret', { name: 'a.txt', headers: { 'access-control-allow-origin': '' } }));

    const read = async (attributes) => (await mount(reader, attributes)).call('read', [url]);
    expect(await read({})).to.eql({ databases: ['keys'], caches: true, response: 'secret' });
    const { databases, caches: cached, response } = await read({ sandbox: '' });
    expect([databases, response]).to.eql(['refused', 'refused']);
    expect(cached).to.be.oneOf(['refused', false]);
  });

  it('never runs on the main thread, or in a worker that it did not start', async () => {
    const src = await sceneUrl(() => {});
    for (const properties of [{ thread: 'main' }, { createWorker: () => expect.fail() }]) {
      const element = add(Object.assign(create({ src, sandbox: '' }), properties));
      expect((await rejection(element.ready)).code).to.equal('bad-attribute');
    }
    takeErrors();
  });

  it('survives malformed messages, and fires no native event for them', async () => {
    const element = await mount(forger, { sandbox: '', html: '<p>kept</p>' });
    const events = record(element, 'click', 'load');
    const odd = [
      undefined,
      null,
      1,
      'click',
      ['click'],
      {},
      [[]],
      [['__proto__', { a: 1 }]],
      { toString: 1 },
      { message: 'x', name: 'WorkerCanvasError', code: {} },
    ];
    const names = [
      '@state.merge',
      '@emit.emit',
      '@messages.message',
      '@messages.progress',
      '@picture.contextLost',
      '@run.error',
      '@run.readFile',
      '@events.listen',
      '@events.prevent',
      '@input.style',
      '@input.capturePointer',
      '@entities.emit',
      'constructor',
    ];
    const frames = [
      ...odd,
      ...[0, 1, 2, 3, 5, 7].flatMap((kind) =>
        odd.map((value) => [kind, value === 1 ? 99 : value, value]),
      ),
      ...names.flatMap((name) => odd.map((value) => [4, name, value, value])),
    ];
    await element.call('send', [frames]);

    expect([element.readyState, element.innerHTML, events, {}.a]).to.eql([
      'running',
      '<p>kept</p>',
      [],
      undefined,
    ]);
    for (const { code } of takeErrors())
      expect(code).to.be.oneOf(['scene-error', 'no-such-method', 'blocked']);
  });

  for (const [what, frame] of [
    ['nonsense', 'x'],
    ['state', [4, '@state.merge', [['a', 1]]]],
    ['large state', [4, '@state.merge', Array.from({ length: 9000 }, (_, n) => [`key${n}`, n])]],
    ['replies to nothing', [1, 999, 0]],
  ]) {
    it(`stops a scene that sends ${what} without end`, async () => {
      const element = await mount(forger, { sandbox: '' });
      // WebKit reads these so slowly that gigabytes would wait, and for that it ends the page.
      element.postMessage({ frame, isPaced: what === 'large state' && isWebKit });
      expect((await nextError()).code).to.equal('limit');
      expect(element.readyState).to.equal('error');
    });
  }
});
