import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { CORNERS } from '../libraries/four-colours.js';
import { show, tag } from '../libraries/site.js';
import { until } from '../support/waiting.js';

const [RED, GREEN, BLUE] = CORNERS;
const BLACK = [0, 0, 0];

/** The colours around a point, in the order of `CORNERS`. */
const around = ({ at }, x, y, reach) =>
  [-reach, reach].flatMap((dy) => [-reach, reach].map((dx) => at(x + dx, y + dy)));

describe('three.js', () => {
  const three = (use, attributes = '', options) =>
    show(tag('three', `data-use="${use}" ${attributes}`), options);

  for (const attributes of ['', 'dom-shim', 'sandbox', 'thread="main"']) {
    it(`draws through the import map, and orbits and zooms ${attributes}`, async () => {
      const { page, look, drag, picture } = await three('orbit', attributes);
      const { at } = await picture();
      assert.deepEqual([at(200, 150), at(20, 20)], [GREEN, BLACK]);

      await drag([200, 150], [275, 150]);
      // A drag of a quarter of the height is a quarter turn.
      await until(async () => Math.abs((await look()).x + 5) < 0.01);
      await page.mouse.wheel(0, 300);
      await until(async () => (await look()).distance > 5.5);
      assert.equal(await page.evaluate(() => scrollY), 0);
    });
  }

  it('pinches to a finite distance', async () => {
    const view = await three('orbit', '', { hasTouch: true });
    await view.touch('touchStart', [180, 150], [220, 150]);
    await view.picture();
    await view.touch('touchMove', [160, 150], [240, 150]);
    await view.touch('touchEnd');
    await until(async () => Math.abs((await view.look()).distance - 2.5) < 0.01);
  });

  it('follows a resize with setSize, at pixel ratio 2', async () => {
    const { resize, picture } = await three('', '', { ratio: 2 });
    const before = (await picture()).count(GREEN);
    await resize(600);
    await until(async () => (await picture()).width === 1200);
    assert.equal((await picture()).count(GREEN), before);
  });

  it('moves an object with DragControls', async () => {
    const { drag, move, look, cursor } = await three('drag');
    await move(200, 150);
    await until(async () => (await cursor()) === 'pointer');
    await drag([200, 150], [300, 150]);
    await until(async () => (await look()).cubeX > 2);
  });

  it('turns with PointerLockControls', async () => {
    const { click, move, look, state } = await three('lock');
    await click(200, 150);
    await until(async () => (await state()).locked);
    let x = 200;
    await until(async () => (await move((x += 5), 150), (await look()).turn !== 0));
  });

  it('turns with TrackballControls', async () => {
    const { drag, look } = await three('trackball', 'dom-shim');
    await drag([200, 150], [260, 150]);
    await until(async () => (await look()).x < -0.5);
  });

  it('flies while a key is held with FlyControls', async () => {
    const { page, look, picture } = await three('fly', 'dom-shim');
    await page.keyboard.down('w');
    await until(async () => (await look()).z < 4.9);
    await page.keyboard.up('w');
    const { z } = await look();
    await picture();
    assert.equal((await look()).z, z);
  });

  it('picks with a ray', async () => {
    const { click, state } = await three('pick');
    for (const x of [200, 230, 185]) await click(x, 150);
    await until(async () => (await state()).picks?.length === 3);
    assert.deepEqual((await state()).picks, [true, false, true]);
  });

  for (const [use, attributes] of [
    ['texture', 'dom-shim'],
    ['gltf', ''],
    ['gltf', 'dom-shim'],
  ]) {
    it(`shows a ${use} the right way up ${attributes}`, async () => {
      const { picture } = await three(use, attributes);
      assert.deepEqual(around(await picture(), 200, 150, 60), CORNERS);
    });
  }

  it('glows with EffectComposer and bloom', async () => {
    const { call, picture } = await three('bloom');
    assert.ok((await picture()).at(235, 150)[1] > 50);
    await call('bloom', false);
    assert.deepEqual((await picture()).at(235, 150), BLACK);
  });

  it('runs a script that was written for a page', async () => {
    const { drag, picture } = await show(tag('three-page', 'dom-shim'));
    const { at, count } = await picture();
    assert.deepEqual([at(200, 150), at(20, 20)], [GREEN, BLACK]);
    await drag([200, 150], [237, 150]);
    await until(async () => (await picture()).count(GREEN) > count(GREEN) * 1.2);
  });
});

describe('PixiJS', () => {
  for (const [ratio, attributes] of [
    [1, ''],
    [2, ''],
    [1, 'thread="main"'],
  ]) {
    it(`loads a sprite that gets a click only when hit, at pixel ratio ${ratio} ${attributes}`, async () => {
      const { click, state, picture, cursor } = await show(tag('pixi', `dom-shim ${attributes}`), {
        ratio,
      });
      const drawn = await picture();
      assert.equal(drawn.width, 400 * ratio);
      assert.deepEqual(around(drawn, 150, 100, 25), CORNERS);
      assert.deepEqual(drawn.at(265, 35), [255, 255, 255]);

      let clicks = 0;
      for (const [x, y, hits] of [
        [95, 100, 0],
        [105, 55, 1],
        [205, 100, 1],
        [195, 145, 2],
      ]) {
        await click(x, y);
        clicks++;
        await until(async () => (await state()).clicks === clicks);
        assert.equal((await state()).hits, hits);
      }
      await until(async () => (await cursor()) === 'pointer');
    });
  }

  it('keeps the clicks of two scenes in one worker apart', async () => {
    const view = await show(tag('pixi', 'dom-shim worker-group="a"').repeat(2));
    const { click, state, second } = view;
    // In a group, Pixi's frames are the browser's, and nothing can be hit until one has come.
    for (const { picture } of [view, second])
      await until(async () => (await picture()).count(RED) > 0);
    for (const x of [150, 550, 560]) await click(x, 100);
    await until(async () => (await state()).clicks === 1 && (await second.state()).clicks === 2);
    assert.deepEqual(
      [await state(), await second.state()],
      [
        { hits: 1, clicks: 1 },
        { hits: 2, clicks: 2 },
      ],
    );
  });
});

describe('Babylon.js', () => {
  for (const thread of ['worker', 'main']) {
    it(`shows a texture, moves by a drag and a held key, and stops, on thread ${thread}`, async () => {
      const { page, drag, look, picture, element } = await show(
        tag('babylon', `dom-shim prevent="keys" thread="${thread}"`),
      );
      assert.deepEqual(around(await picture(), 200, 150, 50), CORNERS);

      await drag([200, 150], [260, 150]);
      await until(async () => (await look()).turn > 0.01);
      await page.keyboard.down('ArrowUp');
      await until(async () => (await look()).z > -9);
      await page.keyboard.up('ArrowUp');
      await until(async () => {
        const before = await look();
        await element.evaluate((host) => host.step());
        const { z, turn } = await look();
        return z === before.z && turn === before.turn;
      });
    });
  }
});

for (const [title, scene, ...more] of [
  ['Chart.js', 'chart', [1, 'thread="main"']],
  ['ECharts', 'echarts'],
]) {
  describe(title, () => {
    for (const [ratio, attributes] of [[1, ''], [2, ''], ...more]) {
      it(`animates, shows a tooltip and resizes, at pixel ratio ${ratio} ${attributes}`, async () => {
        const view = await show(tag(scene, `dom-shim ${attributes}`), { ratio });
        const { look, state, picture, move, resize } = view;
        await until(async () => (await state()).settled);
        const { bar, steps, width } = await look();
        assert.ok(steps > 3, `${steps} different frames`);
        assert.equal(width, 400);
        const drawn = await picture();
        assert.deepEqual(
          [drawn.width, drawn.at(bar.x, bar.y), drawn.count(BLUE)],
          [400 * ratio, RED, 0],
        );

        await move(bar.x, bar.y, 2);
        await until(async () => (await picture()).count(BLUE) > 200);
        assert.equal((await look()).tip, 'b');
        await move(-20, -20);
        await until(async () => (await picture()).count(BLUE) === 0);

        // On any page, Chart.js loses a resize that comes in the frame after an animation's last.
        await until(async () => !(await look()).animating);
        await resize(700);
        await until(async () => (await look()).bar.x > 450);
        const { x, y } = (await look()).bar;
        await until(async () => `${(await picture()).at(x, y)}` === `${RED}`);
        assert.equal((await picture()).width, 700 * ratio);
      });
    }
  });
}
