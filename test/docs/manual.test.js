// Runs the snippets of the README and the core pages of the manual, as they are written there.
import { expect } from '@open-wc/testing';
import { sendMouse } from '@web/test-runner-commands';
import { nextEvent, until } from '../support/browser.js';
import { CLEAR, picture } from '../support/scenes.js';
import { LIBRARY, readManual } from './snippets.js';

const BLACK = [0, 0, 0, 255];
const script = (code) => `<script type="module">${code}</script>`;

describe('the manual', () => {
  it('README: the ball is drawn, follows the pointer and counts a click', async () => {
    const { html, open } = await readManual('/README.md');
    const element = await open(html[0].replace('node_modules/worker-canvas-element', ''));
    expect((await picture(element)).at(150, 75)).to.eql(BLACK);

    const { top } = element.getBoundingClientRect();
    await sendMouse({ type: 'click', position: [60, top + 100] });
    await until(() => element.textContent.includes('Clicks: 1'));
    await element.step();
    const { at } = await picture(element);
    expect([at(60, 100), at(150, 75)]).to.eql([BLACK, CLEAR]);
  });

  it('the element: the counter counts, and takes the styles', async () => {
    const { html, js, css, open } = await readManual('/docs/element.md');
    const element = await open(`${LIBRARY}<style>${css[0]}</style>${html[0]}${script(js[0])}`);
    await until(() => element.ownerDocument.title === '15');
    expect([element.state.count, element.textContent.trim()]).to.eql([15, '15']);
    expect([element.offsetWidth, element.offsetHeight]).to.eql([640, 360]);
  });

  describe('scenes', () => {
    it('the timer runs out, and restarts', async () => {
      const { html, open } = await readManual('/docs/scenes.md');
      const element = await open(LIBRARY + html[0]);
      await until(() => element.ended);
      const ended = nextEvent(element, 'time-up');
      await element.call('restart');
      await ended;
      expect((await picture(element)).at(0, 0)).to.eql(CLEAR);
    });

    it('the loader hands over a buffer', async () => {
      const { open, write } = await readManual('/docs/scenes.md');
      await write('data.txt', 'hello');
      const element = await open(`${LIBRARY}<worker-canvas src="loader.js"></worker-canvas>`, {
        importMap: true,
      });
      const buffer = await element.call('download', ['data.txt']);
      expect(new TextDecoder().decode(buffer)).to.equal('hello');
    });

    it('the classic script draws with what it imports', async () => {
      const { open, write } = await readManual('/docs/scenes.md');
      await write('shapes.js', 'function drawSquare(ctx) { ctx.fillRect(0, 0, size, size); }');
      const element = await open(`${LIBRARY}<worker-canvas src="classic.js"></worker-canvas>`);
      expect((await picture(element)).at(25, 25)).to.eql(BLACK);
    });

    it('the plain script draws and posts', async () => {
      const { open } = await readManual('/docs/scenes.md');
      const element = await open(`${LIBRARY}<worker-canvas></worker-canvas>`);
      element.src = 'plain.js';
      expect((await nextEvent(element, 'message')).data).to.equal('drawn');
      expect((await picture(element)).at(25, 25)).to.eql(BLACK);
    });
  });

  it('security: a guest runs with no origin, on a runtime that the page names', async () => {
    const { html, js, open, write } = await readManual('/docs/security.md');
    await write('guest.js', 'export default (scene) => scene.setState({ origin });');
    const setup = script(js[0].replace('/vendor/worker-canvas', '/dist/cdn'));
    const element = await open(html[0] + setup, { importMap: true });
    await element.ready;
    expect(element.state).to.eql({ origin: 'null' });
  });
});
