// An element that is moved to another window.
import { expect } from '@open-wc/testing';
import { sendMouse } from '@web/test-runner-commands';
import {
  devtools,
  hasDevtools,
  itWith,
  itWithDevtools,
  nextEvent,
  serve,
  until,
} from '../support/browser.js';
import { add, create, mount, pageFrames, RED, sceneUrl, screenshot } from '../support/scenes.js';

function watchful(scene) {
  const { canvas, setState } = scene;
  const context = canvas.getContext('2d');
  setState({ run: Math.random() });
  for (const type of ['pause', 'resume'])
    scene.addEventListener(type, () => setState({ playing: type === 'resume' }));
  canvas.addEventListener('click', ({ canvasX }) => setState({ clickedAt: canvasX }));
  scene.onFrame(() => {
    context.fillStyle = 'red';
    context.fillRect(0, 0, canvas.width, canvas.height);
    setState({ buffer: `${canvas.width}x${canvas.height}` });
  });
}

async function addFrame() {
  const src = await serve('<!doctype html><body style="margin: 0">', { name: 'frame.html' });
  const frame = Object.assign(document.createElement('iframe'), { src, width: 400, height: 200 });
  frame.style.cssText = 'position: fixed; left: 100px; top: 200px; border: 0';
  await nextEvent(add(frame), 'load');
  return frame;
}

const setRatio = (deviceScaleFactor) =>
  devtools('Emulation.setDeviceMetricsOverride', {
    width: 800,
    height: 600,
    deviceScaleFactor,
    mobile: false,
  });

describe('in another window', () => {
  for (const thread of ['auto', 'main']) {
    it(`a scene goes on with that window's size and input, and comes back (${thread})`, async () => {
      const element = await mount(watchful, { thread, style: 'width: 100%' });
      const { run } = element;
      const frame = await addFrame();
      frame.contentDocument.body.append(element);
      await until(() => element.buffer === '400x150');
      if (hasDevtools) await until(async () => `${(await screenshot()).at(490, 340)}` === `${RED}`);
      await sendMouse({ type: 'click', position: [130, 220] });
      expect(await until(() => element.clickedAt)).to.equal(30);
      frame.width = 250;
      await until(() => element.buffer === '250x150');

      add(element);
      await until(() => element.buffer === `${document.body.clientWidth}x150`);
      expect([element.run, element.shadowRoot.adoptedStyleSheets.length]).to.eql([run, 1]);
    });
  }

  it("frames follow that window's scrolling and visibility", async () => {
    const element = await mount(watchful);
    const page = (await addFrame()).contentDocument;
    page.body.style.height = '3000px';
    page.body.append(element);
    page.defaultView.scrollTo(0, 1000);
    await until(() => element.playing === false);
    page.defaultView.scrollTo(0, 0);
    await until(() => element.playing);
    // Automated browsers keep every window visible, so this stands in for the browser's own change.
    Object.defineProperty(page, 'hidden', { value: true });
    page.dispatchEvent(new Event('visibilitychange'));
    await until(() => element.playing === false);
  });

  it('a lazy scene starts when that window reaches it, and ends when it closes', async () => {
    const src = await sceneUrl(watchful);
    const element = add(create({ src, loading: 'lazy', style: 'margin-top: 3000px' }));
    await element.updateComplete;
    const frame = await addFrame();
    frame.contentDocument.body.append(element);
    await pageFrames(3);
    expect(element.readyState).to.equal('idle');
    frame.contentWindow.scrollTo(0, 3000);
    await until(() => element.readyState === 'running');
    frame.remove();
    await until(() => element.readyState === 'idle');
  });

  itWithDevtools('the buffer stays at twice the box, at a ratio of 2', async () => {
    await setRatio(2);
    try {
      const element = await mount(watchful);
      (await addFrame()).contentDocument.body.append(element);
      await pageFrames(10);
      expect([element.buffer, element.offsetWidth]).to.eql(['600x300', 300]);
    } finally {
      await setRatio(1);
    }
  });

  itWith('picture-in-picture', hasDevtools && 'documentPictureInPicture' in window)(
    'a scene plays in a picture-in-picture window, and is taken back as it closes',
    async () => {
      const element = await mount(watchful, { style: 'width: 100%' });
      const { run } = element;
      await sendMouse({ type: 'click', position: [5, 5] });
      const view = await window.documentPictureInPicture.requestWindow({ width: 320, height: 240 });
      view.addEventListener('pagehide', () => add(element));
      view.document.body.style.cssText = 'margin: 0; width: 222px';
      view.document.body.append(element);
      await until(() => element.buffer === '222x150');
      view.close();
      await until(() => element.buffer === `${document.body.clientWidth}x150`);
      expect(element.run).to.equal(run);
    },
  );
});
