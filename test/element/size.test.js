import { expect } from '@open-wc/testing';
import { devtools, hasDevtools, itWithDevtools, until } from '../support/browser.js';
import {
  add,
  create,
  GREEN,
  mount,
  pageFrames,
  picture,
  RED,
  screenshot,
} from '../support/scenes.js';

/** A red circle of 40 CSS pixels at the top left, on green. */
function circle(scene) {
  const { canvas, size } = scene;
  const context = canvas.getContext('2d');
  const report = () =>
    scene.setState({ buffer: `${canvas.width}x${canvas.height}`, size: { ...size } });
  canvas.addEventListener('resize', report);
  report();
  scene.onFrame(() => {
    context.fillStyle = '#0f0';
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.fillStyle = '#f00';
    context.beginPath();
    context.arc(50 * size.pixelRatio, 50 * size.pixelRatio, 40 * size.pixelRatio, 0, 7);
    context.fill();
  });
}

const boxOf = (element) => `${element.offsetWidth}x${element.offsetHeight}`;
const setRatio = (deviceScaleFactor) =>
  devtools('Emulation.setDeviceMetricsOverride', {
    width: 800,
    height: 600,
    deviceScaleFactor,
    mobile: false,
  });

async function expectRound(element) {
  const { at } = await picture(element);
  expect([at(87, 50), at(93, 50), at(50, 87), at(50, 93)]).to.eql([RED, GREEN, RED, GREEN]);
}

describe('size', () => {
  afterEach(() => hasDevtools && setRatio(1));

  it('is 300×150 before and after loading, whatever lies inside', async () => {
    expect(boxOf(add(create()))).to.equal('300x150');
    const element = await mount(circle, {
      html: '<div style="width: 900px; height: 900px"></div>',
    });
    expect([boxOf(element), element.buffer, element.size]).to.eql([
      '300x150',
      '300x150',
      { width: 300, height: 150, pixelRatio: 1 },
    ]);
  });

  // The element is 300 by 150.
  const CONTENT_BOXES = {
    'padding: 10px 50px 40px; border: 5px solid': [300, 150],
    'box-sizing: border-box; padding: 10px 50px 40px': [200, 100],
    'box-sizing: border-box; border: solid; border-width: 1px 2px 3px 4px': [294, 146],
    'box-sizing: border-box; padding: 5%; border: 5px solid; scale: 2': [260, 110],
  };
  for (const [style, box] of Object.entries(CONTENT_BOXES)) {
    it(`is the canvas's content box before the page has rendered, under "${style}"`, async () => {
      add(`<style>worker-canvas::part(canvas) { ${style} }</style>`);
      // An observer is as silent as this in a background tab.
      const { observe } = ResizeObserver.prototype;
      ResizeObserver.prototype.observe = () => {};
      const element = await mount(circle).finally(
        () => (ResizeObserver.prototype.observe = observe),
      );
      expect([element.size.width, element.size.height]).to.eql(box);
    });
  }

  it('follows a parent that is shown and resized, and a circle stays round', async () => {
    const parent = add('<div style="display: none; width: 500px; height: 120px"></div>');
    const element = await mount(circle, { parent, style: 'width: 100%; height: 100%' });
    parent.style.display = 'block';
    await until(() => element.buffer === '500x120');
    await expectRound(element);
    parent.style.cssText = 'width: 110px; height: 400px';
    await until(() => element.buffer === '110x400');
    await expectRound(element);

    parent.hidden = true;
    await pageFrames();
    expect((await picture(element)).width).to.equal(110);
  });

  it('is new by the time of a call that follows a change of attribute', async () => {
    const element = await mount(circle);
    Object.assign(element, { width: 64, height: 32 });
    expect(await picture(element)).to.include({ width: 64, height: 32 });
  });

  itWithDevtools('follows the pixel ratio alone, up to max-pixel-ratio', async () => {
    const element = await mount(circle, { style: 'width: 400px; height: 300px' });
    for (const [ratio, buffer] of [
      [2, '800x600'],
      [1.5, '600x450'],
      [3, '1200x900'],
    ]) {
      await setRatio(ratio);
      await until(async () => (await screenshot()) && element.buffer === buffer);
      expect(element.size).to.eql({ width: 400, height: 300, pixelRatio: ratio });
    }
    element.maxPixelRatio = 2;
    await until(() => element.buffer === '800x600');
    expect([element.size.pixelRatio, boxOf(element)]).to.eql([2, '400x300']);
  });

  it('is fixed by width and height, which give a default size as on a canvas', async () => {
    const parent = add('<div style="width: 600px"><style>.wide { width: 100% }</style></div>');
    const element = await mount(circle, { parent, width: 200, height: 100 });
    expect([boxOf(element), element.buffer]).to.eql(['200x100', '200x100']);
    element.className = 'wide';
    await until(() => element.size.width === 600);
    expect([boxOf(element), element.buffer, element.size.pixelRatio]).to.eql([
      '600x300',
      '200x100',
      1 / 3,
    ]);
    element.width = element.height = null;
    await until(() => element.buffer === '600x150');
  });

  for (const layout of [
    'display: flex',
    'display: flex; flex-direction: column',
    'display: grid',
  ]) {
    it(`never feeds back into layout under ${layout}`, async () => {
      const parent = add(`<div style="${layout}; width: 500px; height: 200px"></div>`);
      const element = await mount(
        (scene) => {
          scene.canvas.getContext('2d');
          scene.onFrame(() =>
            Object.assign(scene.canvas, { width: 900, height: 700 })
              .getContext('2d')
              .fillRect(0, 0, 9, 9),
          );
        },
        { parent, style: 'flex: 1; width: auto' },
      );
      await pageFrames(4);
      expect(boxOf(element)).to.equal('500x200');
      parent.style.width = parent.style.height = '160px';
      await pageFrames(4);
      expect(boxOf(element)).to.equal('160x160');
    });
  }

  for (const attributes of [{}, { paused: '' }]) {
    it(`leaves no blank frame over sixty widths, ${'paused' in attributes ? 'paused' : 'running'}`, async () => {
      // Between tasks is when a picture can be shown, so that is when this looks.
      const element = await mount(
        `export default (scene) => {
          (${circle})(scene);
          const seen = [];
          const look = () => seen.push(scene.canvas.getContext('2d').getImageData(50, 50, 1, 1).data[0]);
          scene.canvas.addEventListener('resize', () => queueMicrotask(look));
          scene.expose({ seen: () => seen });
        }`,
        attributes,
      );
      for (let width = 201; width <= 260; width++) {
        element.style.width = `${width}px`;
        await until(() => element.size.width === width);
        if (hasDevtools && width % 10 === 0) expect((await screenshot()).at(50, 50)).to.eql(RED);
      }
      expect(await element.call('seen')).to.eql(Array(60).fill(255));
    });
  }

  it('keeps the picture of a scene that drew once', async () => {
    const element = await mount(({ canvas }) =>
      Object.assign(canvas.getContext('2d'), { fillStyle: 'red' }).fillRect(0, 0, 20, 20),
    );
    element.style.width = '400px';
    await until(async () => (await picture(element)).width === 400);
    const { at } = await picture(element);
    expect([at(19, 19), at(21, 19)[3]]).to.eql([RED, 0]);
  });
});
