// Runs the whole examples of the manual for threads, as they are written there.
import { expect } from '@open-wc/testing';
import { readManual } from '../docs/snippets.js';
import { itWith, until } from '../support/browser.js';
import { add, mount } from '../support/scenes.js';

const itWithGpu = itWith('WebGPU', await navigator.gpu?.requestAdapter());
const { js, write } = await readManual('/docs/threads.md');

/** Runs the block that holds `mark`, between `before` and `after`, and gives its exports. */
async function run(mark, { before = '', after }) {
  const code = `${before}\n${js.find((block) => block.includes(mark))}\n${after}`
    .replace(/worker-canvas-element\/(\w+)/g, '/dist/cdn/$1.js')
    // A line that ends in its result becomes a check of it.
    .replace(/^(await .*); \/\/ (\d+|\[.*\])$/gm, 'shown.push([$1, $2]);');
  return import(await write(`${crypto.randomUUID()}.js`, `export const shown = [];\n${code}`));
}

const before = `import { pipe, pool, spawn } from 'worker-canvas-element/threads';`;

describe('the manual for threads', () => {
  it('gives the results that it shows', async () => {
    const first = await run('workers.map', { after: '' });
    const counter = await run('counter.set', { before, after: 'counter.close();' });
    const tallies = await run('this.Tally', { before, after: 'tallies.close();' });
    const shown = [...first.shown, ...counter.shown, ...tallies.shown];
    expect(shown).to.have.length(4);
    for (const [actual, written] of shown) expect(actual).to.eql(written);
  });

  it('moves pixels there and back', async () => {
    const after = 'thread.close(); export { pixels };';
    expect([...(await run('this.transfer', { before, after })).pixels]).to.eql([3, 2, 1]);
  });

  it('gives a function its imports', async () => {
    const lerp = await write('lerp.js', 'export default (a, b, t) => a + (b - a) * t;');
    await write('range.js', 'export const clamp = (n) => Math.min(n, 8);');
    await write('polyfill.js', 'self.isPolyfilled = true;');
    // The imports are relative to the page that spawns.
    const base = add(Object.assign(document.createElement('base'), { href: lerp }), document.head);
    const { thread } = await run('imports:', { before, after: 'export { thread };' });
    base.remove();
    expect([await thread.run(0.5), await thread.run(1)]).to.eql([5, 8]);
    thread.close();
  });

  it('loops, and has the last result once it has stopped', async () => {
    const { worlds, steps } = await run('thread.loop', {
      before: `${before}
        const thread = await spawn({
          steps: 0,
          step() { return ++this.steps; },
          count() { return this.steps; },
        });
        export const worlds = [];
        const show = (world) => worlds.push(world);`,
      after: `export const steps = await thread.call('count'); thread.close();`,
    });
    expect(steps).to.be.above(0);
    expect(worlds).to.eql(Array.from({ length: steps }, (_, index) => index + 1));
  });

  it('pipes a thread to a pool, and the pool to a scene', async () => {
    const element = await mount(({ expose, setState }) =>
      expose({ show: (shown) => setState({ shown }) }),
    );
    const { camera, filters } = await run('filters', {
      before: `${before}
        const element = document.querySelector('worker-canvas');
        export const camera = await spawn({ capture: () => 'picture' });
        export const filters = await pool({ sharpen: (it) => 'sharp ' + it }, { size: 2 });`,
      after: '',
    });
    await until(() => element.state.shown);
    camera.close();
    filters.close();
    expect(element.state.shown).to.equal('sharp picture');
  });

  itWithGpu('scales on the GPU', async () => {
    const after = 'device.close(); export { values };';
    expect([...(await run('device.run', { after })).values]).to.eql([2, 4, 6]);
  });
});
