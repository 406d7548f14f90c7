import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { afterEach, describe, it } from 'node:test';
import { promisify } from 'node:util';
import { transform } from 'esbuild';
import { gpu } from '../../dist/gpu/index.js';
import { describeThreads } from './suites/index.js';

describeThreads({ describe, afterEach, it, assert });

const runNode = (...args) =>
  promisify(execFile)(process.execPath, args, {
    cwd: new URL('../../', import.meta.url),
    timeout: 30_000,
    maxBuffer: Infinity,
  });

const runScript = (script) =>
  runNode(
    '--input-type=module',
    '--eval',
    `import { pipe, pool, runOnce, spawn } from 'worker-canvas-element/threads';\n${script}`,
  );

describe('in Node', () => {
  it('takes paths and package names, and lets the process end once all is closed', async () => {
    const script = `
      const thread = await spawn('./test/threads/fixtures/math.js');
      const workers = await pool((n) => join('a', String(n)).length, {
        size: 1,
        imports: { 'node:path': '{ join }' },
      });
      await pipe([thread, 'square'], [workers, 'default']);
      await pipe([workers, 'default'], (length) => {
        console.log(length);
        thread.close();
        workers.close();
      });
      await runOnce(() => typeof fc.assert, [], { imports: { 'fast-check': 'fc' } });
      thread.post('square', [10]);`;
    const { stdout, stderr } = await runScript(script);
    assert.deepEqual([stdout, stderr], ['5\n', '']);
  });

  it('prints all that a thread logs, in order with its owner, however the thread ends', async () => {
    const { stdout, stderr } = await runScript(`
      const members = {
        say(label) {
          for (let line = 1; line <= 5; line++) console.log(label, line);
          console.error(label);
        },
        exit() { this.say('exit'); process.exit(1); },
        crash() { this.say('crash'); return new Promise(() => setTimeout(() => { throw 1; })); },
        spin(flag) { this.say('spin'); Atomics.store(flag, 0, 1); Atomics.notify(flag, 0); for (;;); },
        nest() { return runOnce(() => void process.stdout.write(Buffer.from('nested é\\n'))); },
      };
      const imports = { 'worker-canvas-element/threads': '{ runOnce }' };
      for (const method of ['say', 'exit', 'crash', 'nest']) {
        const thread = await spawn(members, { imports, onError() {} });
        await thread.call(method, ['say']).catch(() => {});
        thread.close();
        console.log('closed');
      }
      const workers = await pool(members, { size: 1 });
      await workers.call('say', ['pool']);
      console.log('answered');
      const flag = new Int32Array(new SharedArrayBuffer(4));
      workers.call('spin', [flag]).catch(() => {});
      Atomics.wait(flag, 0, 0);
      workers.close();
      process.exit();`);
    const five = (label) => [1, 2, 3, 4, 5].map((line) => `${label} ${line}`);
    assert.deepEqual(stdout.trimEnd().split('\n'), [
      ...['say', 'exit', 'crash'].flatMap((label) => [...five(label), 'closed']),
      'nested é',
      'closed',
      ...five('pool'),
      'answered',
      ...five('spin'),
    ]);
    assert.strictEqual(stderr, 'say\nexit\ncrash\npool\nspin\n');
  });

  it('can close a thread that prints without end', async () => {
    const { stdout } = await runScript(`
      const thread = await spawn(function () {
        this.parent.publish('started');
        for (;;) console.log('.');
      });
      thread.subscribe('started', () => setTimeout(() => {
        thread.close();
        console.log('closed');
      }));
      thread.post('default');`);
    assert.match(stdout, /closed\n$/);
  });

  it('runs functions and classes that tsx has compiled', async () => {
    const { stdout } = await runNode('--import', 'tsx', 'test/threads/fixtures/compiled.ts');
    assert.deepEqual(JSON.parse(stdout), [
      ['double', 'triple', 30],
      ['Ball', 3],
      [4, 9],
    ]);
  });

  it('runs functions and classes that esbuild has compiled for an older target', async () => {
    const source = await readFile(new URL('fixtures/compiled.ts', import.meta.url), 'utf8');
    const { code } = await transform(source, {
      loader: 'ts',
      target: 'es2020',
      supported: { 'top-level-await': true },
    });
    assert.match(code, /__publicField\(this/);
    const { stdout } = await runNode('--input-type=module', '--eval', code);
    assert.deepEqual(JSON.parse(stdout)[1], ['Ball', 3]);
  });

  it('has no GPU', () => assert.rejects(gpu(), { code: 'unsupported' }));
});
