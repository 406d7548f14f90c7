// The other tests rely on every engine's launcher giving the same page and the same input.
import { expect } from '@open-wc/testing';
import { resetMouse, sendKeys, sendMouse } from '@web/test-runner-commands';
import { nextEvent, serve, until } from './browser.js';
import { add, record } from './scenes.js';

describe('the launcher', () => {
  afterEach(() => resetMouse());

  it('gives a visible, focused page of 800 by 600 pixels', () => {
    expect([innerWidth, innerHeight, document.hidden, document.hasFocus()]).to.eql([
      800,
      600,
      false,
      true,
    ]);
  });

  it('drags with a real mouse', async () => {
    const box = add('<div style="height: 100px"></div>');
    const events = record(box, 'pointerdown', 'pointerup');
    await sendMouse({ type: 'move', position: [10, 20] });
    await sendMouse({ type: 'down' });
    await sendMouse({ type: 'move', position: [30, 40] });
    await sendMouse({ type: 'up' });
    await until(() => events.length === 2);
    expect(events.map((e) => `${e.type} ${e.pointerType} ${e.x},${e.y} ${e.isTrusted}`)).to.eql([
      'pointerdown mouse 10,20 true',
      'pointerup mouse 30,40 true',
    ]);
  });

  it('types, holds keys and presses chords', async () => {
    const [first, second] = [add('<input>'), add('<input>')];
    const events = record(second, 'focus', 'keydown', 'keyup', 'blur');
    second.focus();
    await sendKeys({ type: 'a' });
    await sendKeys({ down: 'ArrowLeft' });
    await sendKeys({ press: 'KeyB' });
    await sendKeys({ up: 'ArrowLeft' });
    await sendKeys({ press: 'Space' });
    await sendKeys({ press: 'Shift+Tab' });
    await until(() => document.activeElement === first);
    expect(second.value).to.equal('b a');
    expect(events.map(({ type, code }) => code ?? type).join(' ')).to.equal(
      'focus KeyA KeyA ArrowLeft KeyB KeyB ArrowLeft Space Space ShiftLeft Tab blur',
    );
  });
});

describe('the driver', () => {
  it('lets a worker start workers, however often', async () => {
    const child = await serve('');
    const parent = await serve(`
      for (let count = 0; count < 3; count++) new Worker('${child}');
      postMessage('started');`);
    for (let round = 0; round < 30; round++) {
      const worker = new Worker(parent);
      expect((await nextEvent(worker, 'message')).data).to.equal('started');
      worker.terminate();
    }
  });
});
