// Runs the whole examples of the manual for threads, as they are written there.
import { expect } from '@open-wc/testing';
import { readManual } from '../docs/snippets.js';
import { itWith } from '../support/browser.js';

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

const before = `import { spawn } from 'worker-canvas-element/threads';`;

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

  itWithGpu('scales on the GPU', async () => {
    const after = 'device.close(); export { values };';
    expect([...(await run('device.run', { after })).values]).to.eql([2, 4, 6]);
  });
});
