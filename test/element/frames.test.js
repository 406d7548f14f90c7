import { expect } from '@open-wc/testing';
import { until } from '../support/browser.js';
import { add, mount, nextError, pageFrames, takeErrors } from '../support/scenes.js';

function counting(scene) {
  const frames = [];
  const heard = [];
  for (const type of ['pause', 'resume']) scene.addEventListener(type, () => heard.push(type));
  scene.onFrame((frame) =>
    frames.push({ ...frame, at: performance.timeOrigin + performance.now() }),
  );
  scene.expose({ frames: () => frames, count: () => frames.length, heard: () => heard });
}

/** A plain worker script, on the global `requestAnimationFrame`. */
const PLAIN = `
  let count = 0;
  onmessage = ({ data }) => data.expose({ count: () => count });
  (function loop() { count++; requestAnimationFrame(loop); })();`;

async function advances(element, by = 3) {
  const before = await element.call('count');
  await until(async () => (await element.call('count')) >= before + by);
}

async function expectStill(element) {
  await pageFrames(3);
  const before = await element.call('count');
  await pageFrames(8);
  expect(await element.call('count')).to.equal(before);
}

describe('frames', () => {
  it('run with a time that grows by each delta', async () => {
    const element = await mount(counting);
    await advances(element, 5);
    const frames = await element.call('frames');
    expect(frames[0]).to.include({ time: 0, delta: 0 });
    frames
      .slice(1)
      .forEach(({ time, delta }, index) =>
        expect(delta).to.be.closeTo(Math.min(100, time - frames[index].time), 1e-6),
      );
  });

  it("that outlast the display's keep their order, and still yield to calls and pauses", async () => {
    const element = await mount((scene) => {
      const times = [];
      scene.onFrame(({ time }) => {
        const end = performance.now() + [28, 5, 19, 40][times.push(time) % 4];
        while (performance.now() < end);
      });
      scene.expose({ times: () => times, count: () => times.length });
    });
    await advances(element, 20);
    element.paused = true;
    await expectStill(element);
    const times = await element.call('times');
    expect(times).to.eql([...new Set(times)].sort((a, b) => a - b));
    element.paused = false;
    await advances(element);
  });

  it('draw once when paused from the start, and once per step', async () => {
    const element = await mount(counting, { paused: '' });
    await expectStill(element);
    expect(await element.call('count')).to.equal(1);
    await element.step();
    const frames = await element.call('frames');
    expect(frames.length).to.equal(2);
    expect(frames[1].delta).to.be.closeTo(16.67, 0.01);
  });

  for (const [name, scene] of [
    ['onFrame', counting],
    ['requestAnimationFrame', PLAIN],
  ]) {
    it(`from ${name} stop while paused, off screen or hidden`, async () => {
      const element = await mount(scene);
      for (const [property, off, on] of [
        ['paused', true, false],
        ['style', 'margin-top: 5000px', ''],
        ['hidden', true, false],
      ]) {
        await advances(element);
        element[property] = off;
        await expectStill(element);
        element[property] = on;
      }
      await advances(element);
    });
  }

  it('stop while the tab is hidden, and time stands still meanwhile', async () => {
    const element = await mount(counting);
    await advances(element);
    // Automated browsers keep every tab visible, so this stands in for the browser's own change.
    const hide = (value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    };
    hide(true);
    await expectStill(element);
    const { length } = await element.call('frames');
    hide(false);
    delete document.hidden;
    await advances(element);
    const [before, after] = (await element.call('frames')).slice(length - 1);
    expect(after.time - before.time).to.be.closeTo(16.67, 0.01);
    expect((await element.call('heard')).slice(-2)).to.eql(['pause', 'resume']);
  });

  it('keep under max-fps, with delta at most 100', async () => {
    const element = await mount(counting, { 'max-fps': '8' });
    await advances(element, 5);
    const frames = await element.call('frames');
    expect((frames.at(-1).at - frames[1].at) / (frames.length - 2)).to.be.above(90);
    expect(Math.max(...frames.map(({ delta }) => delta))).to.equal(100);
  });

  it('go on while the page is blocked', async () => {
    const element = await mount(counting);
    await advances(element);
    const now = () => performance.timeOrigin + performance.now();
    const from = now();
    while (now() < from + 500);
    const frames = await element.call('frames');
    expect(frames.filter(({ at }) => at > from + 50 && at < from + 450).length).to.be.above(1);
  });

  it('drop a callback that throws, report it once, and keep the others', async () => {
    const element = await mount((scene) => {
      let count = 0;
      scene.onFrame(() => null.boom);
      scene.onFrame(async () => null.boom);
      scene.onFrame(() => count++);
      const stop = scene.onFrame(
        () => (stop(), scene.setState({ runs: (scene.state.runs ?? 0) + 1 })),
      );
      scene.expose({ count: () => count });
    });
    await advances(element);
    expect(takeErrors().map(({ code }) => code)).to.eql(['scene-error', 'scene-error']);
    expect(element.runs).to.equal(1);
  });

  it('are given to a set-up that awaits one off screen', async () => {
    const parent = add('<div hidden></div>');
    const element = await mount(
      async (scene) => scene.setState({ at: await new Promise(requestAnimationFrame) }),
      { parent },
    );
    expect(element.at).to.be.above(0);
  });

  it('go on after a rejection that nothing handles, which is reported', async () => {
    const element = await mount(`Promise.reject(new Error('Lost')); export default ${counting}`);
    expect((await nextError()).message).to.include('Lost');
    await advances(element);
  });
});
