// Each scene in a group has a port of its own, and a busy worker reads the ports in any order.
import { expect } from '@open-wc/testing';
import { canvasOf, fire } from '../input/support.js';
import { add, mount } from '../support/scenes.js';

function listener(scene) {
  self.heard ??= [];
  self.hear ??= ({ type, pointerId, target }) =>
    self.heard.push(`${type} ${pointerId} on ${target.label ?? 'the page'}`);
  scene.canvas.label = scene.props.label;
  self.addEventListener('pointerup', self.hear);
  document.addEventListener('pointermove', self.hear);
  scene.expose({
    heard: () => self.heard,
    stall(milliseconds) {
      for (const until = performance.now() + milliseconds; performance.now() < until;);
    },
  });
}

/** Fires an event over `element`, later than any before it by even the coarsest clock. */
function fireOver(
  element,
  type,
  pointerId,
  target = element.shadowRoot ? canvasOf(element) : element,
) {
  for (const now = performance.now(); performance.now() === now;);
  const { x, y } = element.getBoundingClientRect();
  fire(target, PointerEvent, type, { pointerId, clientX: x + 5, clientY: y + 5 });
}

describe("the window that a group's scenes share", () => {
  let places;

  beforeEach(async () => {
    const attributes = { 'dom-shim': '', 'worker-group': crypto.randomUUID() };
    places = {
      first: await mount(listener, { ...attributes, 'data-label': 'first' }),
      second: await mount(listener, { ...attributes, 'data-label': 'second' }),
      'the page': add('<p>Outside</p>'),
    };
    await heard();
  });

  async function heard() {
    await places.first.call('heard');
    return places.second.call('heard');
  }

  /** Fires an event over each of the named places in turn, ten times, while the worker is busy. */
  async function expectEachOnce(type, names) {
    const stalled = places.first.call('stall', [200]);
    const expected = Array.from({ length: 10 * names.length }, (_, id) => {
      const name = names[id % names.length];
      fireOver(places[name], type, id);
      return `${type} ${id} on ${name}`;
    });
    await stalled;
    expect(await heard()).to.have.members(expected);
  }

  it('hears each release once, wherever it was', () =>
    expectEachOnce('pointerup', ['first', 'second', 'the page']));

  it("hears each pointer's move over either canvas", () =>
    expectEachOnce('pointermove', ['first', 'second']));

  for (const type of ['pointerup', 'pointermove']) {
    it(`hears one ${type} of a pointer that is captured, away from both canvases`, async () => {
      const stalled = places.first.call('stall', [200]);
      fireOver(places['the page'], type, 1, canvasOf(places.first));
      fireOver(places['the page'], type, 2, canvasOf(places.second));
      await stalled;
      const pointers = (await heard()).map((text) => text.split(' ')[1]);
      expect(pointers).to.include('2').and.have.length(new Set(pointers).size);
    });
  }
});
