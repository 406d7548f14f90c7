// Every press ends, wherever the pointer is let go.
import { expect } from '@open-wc/testing';
import { itWithDevtools, otherOrigin, serve, until } from '../support/browser.js';
import { add, pageFrames } from '../support/scenes.js';
import * as input from './support.js';

const { canvasOf, down, fire, heard, mountRecorder, mouse, move, up } = input;

const ENDINGS = 'pointerdown pointerup pointercancel mousedown mouseup click';
const BESIDE = 'position: absolute; left: 350px; top: 0; width: 200px; height: 150px';

async function frame(origin = '') {
  const src = origin + (await serve('<p>Another page', { name: 'page.html' }));
  const element = add(`<iframe src="${src}" style="${BESIDE}"></iframe>`);
  await new Promise((resolve) => (element.onload = resolve));
  return element;
}

describe('a press on the canvas', () => {
  input.resetMouseAfterEach();

  const OBSTACLES = {
    'a frame': () => frame(),
    "another origin's frame": () => frame(otherOrigin),
    'a disabled button': () => add(`<button disabled style="${BESIDE}"><b>No</b></button>`),
    'a disabled field': () => add(`<input disabled style="${BESIDE}">`),
  };
  for (const [name, place] of Object.entries(OBSTACLES)) {
    it(`ends once over ${name}, which then works as before`, async () => {
      const element = await mountRecorder({ canvas: ENDINGS });
      const obstacle = await place();
      const markup = obstacle.outerHTML;
      await move(50, 50);
      await down();
      for (const x of [440, 450]) await move(x, 75).then(() => pageFrames(2));
      await up();

      const types = [];
      await until(async () => types.push(...(await heard(element, 'type'))) >= 4);
      await move(50, 50);
      types.push(...(await heard(element, 'type')));
      expect(types).to.eql(['pointerdown', 'mousedown', 'pointerup', 'mouseup']);
      expect(getComputedStyle(obstacle).pointerEvents).to.equal('auto');
      expect(obstacle.outerHTML).to.equal(markup);
    });
  }

  itWithDevtools('is cancelled at the next move, if its release went unheard', async () => {
    const element = await mountRecorder({ canvas: ENDINGS });
    await mouse('mousePressed', 50, 60, { button: 'middle', buttons: 4, clickCount: 1 });
    await mouse('mouseMoved', 400, 60, { buttons: 0 });
    await mouse('mouseMoved', 60, 60, { buttons: 0 });
    expect((await heard(element, 'type', 'canvasX')).slice(2)).to.eql([
      'pointercancel 50',
      'mouseup 50',
    ]);
  });

  it('ends when the element moves to another window, whose input it then hears', async () => {
    const element = await mountRecorder({ canvas: `${ENDINGS} keydown keyup`, window: 'scroll' });
    const { contentDocument, contentWindow } = await frame();
    fire(canvasOf(element), PointerEvent, 'pointerdown', { pointerId: 7, buttons: 1 });
    fire(canvasOf(element), KeyboardEvent, 'keydown', { code: 'KeyW' });
    contentDocument.body.append(element);
    await element.updateComplete;
    dispatchEvent(new Event('scroll'));
    contentWindow.dispatchEvent(new contentWindow.Event('scroll', { cancelable: true }));

    const events = await element.take();
    const types = events.map(({ type }) => type);
    expect(types).to.eql(['pointerdown', 'keydown', 'keyup', 'pointercancel', 'scroll']);
    expect(events.at(-1).cancelable).to.equal(true);
    expect(events.at(-1).timeStamp).to.be.closeTo(events[2].timeStamp, 50);
  });

  it('ends the keys that were pressed under Command, which macOS does not', async () => {
    const element = await mountRecorder({ canvas: 'keydown keyup' });
    Object.defineProperty(navigator, 'platform', { value: 'MacIntel', configurable: true });
    for (const [type, code, metaKey] of [
      ['keydown', 'KeyW', false],
      ['keydown', 'MetaLeft', true],
      ['keydown', 'KeyZ', true],
      ['keyup', 'MetaLeft', false],
    ])
      fire(canvasOf(element), KeyboardEvent, type, { code, metaKey });
    delete navigator.platform;
    expect((await heard(element, 'type', 'code')).slice(3)).to.eql([
      'keyup KeyZ',
      'keyup MetaLeft',
    ]);
  });
});
