// The same real input goes to a plain <canvas>, then to <worker-canvas> in its place.
import { expect } from '@open-wc/testing';
import { sendKeys } from '@web/test-runner-commands';
import { devtools, isWebKit, itWithDevtools } from '../support/browser.js';
import { add, pageFrames } from '../support/scenes.js';
import * as input from './support.js';

const { canvasOf, click, down, fieldsOf, key, mountRecorder, mouse, move, touch, up } = input;

const PHASES = ['down', 'move', 'up', 'over', 'out', 'enter', 'leave'];
const TYPES = [
  ...PHASES.flatMap((phase) => [`pointer${phase}`, `mouse${phase}`]),
  ...'pointercancel gotpointercapture lostpointercapture click auxclick dblclick contextmenu wheel'.split(
    ' ',
  ),
  ...'touchstart touchmove touchend touchcancel keydown keypress keyup focus blur'.split(' '),
];

/** The page's fields of each event. Each finger gets a new id, so ids become their order. */
function comparable(events, like, except) {
  const ids = [];
  const visit = (value, model, name) => {
    if (name === 'pointerId') return ids.includes(value) ? ids.indexOf(value) : ids.push(value) - 1;
    if (Array.isArray(value)) return value.map((item, index) => visit(item, model?.[index]));
    if (Object(value) !== value) return value;
    const names = Object.keys(model ?? value).filter(
      (name) => !input.NOT_CARRIED.test(name) && !except.includes(name),
    );
    return Object.fromEntries(names.map((name) => [name, visit(value[name], model?.[name], name)]));
  };
  return visit(events, like);
}

const BOX = 'position: relative; display: block; width: 300px; height: 150px;';

/** Runs `steps` on each of the two, and returns the events once they are known to be equal. */
async function compare(
  steps,
  { parent = add('<div></div>'), style = '', types = TYPES, except = [] } = {},
) {
  const run = async (target, take) => {
    const events = [];
    // Movement is counted from the last position, and some engines count clicks by place.
    await click(700, 550);
    // A frame after each layout, Chromium hovers the mouse wherever the last pointer is, even a pen.
    await pageFrames(2);
    await take();
    for (const step of steps) {
      await step(target);
      events.push(...(await take()));
    }
    return events;
  };
  parent.addEventListener('contextmenu', (event) => event.preventDefault(), true);

  const seen = [];
  const plain = add(`<canvas tabindex="0" style="${BOX} ${style}"></canvas>`, parent);
  for (const type of types)
    plain.addEventListener(type, (event) => seen.push(fieldsOf(event)), { passive: true });
  const expected = await run(plain, () => seen.splice(0));
  plain.remove();

  const element = await mountRecorder({ canvas: types.join(' ') }, { parent, style: BOX + style });
  const actual = await run(canvasOf(element), element.take);

  const typesOf = (events) => events.map(({ type }) => type).join(' ');
  expect(typesOf(actual)).to.equal(typesOf(expected));
  const [ours, theirs] = [actual, expected].map((events) => comparable(events, expected, except));
  ours.forEach((event, index) => expect(event, event.type).to.eql(theirs[index]));
  return actual;
}

const ofType = (events, wanted) => events.filter(({ type }) => type === wanted);

describe('input, beside a plain canvas', () => {
  input.resetMouseAfterEach();

  it('has the same mouse events', async () => {
    const events = await compare([
      () => move(20, 30),
      () => down(),
      () => move(60, 70),
      () => up(),
      () => move(400, 300),
    ]);
    for (const type of ['pointerenter', 'mouseover', 'click', 'pointerleave'])
      expect(ofType(events, type), type).to.have.length(1);
  });

  it('has the same keys and focus', async () => {
    const events = await compare(
      [
        (canvas) => canvas.focus(),
        () => sendKeys({ press: 'Shift+KeyA' }),
        () => sendKeys({ press: 'ArrowLeft' }),
        (canvas) => canvas.blur(),
      ],
      // Firefox and WebKit give keys a position, which is always 0.
      { except: ['layerX', 'layerY', 'pageX', 'pageY'] },
    );
    expect(ofType(events, 'keydown')[1]).to.include({ code: 'KeyA', keyCode: 65, shiftKey: true });
  });

  itWithDevtools(
    'has the same repeats, key locations, double clicks, chords and context menu',
    async () => {
      const numpad = { key: '1', code: 'Numpad1', windowsVirtualKeyCode: 97, isKeypad: true };
      const press = (type, button, buttons, clickCount) => () =>
        mouse(type, 50, 50, { button, buttons, clickCount, modifiers: 9 });
      const events = await compare([
        press('mousePressed', 'left', 1, 2),
        press('mouseReleased', 'left', 0, 2),
        press('mousePressed', 'left', 1, 1),
        press('mousePressed', 'right', 3, 1),
        press('mouseReleased', 'right', 1, 1),
        press('mouseReleased', 'left', 0, 1),
        () => key('keyDown', { ...numpad, autoRepeat: true }),
        () => key('keyUp', numpad),
      ]);
      expect(ofType(events, 'contextmenu')).to.have.length(1);
      expect(ofType(events, 'dblclick')[0].modifiers).to.eql(['Alt', 'Shift']);
      expect(ofType(events, 'keydown')[0]).to.include({ repeat: true, location: 3 });
    },
  );

  itWithDevtools('has the same pen and wheel', async () => {
    const pen = { pointerType: 'pen', button: 'left', buttons: 1, clickCount: 1, tiltX: 20 };
    const turned = { force: 0.75, tiltY: -35, twist: 90, tangentialPressure: 0.25 };
    const events = await compare([
      () => mouse('mousePressed', 40.5, 40.25, { ...pen, force: 0.25 }),
      () => mouse('mouseMoved', 80.75, 60.5, { ...pen, ...turned }),
      () => mouse('mouseReleased', 80, 60, { ...pen, buttons: 0 }),
      () => mouse('mouseMoved', 500, 500, { pointerType: 'pen' }),
      async (canvas) => {
        const wheeled = new Promise((resolve) => (canvas.onwheel = resolve));
        await mouse('mouseWheel', 80, 60, { deltaX: 3, deltaY: -120 });
        await wheeled;
      },
    ]);
    const stroke = ofType(events, 'pointermove')[0];
    expect(stroke).to.include({ pointerType: 'pen', pressure: 0.75, tiltY: -35, twist: 90 });
    expect(ofType(events, 'wheel')[0]).to.include({ deltaX: 3, deltaY: -120, deltaMode: 0 });
  });

  itWithDevtools('has the same fingers, one of them elsewhere, to a cancel', async () => {
    const [first, second, outside] = [
      { id: 1, x: 40, y: 40, radiusX: 5, radiusY: 7, force: 0.5 },
      { id: 2, x: 200, y: 90 },
      { id: 3, x: 500, y: 100 },
    ];
    const slowly =
      (...args) =>
      () =>
        touch(...args).then(() => pageFrames(2));
    const parent = add('<div style="touch-action: none"></div>');
    await devtools('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 5 });
    const events = await compare(
      [
        slowly('touchStart', first),
        slowly('touchStart', first, second),
        slowly('touchStart', first, second, outside),
        slowly('touchMove', { ...first, x: 90 }, second, outside),
        slowly('touchEnd', second),
        slowly('touchCancel'),
      ],
      // Chromium's `touchend` differs in this from one gesture to the next, on any element.
      { parent, except: ['cancelable'] },
    ).finally(() => devtools('Emulation.setTouchEmulationEnabled', { enabled: false }));
    const { touches, targetTouches, changedTouches } = ofType(events, 'touchmove')[0];
    expect([touches.length, targetTouches.length, changedTouches.length]).to.eql([3, 2, 1]);
    expect(changedTouches[0]).to.include({ canvasX: 90, canvasY: 40 });
    expect(ofType(events, 'pointercancel')).to.have.length(1);
  });

  it('has the same coalesced points, and wheels that count lines', async () => {
    const point = (clientX) => ({ clientX, clientY: 9, pressure: clientX / 64, bubbles: true });
    const coalescedEvents = [8, 16, 32].map((x) => new PointerEvent('pointermove', point(x)));
    const moved = new PointerEvent('pointermove', { ...point(32), coalescedEvents });
    const element = await mountRecorder({ canvas: 'pointermove wheel' });
    canvasOf(element).dispatchEvent(moved);
    input.fire(canvasOf(element), WheelEvent, 'wheel', { deltaY: 3, deltaMode: 1 });
    const [{ points }, wheel] = await element.take();
    const course = (list) => list.map(([clientX, , , pressure]) => [clientX, pressure]);
    expect(course(points)).to.eql(course(fieldsOf(moved).points));
    expect(wheel).to.include({ deltaY: 3, deltaMode: 1 });
  });

  it("reads a wheel's delta before its mode, which makes Firefox count in pixels", async () => {
    const element = await mountRecorder({ canvas: 'wheel' });
    const reads = [];
    const turn = new WheelEvent('wheel');
    for (const name of ['deltaY', 'deltaMode'])
      Object.defineProperty(turn, name, { get: () => reads.push(name) });
    canvasOf(element).dispatchEvent(turn);
    expect(reads[0]).to.equal('deltaY');
  });

  itWithDevtools('has every point of a stroke that is faster than the frames', async () => {
    const element = await mountRecorder({ canvas: 'pointermove' }, { style: 'margin-left: 10px' });
    const seen = [];
    canvasOf(element).onpointermove = (event) => seen.push(fieldsOf(event));
    await Promise.all(Array.from({ length: 40 }, (_, step) => mouse('mouseMoved', 20 + step, 20)));
    expect(seen.length).to.be.below(40);
    const pointsOf = (events) => events.flatMap(({ points }) => points);
    expect(pointsOf(await element.take()))
      .to.have.length(40)
      .and.eql(pointsOf(seen));
  });

  const tall = '<div style="height: 900px"></div>';
  const LAYOUTS = {
    'on a scrolled page': () => {
      const parent = add('<div style="padding: 1000px 0 0 30px; height: 2000px"></div>');
      scrollTo(0, 950);
      return { parent };
    },
    'in a scrolled box': () => {
      const box = add(
        `<div style="overflow: auto; height: 300px">${tall}<div style="height: 900px"></div></div>`,
      );
      box.scrollTop = 870;
      return { parent: box.lastElementChild };
    },
    'under a turned and scaled parent': () => ({
      parent: add(
        '<div style="width: 300px; transform: translate(20px, 30px) rotate(20deg) scale(1.5)"></div>',
      ),
    }),
    'in perspective': () => ({ style: 'transform: perspective(400px) rotateY(25deg)' }),
    'under CSS zoom': () => ({ parent: add('<div style="zoom: 1.5; padding: 10px"></div>') }),
    'with a border, at a fraction of a pixel': () => ({
      style: 'border: 7px solid; margin: 10.5px',
      // WebKit counts a plain canvas's border into its offsets, against the standard.
      except: ['layerX', 'layerY', ...(isWebKit ? ['offsetX', 'offsetY'] : [])],
    }),
    'right to left, in a grid': () => ({
      parent: add('<div dir="rtl" style="display: grid; width: 350px"></div>'),
    }),
    'in a modal dialog, in a shadow tree': () => {
      const root = add('<div></div>').attachShadow({ mode: 'closed' });
      const parent = add('<dialog style="margin: 20px"></dialog>', root);
      parent.showModal();
      return { parent };
    },
  };
  for (const [name, arrange] of Object.entries(LAYOUTS)) {
    it(`has the same coordinates ${name}`, async () => {
      const types = ['pointerdown', 'mouseup', 'click', 'keydown'];
      const events = await compare([() => click(160, 110)], { ...arrange(), types });
      expect(events).to.have.length(3);
    });
  }
});
