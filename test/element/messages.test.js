import { expect } from '@open-wc/testing';
import { nextEvent, rejection, until } from '../support/browser.js';
import { add, create, mount, nextError, record, sceneUrl } from '../support/scenes.js';

function methods(scene) {
  let aborted = 0;
  scene.expose({
    add: (a, b) => a + b,
    size: (buffer) => buffer.byteLength,
    aborted: () => aborted,
    leak: () => ({ run() {} }),
    hang() {
      this.signal.onabort = () => aborted++;
      scene.setState({ hanging: true });
      return new Promise(() => {});
    },
    async fail() {
      throw Object.assign(new Error('No fuel', { cause: new RangeError('Empty') }), {
        name: 'FuelError',
      });
    },
    crash: () => void setTimeout(() => null.boom),
    quit: () => close(),
  });
}

describe('call', () => {
  it('returns results, and moves what is transferred', async () => {
    const element = await mount(methods);
    const buffer = new ArrayBuffer(8);
    expect(await element.call('add', [2, 3])).to.equal(5);
    expect(await element.call('size', [buffer], { transfer: [buffer] })).to.equal(8);
    expect(buffer.byteLength).to.equal(0);
  });

  it("rejects with a method's own error", async () => {
    const element = await mount(methods);
    const { name, message, stack, cause } = await rejection(element.call('fail'));
    expect([name, message, cause.name]).to.eql(['FuelError', 'No fuel', 'RangeError']);
    expect(stack).to.include(element.src);
  });

  it('rejects for unknown, inherited and internal names, and for what cannot cross', async () => {
    const element = await mount(methods);
    for (const name of ['nothing', 'toString', '@run.load'])
      expect((await rejection(element.call(name))).code).to.equal('no-such-method');
    expect((await rejection(element.call('add', [() => {}]))).code).to.equal('not-cloneable');
    expect((await rejection(element.call('leak'))).message).to.include('result.run');
  });

  it('gives up on a signal or a timeout, and tells the method', async () => {
    const element = await mount(methods);
    const controller = new AbortController();
    const call = element.call('hang', [], { signal: controller.signal });
    controller.abort();
    expect((await rejection(call)).name).to.equal('AbortError');
    expect((await rejection(element.call('hang', [], { timeout: 5 }))).code).to.equal('timeout');
    expect(await element.call('aborted')).to.equal(2);
  });

  for (const [what, end, code, reported] of [
    ['is replaced', (element) => element.reload(), 'closed'],
    ['is removed', (element) => element.remove(), 'closed'],
    ['crashes', (element) => element.call('crash'), 'scene-error', true],
    ['closes its worker', (element) => element.call('quit').catch(() => {}), 'closed', true],
  ]) {
    it(`rejects in flight when the scene ${what}`, async () => {
      const element = await mount(methods);
      const call = rejection(element.call('hang'));
      await until(() => element.hanging);
      await end(element);
      expect((await call).code).to.equal(code);
      if (reported) expect((await nextError()).code).to.equal(code);
    });
  }

  it('rejects when there is no scene to wait for, and does not run later', async () => {
    const element = create();
    expect((await rejection(element.call('hang'))).code).to.equal('closed');
    add(element);
    for (const asked of [
      element.call('hang'),
      element.step(),
      element.toBlob(),
      element.reload(),
    ].map(rejection)) {
      expect((await asked).code).to.equal('closed');
    }
    element.src = await sceneUrl(methods);
    expect(await element.call('add', [1, 1])).to.equal(2);
    expect(element.state).to.eql({});
  });

  it('answers a burst far larger than the limit on unasked messages', async () => {
    const element = await mount((scene) =>
      scene.expose({ note: (n) => (scene.setState({ n }), n) }),
    );
    const results = await Promise.all(
      Array.from({ length: 25_000 }, (_, n) => element.call('note', [n])),
    );
    expect([results.at(-1), element.n]).to.eql([24_999, 24_999]);
  });
});

describe('messages', () => {
  it('sent early reach a scene that awaits at top level once, in order', async () => {
    const src = await sceneUrl(`
      await new Promise((resolve) => setTimeout(resolve, 500));
      export default async (scene) => {
        const log = ['set-up ' + scene.props.n];
        await Promise.resolve();
        scene.onmessage = ({ data }) => log.push('message ' + data);
        scene.addEventListener('propschange', () => log.push('props ' + scene.props.n));
        scene.expose({ note: (n) => log.push('call ' + n), log: () => log });
      }`);
    const element = create({ src });
    element.props = { n: 1 };
    element.postMessage(2);
    element.call('note', [3]);
    add(element);
    element.props = { n: 4 };
    element.postMessage(5);
    expect(await element.call('log')).to.eql([
      'set-up 1',
      'message 2',
      'call 3',
      'props 4',
      'message 5',
    ]);
  });

  it('go both ways, with buffers and ports', async () => {
    const element = await mount((scene) =>
      scene.addEventListener('message', ({ data, ports }) => {
        ports[0].postMessage('on the port');
        scene.postMessage(data, [data]);
        scene.postMessage(data.byteLength);
      }),
    );
    const { port1, port2 } = new MessageChannel();
    const buffer = new ArrayBuffer(4);
    const events = record(element, 'message');
    element.postMessage(buffer, [buffer, port2]);
    port1.start();
    expect((await nextEvent(port1, 'message')).data).to.equal('on the port');
    await until(() => events.length === 2);
    expect([buffer.byteLength, events[0].data.byteLength, events[1].data]).to.eql([0, 4, 0]);
  });

  it('go on after a listener throws', async () => {
    const element = await mount((scene) => {
      scene.addEventListener('message', () => null.boom);
      scene.addEventListener('message', ({ data }) => scene.setState({ data }));
    });
    element.postMessage(1);
    const { code, cause } = await nextError();
    expect([code, cause.name]).to.eql(['scene-error', 'TypeError']);
    await until(() => element.data === 1);
    expect([element.readyState, element.error.code]).to.eql(['running', 'scene-error']);
  });

  it('without end stop the scene, not the page', async () => {
    const element = await mount((scene) => {
      scene.onmessage = () => {
        for (;;) scene.postMessage(0);
      };
    });
    element.postMessage('go');
    expect((await nextError()).code).to.equal('limit');
    expect(element.readyState).to.equal('error');
  });
});
