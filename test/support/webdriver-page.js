// The part of a Puppeteer page that the runner's input commands use, over classic WebDriver.
import { createKeyboard } from './keyboard.js';
import { until } from './waiting.js';

const BUTTONS = { left: 0, middle: 1, right: 2 };

/** `send(method, path, body)` runs a command in a WebDriver session. */
export function webdriverPage(send) {
  const perform = (type, action) =>
    send('POST', '/actions', { actions: [{ type, id: type, actions: [action] }] });

  const evaluate = (script) => send('POST', '/execute/sync', { script, args: [] });

  const keyboard = createKeyboard(async (direction, value) => {
    // WebKit sends a key to the frame that it last heard had the focus. A script's answer comes
    // after any such news.
    if (direction === 'down') await evaluate('');
    await perform('key', { type: direction === 'down' ? 'keyDown' : 'keyUp', value });
  });

  const mouse = {
    move: (x, y) => perform('pointer', { type: 'pointerMove', duration: 0, x, y }),
    down: ({ button = 'left' }) =>
      perform('pointer', { type: 'pointerDown', button: BUTTONS[button] }),
    up: ({ button = 'left' }) => perform('pointer', { type: 'pointerUp', button: BUTTONS[button] }),
    async click(x, y, options) {
      await mouse.move(x, y);
      await mouse.down(options);
      await mouse.up(options);
    },
    async reset() {
      await send('DELETE', '/actions');
      await mouse.move(0, 0);
    },
  };

  /** WebDriver sizes the window, of which the toolbar takes a part. */
  const setViewport = ({ width, height }) =>
    until(async () => {
      const inner = await evaluate('return [innerWidth, innerHeight]');
      const [wider, taller] = [width - inner[0], height - inner[1]];
      if (wider === 0 && taller === 0) return true;
      const outer = await send('GET', '/window/rect');
      await send('POST', '/window/rect', {
        width: outer.width + wider,
        height: outer.height + taller,
      });
    });

  return { keyboard, mouse, setViewport, goto: (url) => send('POST', '/url', { url }) };
}
