// What events carry beyond their plain fields: pasted and dropped data, points, and places in the buffer.
import { expect } from '@open-wc/testing';
import { sendKeys } from '@web/test-runner-commands';
import { until } from '../support/browser.js';
import { add, mount } from '../support/scenes.js';
import * as input from './support.js';

const { canvasOf, click, fieldsOf, fire, mountRecorder } = input;

function reader(scene) {
  async function read({ type, clipboardData, dataTransfer = clipboardData }) {
    const items = [...dataTransfer.items].map((item) =>
      item.kind === 'file'
        ? item.getAsFile().text()
        : new Promise((done) => item.getAsString(done)),
    );
    scene.setState({
      [type]: {
        data: ['Text', 'text/html', 'url', 'text/none'].map((name) => dataTransfer.getData(name)),
        files: [...dataTransfer.files].map(({ name }) => name),
        items: (await Promise.all(items)).sort(),
      },
    });
  }
  scene.canvas.addEventListener('drop', read);
  scene.canvas.addEventListener('paste', read);
}

describe('pasted and dropped data', () => {
  input.resetMouseAfterEach();

  it('is all there after a drop', async () => {
    const element = await mount(reader);
    const dataTransfer = new DataTransfer();
    dataTransfer.setData('text/plain', 'plain');
    dataTransfer.setData('text/html', '<b>bold</b>');
    dataTransfer.setData('text/uri-list', '# A comment\r\nhttp://a.test/\r\nhttp://b.test/');
    dataTransfer.items.add(new File(['within'], 'note.txt'));
    fire(canvasOf(element), DragEvent, 'drop', { dataTransfer });

    const { data, files, items } = await until(() => element.state.drop);
    expect(data).to.eql(['plain', dataTransfer.getData('text/html'), 'http://a.test/', '']);
    expect(files).to.eql(['note.txt']);
    expect(items).to.have.length(4).and.include.members(['plain', 'within']);
  });

  for (const attributes of [{}, { sandbox: '' }]) {
    it(`reaches the focused canvas from a real paste, with ${JSON.stringify(attributes)}`, async () => {
      const element = await mount(reader, attributes);
      const field = add('<input value="ünï ✂">');
      field.focus();
      field.select();
      await sendKeys({ press: 'Control+c' });
      await click(20, 20);
      await sendKeys({ press: 'Control+v' });
      expect((await until(() => element.state.paste)).data[0]).to.equal('ünï ✂');
    });
  }
});

describe('canvasX and canvasY', () => {
  input.resetMouseAfterEach();

  // The box is 300 by 150, the buffer is 100 by 100, and the click is at 120, 60.
  const PLACES = {
    '': [40, 40],
    'object-fit: contain': [30, 40],
    'object-fit: cover': [40, 45],
    'object-fit: none': [20, 35],
    'object-fit: scale-down; object-position: right 90px top 10px': [10, 50],
    'object-fit: contain; object-position: 0 0': [80, 40],
    'object-position: 30px -15px': [30, 50],
    'box-sizing: border-box; padding: 10px 50px 40px': [35, 50],
  };
  for (const [style, place] of Object.entries(PLACES)) {
    it(`are the picture's under "${style}"`, async () => {
      add(`<style>worker-canvas::part(canvas) { ${style} }</style>`);
      const size = { width: 100, height: 100, style: 'width: 300px; height: 150px' };
      const element = await mountRecorder({ canvas: 'click' }, size);
      await click(120, 60);
      const [{ canvasX, canvasY }] = await element.take();
      expect([canvasX, canvasY].map(Math.round)).to.eql(place);
    });
  }
});

describe('the points of a stroke', () => {
  const valuesAt = (step, pointerType) => ({
    view: window,
    pointerId: 3,
    pointerType,
    buttons: 1,
    shiftKey: step > 600,
    modifierCapsLock: step > 800,
    clientX: 10 + step / 8,
    clientY: 140 - step / 16,
    screenX: step,
    movementX: step % 3,
    pressure: (step % 8) / 8,
    ...(pointerType === 'pen' && { tiltX: step % 60, twist: step % 360, width: 1 + (step % 4) }),
  });

  it('share nothing with the move before, when each is sent alone', async () => {
    const element = await mountRecorder({ canvas: 'pointermove' });
    for (const width of [1, 7]) {
      fire(canvasOf(element), PointerEvent, 'pointermove', { ...valuesAt(1, 'mouse'), width });
      expect((await element.take()).map((move) => move.width)).to.eql([width]);
    }
  });

  for (const pointerType of ['mouse', 'pen']) {
    it(`are each as the page had it, when a ${pointerType} outruns the scene`, async () => {
      const element = await mount(`export default (scene) => {
        const moves = [];
        const read = (point) => ({ ...(${fieldsOf})(point), points: undefined });
        scene.canvas.onpointermove = (event) => moves.push([read(event), event.getCoalescedEvents().map(read)]);
        scene.expose({ moves: () => moves });
      }`);
      const sent = [];
      canvasOf(element).onpointermove = (event) => sent.push(fieldsOf(event));
      for (let step = 0; step < 1000; step++)
        fire(canvasOf(element), PointerEvent, 'pointermove', valuesAt(step, pointerType));

      const moves = await element.call('moves');
      const isCompared = (name) =>
        !input.NOT_CARRIED.test(name) && !/^(points|eventPhase)$/.test(name);
      const names = Object.keys(sent[0]).filter(isCompared);
      const row = (fields) => names.map((name) => `${name} ${fields[name]}`);
      expect(moves.length).to.be.below(100);
      moves
        .flatMap(([, points]) => points)
        .forEach((point, step) => expect(row(point)).to.eql(row(sent[step])));
      expect(moves.flatMap(([, points]) => points)).to.have.length(1000);
      expect(moves.reduce((sum, [{ movementX }]) => sum + movementX, 0)).to.equal(
        sent.reduce((sum, { movementX }) => sum + movementX, 0),
      );
      expect(row({ ...moves.at(-1)[0], movementX: 0 })).to.eql(
        row({ ...sent.at(-1), movementX: 0 }),
      );
    });
  }
});

describe('a listener, as on a page,', () => {
  it('cannot cancel if it is passive, and needs a real signal', async () => {
    function attempts(target) {
      const outcomes = [];
      const cancel = (event) => (event.preventDefault(), outcomes.push(event.defaultPrevented));
      for (const [listener, options] of [
        [cancel, { passive: true }],
        [(event) => cancel(event), { signal: undefined }],
        [() => {}, { signal: null }],
        [() => {}, { signal: {} }],
        ['text'],
        [null],
      ]) {
        try {
          target.addEventListener('click', listener, options);
        } catch (error) {
          outcomes.push(error.name);
        }
      }
      target.dispatchEvent(new Event('click', { cancelable: true }));
      return outcomes;
    }
    const element = await mount(`export default (scene) => {
      const outcomes = (${attempts})(scene.canvas);
      scene.expose({ outcomes: () => outcomes });
    }`);
    const plain = add('<div></div>');
    const expected = attempts(plain);
    for (const target of [plain, canvasOf(element)]) fire(target, MouseEvent, 'click');
    expect(await element.call('outcomes')).to.eql(expected);
  });
});
