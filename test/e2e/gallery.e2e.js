// Opens every example in the gallery, and uses it with real input.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { after, before, describe, it } from 'node:test';
import { serveDemo } from '../../demo/serve.js';
import { launchChromium } from '../support/chromium.js';
import { DESKTOP, PHONE, Visitor } from '../support/gallery-visitor.js';
import { until } from '../support/waiting.js';

const demo = new URL('../../demo/', import.meta.url);
const read = (path) => readFileSync(new URL(path, demo), 'utf8');
const examples = readdirSync(demo, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== 'shell')
  .map(({ name }) => name);

let server, browser;
before(async () => ([server, browser] = await Promise.all([serveDemo(), launchChromium()])));
after(() => Promise.all([browser.close(), server.close()]));

/** A test that opens an example, and fails on anything in the console. */
const visiting = (name, device, use) => async () => {
  const visitor = await Visitor.arrive(browser, server.origin, device);
  try {
    await visitor.open(name);
    await use(visitor);
    assert.deepEqual(visitor.complaints, []);
  } finally {
    await visitor.leave();
  }
};

const isPaddle = ([red, green, blue]) => red > 180 && green > 180 && blue > 240;
const paddleReaches = (visitor, x) => until(async () => isPaddle(await visitor.pixel(x, 0.93)));
const isInk = ([red]) => red < 128;

/** Points at a tone of 1,000 Hz, and waits for the spectrum to peak within a bin or two of it. */
async function findsTone(visitor) {
  await visitor.pointAt(Math.log(1000 / 100) / Math.log(6000 / 100), 0.2);
  await until(async () => Math.abs((await visitor.state()).peak - 1000) < 16, 30_000);
}

const seesInStack = (visitor, wanted) =>
  until(async () => {
    const body = visitor.element.locator('iframe[part]').contentFrame().locator('body');
    return wanted.test((await body.innerText()).replace(/\s+/g, ' ').trim());
  });

/** Steps a paused game until the sliding slab hides the middle of the tower, and drops it. */
async function landSlab(visitor) {
  const middle = async () => `${await visitor.pixel(0.5, 0.55)}`;
  await visitor.step(1);
  const bare = await middle();
  await until(async () => (await visitor.step(1)) && (await middle()) !== bare, 60_000);
  await visitor.press(0.5, 0.5);
  await seesInStack(visitor, /Height 1/);
}

/** What a visitor does with each example, and what must come of it. Places are shares of the canvas. */
const uses = {
  async ball(visitor) {
    await visitor.press(0.25, 0.75);
    await visitor.sees('Clicks: 1');
    if (visitor.device === PHONE) return;
    await visitor.frame.getByLabel('Radius').fill('100');
    await until(async () => (await visitor.pixel(0.25, 0.55))[3] === 255);
    await visitor.click('Where is it?');
    await visitor.sees(/\d+, \d+/);
  },

  async 'busy-page'(visitor) {
    await visitor.click('Block the page');
    await visitor.sees(/<canvas> Drew 0 frames/);
    await visitor.sees(/<worker-canvas> Drew \d{2,} frames/);
  },

  async sketch(visitor) {
    const page = visitor.element.locator('iframe[part]').contentFrame();
    const skyIs = (colour) => until(async () => `${await visitor.pixel(0.02, 0.02)}` === colour);
    await skyIs('217,237,247,255');
    await page.getByLabel('Season').selectOption('Winter');
    await skyIs('86,99,143,255');
    await page.getByLabel('Wind').fill('0');
    assert.ok(await visitor.holdsStill());
    const tree = await visitor.bytes();
    await page.getByRole('button', { name: 'New tree' }).click();
    await until(async () => !tree.equals(await visitor.bytes()));
  },

  async stack(visitor) {
    await visitor.element.evaluate((element) => (element.paused = true));
    await visitor.press(0.5, 0.5);
    await seesInStack(visitor, /Sound$/);
    await landSlab(visitor);
    await visitor.press(0.5, 0.5);
    await seesInStack(visitor, /Height 1 Best 1 Sound Missed/);
    assert.equal(await visitor.page.evaluate(() => localStorage.getItem('stack.best')), '1');
  },

  async bricks(visitor) {
    await visitor.sees('Space to serve');
    await visitor.drag([0.5, 0.8], [0.2, 0.8]);
    await paddleReaches(visitor, 0.2);
    await visitor.sees(/Score [1-9]/);
  },

  async golf(visitor) {
    await visitor.frame.getByRole('textbox').fill(`
      <worker-entity type="tee" x="100" y="200"></worker-entity>
      <worker-entity type="hole" x="240" y="100"></worker-entity>`);
    await until(async () => `${await visitor.pixel(0.49, 0.285)}` === '13,31,26,255');

    await visitor.frame.getByLabel('Drag the pieces').check();
    await visitor.drag([0.5, 100 / 360], [0.5, 200 / 360]);
    const markup = () => visitor.frame.getByRole('textbox').inputValue();
    await until(async () => /"hole" x="2(39|40|41)" y="(199|20[01])"/.test(await markup()));

    await visitor.frame.getByLabel('Drag the pieces').uncheck();
    await visitor.drag([0.5, 0.8], [0.4, 0.8]);
    await visitor.sees('A hole in one!');
  },

  async paint(visitor) {
    await visitor.drag([0.2, 0.92], [0.8, 0.92]);
    await until(async () => isInk(await visitor.pixel(0.5, 0.92)));
    await visitor.click('Undo');
    await until(async () => !isInk(await visitor.pixel(0.5, 0.92)));
    const download = visitor.page.waitForEvent('download');
    await visitor.click('Save as PNG');
    assert.equal(readFileSync(await (await download).path(), 'latin1').slice(1, 4), 'PNG');
  },

  async three(visitor) {
    await visitor.drag([0.3, 0.9], [0.4, 0.9]);
    await until(async () => {
      const leaves = await visitor.find(([red, green, blue]) => green > 2 * red && blue > red);
      await visitor.press(...leaves);
      return (await visitor.state()).blossoming > 0;
    }, 60_000);
    await visitor.sees(/blossom: [1-9]/);
  },

  async pixi(visitor) {
    await until(async () => {
      await visitor.press(...(await visitor.find(([, , , alpha]) => alpha === 255)));
      return (await visitor.state()).popped > 0;
    }, 60_000);
    await visitor.sees(/Popped: [1-9]/);
  },

  async chart(visitor) {
    const isTooltip = ([red, green, blue, alpha]) => red + green + blue < 60 && alpha > 190;
    assert.equal(await visitor.find(isTooltip), undefined);
    await visitor.frame.getByLabel('Live').check();
    const latest = await visitor.text();
    await until(async () => (await visitor.text()) !== latest);
    await visitor.press(0.5, 0.5);
    await until(() => visitor.find(isTooltip));
  },

  async boids(visitor) {
    await visitor.drag([0.3, 0.5], [0.6, 0.5]);
    await visitor.frame.getByLabel('Threads').selectOption('4');
    await until(async () => (await visitor.state()).threads === 4, 60_000);
    await visitor.sees(/10,000 boids [\d.]+ ms/);
  },

  async spectrum(visitor) {
    await visitor.sees('Running on the GPU');
    if (visitor.device === DESKTOP) await findsTone(visitor);
    await visitor.frame.getByLabel('Use the GPU').uncheck();
    await visitor.sees('Running on two threads');
  },

  async hockey(visitor) {
    await visitor.sees('Waiting for another player');
    await visitor.click('Add the other player');
    await visitor.sees('You are coral, over WebRTC');
  },
};

for (const device of [DESKTOP, PHONE]) {
  describe(`on ${device.name}`, () => {
    for (const name of examples) {
      it(
        `${name} draws, fits and answers`,
        visiting(name, device, async (visitor) => {
          await visitor.seesDrawing();
          assert.deepEqual(await visitor.overflows(), [false, false]);
          assert.deepEqual(await visitor.audit(), []);
          assert.ok(uses[name], `Say in this file how to use ${name}.`);
          await uses[name](visitor);
          await visitor.seesDrawing();
        }),
      );
    }
  });
}

describe('the gallery', () => {
  it(
    'lists every example with its real files, and runs one at a time',
    visiting('', DESKTOP, async (visitor) => {
      const { page } = visitor;
      assert.match(visitor.frame.url(), /\/ball\/$/);
      for (const name of examples) {
        await page.locator(`nav a[href="#${name}"]`).click();
        await visitor.loaded(name);
        const files = readdirSync(new URL(name, demo));
        const buttons = page.locator('#files button');
        await until(async () => `${(await buttons.allTextContents()).sort()}` === `${files}`);
        for (const file of files) {
          await page.getByRole('button', { name: file, exact: true }).press('Enter');
          assert.equal(await page.locator('pre').textContent(), read(`${name}/${file}`));
        }
      }
      await page.locator('nav a[href="#ball"]').click();
      await visitor.loaded('ball');
      await until(() => page.workers().length === 1);
      await page.goBack();
      await visitor.loaded(examples.at(-1));
    }),
  );

  for (const name of [
    'busy-page',
    'sketch',
    'golf',
    'three',
    'pixi',
    'chart',
    'boids',
    'spectrum',
  ]) {
    it(
      `keeps ${name} still for those who prefer reduced motion`,
      visiting(name, { ...DESKTOP, reducedMotion: 'reduce' }, async (visitor) => {
        await visitor.seesDrawing();
        assert.ok(await visitor.holdsStill());
      }),
    );
  }
});

describe('in depth', () => {
  it(
    'stack is heard, and remembers the best height',
    visiting('stack', DESKTOP, async (visitor) => {
      const loudest = await visitor.listen();
      await until(() => visitor.element.evaluate((element) => element.matches(':focus-within')));
      await until(async () => {
        await visitor.page.keyboard.press('Space');
        return (await loudest()) > 0.05;
      });

      await visitor.page.evaluate(() => localStorage.setItem('stack.best', 40));
      await seesInStack(visitor, /Best 40/);
      await visitor.page.reload();
      await visitor.loaded('stack');
      await seesInStack(visitor, /Height 0 Best 40/);
    }),
  );

  it(
    'bricks is played by keys to its end, and starts again',
    visiting('bricks', DESKTOP, async (visitor) => {
      const { keyboard } = visitor.page;
      await until(() => visitor.element.evaluate((element) => element.matches(':focus')));
      await keyboard.down('ArrowRight');
      await paddleReaches(visitor, 0.97);
      await keyboard.up('ArrowRight');

      // Paused, so that the game moves only by steps and cannot end between a look and a press.
      await visitor.element.evaluate((element) => (element.paused = true));
      await until(async () => {
        await keyboard.press('Space');
        await visitor.step(300);
        return (await visitor.state()).over;
      }, 60_000);
      await visitor.sees(/Lives 0 Game over You scored [1-9]/);
      await keyboard.press('Space');
      await visitor.step(1);
      await visitor.sees('Score 0 Level 1 Lives 3');
    }),
  );

  it(
    'bricks does not serve when the press that lost the ball ends',
    visiting('bricks', DESKTOP, async (visitor) => {
      const { mouse } = visitor.page;
      await visitor.element.evaluate((element) => (element.paused = true));
      await visitor.press(0.02, 0.8);
      await mouse.down();
      await until(async () => {
        await visitor.step(300);
        return (await visitor.state()).lives === 2;
      }, 60_000);
      await mouse.up();
      await visitor.step(2);
      assert.equal((await visitor.state()).serving, true);
    }),
  );

  it(
    'golf is played by keys, takes new pieces, and explains a bad attribute',
    visiting('golf', DESKTOP, async (visitor) => {
      const editor = visitor.frame.getByRole('textbox');
      await editor.fill('<worker-entity type="water" x="200" y="250" radius="big">');
      await visitor.sees('radius="big" is not a number');
      await visitor.frame.locator('worker-canvas').press('Space');
      await visitor.sees('Strokes 1 Splash!');
      await visitor.click('+ Bumper');
      assert.match(await editor.inputValue(), /type="bumper" x="\d+" y="\d+"/);
      await until(() => visitor.find((color) => `${color}` === '242,85,107,255'));
    }),
  );

  it(
    'the spectrum finds a tone on a pool where there is no adapter',
    visiting('', DESKTOP, async (visitor) => {
      await visitor.page.route('**/spectrum/engine.js', (route) =>
        route.fulfill({
          contentType: 'text/javascript',
          body: `navigator.gpu.requestAdapter = async () => null;${read('spectrum/engine.js')}`,
        }),
      );
      await visitor.open('spectrum');
      await visitor.sees('no GPU here');
      await findsTone(visitor);
    }),
  );

  it(
    "paint's line grows with a pen's pressure",
    visiting('paint', DESKTOP, async (visitor) => {
      await visitor.click('Clear');
      await until(() => visitor.seesBlank());
      await visitor.pen([0.2, 0.3], [0.8, 0.3], 0.1);
      await visitor.pen([0.2, 0.7], [0.8, 0.7], 1);
      await until(async () => isInk(await visitor.pixel(0.5, 0.718)));
      assert.ok(isInk(await visitor.pixel(0.5, 0.3)));
      assert.ok(!isInk(await visitor.pixel(0.5, 0.31)));
    }),
  );
});
