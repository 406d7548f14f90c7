import { expect } from '@open-wc/testing';
import { sendKeys } from '@web/test-runner-commands';
import { serve, until } from '../support/browser.js';
import { add, CLEAR, mount, picture } from '../support/scenes.js';
import { down, fire, move, resetMouseAfterEach, up } from './support.js';

const BLACK = [0, 0, 0, 255];
const manual = await (await fetch('/docs/input.md')).text();
const [dot, , speed, sender, receiver] = [...manual.matchAll(/```js\n([^]*?)```/g)].map(
  (match) => match[1],
);

describe('the manual for input', () => {
  resetMouseAfterEach();

  it('has a dot that is dragged, and put back', async () => {
    const element = await mount(dot);
    const look = async () => {
      await element.step();
      const { at } = await picture(element);
      return [at(20, 20), at(200, 100)];
    };
    await move(50, 50);
    await down();
    await move(200, 100);
    await up();
    expect(await look()).to.eql([CLEAR, BLACK]);
    await sendKeys({ press: 'Space' });
    expect(await look()).to.eql([BLACK, CLEAR]);
  });

  it('has a scene that follows a slider', async () => {
    const element = await mount(speed);
    const slider = add('<input type="range" value="3">');
    element.addEventTarget(slider, 'speed');
    await until(() => element.speed === 3);
    fire(Object.assign(slider, { value: 8 }), Event, 'input');
    await until(() => element.speed === 8);
  });

  it('has a worker with no element, which hears the wheel and a slider', async () => {
    const [canvas, slider] = [add('<canvas></canvas>'), add('<input id="speed" value="3">')];
    const folder = crypto.randomUUID();
    const write = (name, code) =>
      serve(code.replace(/worker-canvas-element\/event-port/, '/dist/event-port/index.js'), {
        folder,
        name,
      });
    await write('worker.js', `console.log = (value) => postMessage(value);\n${receiver}`);
    const { worker, events } = await import(
      await write('page.js', `${sender}\nexport { worker, events };`)
    );
    const logged = new Set();
    worker.addEventListener('message', ({ data }) => logged.add(data));

    await until(() => {
      const { defaultPrevented } = fire(canvas, WheelEvent, 'wheel', { deltaY: 7 });
      fire(slider, Event, 'input');
      // The deltas add up while the worker is behind.
      return defaultPrevented && logged.has('3') && [...logged].some((value) => value % 7 === 0);
    });
    events.close();
    worker.terminate();
  });
});
