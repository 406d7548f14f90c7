import { runOnce, transfer } from '../../../dist/threads/index.js';
import { rejection } from '../../support/waiting.js';
import { errorTrap, fixture, nextOf, pool, spawn } from './tools.js';

export default function ({ it, assert }) {
  it("makes a module's exported functions its methods, and lists them", async () => {
    const thread = await spawn(fixture('math'));
    assert.strictEqual(await thread.call('add', [2, 3]), 5);
    assert.strictEqual(await thread.run(4), -4);
    assert.deepEqual([...thread.methods].sort(), ['add', 'default', 'square']);
  });

  it('takes a Blob of any type, a function, or an object with functions in every form', async () => {
    const blob = await spawn(new Blob(['export const one = () => 1']));
    assert.strictEqual(await blob.call('one'), 1);
    assert.strictEqual(await (await spawn((n) => n * 2)).run(5), 10);
    const forms = {
      arrow: async (n) => n,
      plain: function (n) {
        return n;
      },
      method(n) {
        return n;
      },
      async 'odd "name"'(n) {
        return n;
      },
    };
    const thread = await spawn(forms);
    for (const name of Object.keys(forms)) assert.strictEqual(await thread.call(name, [7]), 7);
  });

  it('gives inline code default, named, aliased, namespace and side-effect imports', async () => {
    /* global negate, add, sq, math */
    const imports = {
      [fixture('math')]: 'negate, { add, square as sq }',
      [`${fixture('math')}?again`]: '* as math',
      [fixture('side-effect')]: '',
    };
    const run = () => [negate(1), add(1, 2), sq(3), math.PI, globalThis.wasImported];
    assert.deepEqual(await (await spawn(run, { imports })).run(), [-1, 3, 9, 3, true]);
  });

  it('takes a method named then', async () => {
    assert.strictEqual(await (await spawn({ then: () => 1 })).call('then'), 1);
  });

  it('runs once, and passes on the result, the error or the timeout', async () => {
    assert.strictEqual(await runOnce((a, b) => a + b, [1, 2]), 3);
    assert.strictEqual(await runOnce(fixture('math'), [1]), -1);
    assert.strictEqual((await rejection(runOnce(() => JSON.parse('{')))).name, 'SyntaxError');
    const never = () => new Promise(() => {});
    assert.strictEqual((await rejection(runOnce(never, [], { timeout: 10 }))).code, 'timeout');
  });

  it('adds and replaces methods on a running thread, and survives an addition that fails', async () => {
    const thread = await spawn({ one: () => 1 });
    await thread.add({ one: () => 'new', two: () => 2 });
    assert.strictEqual((await rejection(thread.add(new Blob(['{'])))).code, 'load-failed');
    await thread.add(fixture('math'));
    const calls = [thread.call('one'), thread.call('two'), thread.call('square', [3])];
    assert.deepEqual(await Promise.all(calls), ['new', 2, 9]);
    assert.ok(thread.methods.includes('two'));
  });

  it('keeps values between calls, whether given, set or assigned', async () => {
    const thread = await spawn({
      total: 1,
      grow() {
        return (this.total += this.size());
      },
      size() {
        return this.step;
      },
    });
    await thread.set({ step: 10 });
    assert.deepEqual([await thread.call('grow'), await thread.call('grow')], [11, 21]);
    assert.match((await rejection(thread.set({ signal: 1 }))).message, /another name/);
  });

  it('keeps a class on this, as a value, with the classes that it extends', async () => {
    class Shape {
      static count = 0;
      #id = ++Shape.count;
      describe() {
        return `${this.constructor.name} ${this.#id}`;
      }
    }
    class Polygon extends Shape {}
    const Square = class extends Polygon {};
    const thread = await spawn({
      Square,
      Shape,
      Fault: class extends RangeError {},
      Bus: class extends EventTarget {},
      class() {
        const square = new this.Square();
        const isNative =
          new this.Fault() instanceof RangeError && new this.Bus() instanceof EventTarget;
        return [square.describe(), square instanceof this.Shape, isNative];
      },
    });
    assert.deepEqual(await thread.call('class'), ['Square 1', true, true]);
    assert.deepEqual(thread.methods, ['class']);
    await thread.add({ Square: class Box extends Shape {} });
    assert.strictEqual((await thread.call('class'))[0], 'Box 1');
  });

  it('says that a class loses its scope too, and when a compiler is the cause', async () => {
    const outer = 1;
    const Sized = class {
      static size = outer;
    };
    assert.match((await rejection(spawn({ Sized, one: () => 1 }))).message, /outer.*their scope/);
    /* global __awaiter */
    assert.match((await rejection(runOnce(() => __awaiter()))).message, /__awaiter.*ES2022/);
  });

  it('keeps the fields of an error, and of its cause, from every kind of failure', async () => {
    const source = {
      fail() {
        const cause = Object.assign(new Error('refused'), { errno: -111 });
        const fields = { status: 404, headers: new Map([['age', 1]]), retry() {}, toString: 1 };
        throw Object.assign(new Error('missing', { cause }), fields);
      },
      failTwice: () => Promise.any([Promise.reject(new Error('a')), Promise.reject(2)]),
      crash() {
        return new Promise(() => setTimeout(() => this.fail()));
      },
    };
    const { onError, reported } = errorTrap();
    const thread = await spawn(source, { onError });
    const workers = await pool(source, { size: 1 });
    thread.post('fail');
    const [first, second] = (await rejection(thread.call('failTwice'))).errors;
    assert.deepEqual([first.message, second], ['a', 2]);
    for (const error of [
      await reported,
      await rejection(thread.call('fail')),
      await rejection(workers.map('fail', [1])),
      (await rejection(thread.call('crash'))).cause,
    ]) {
      assert.deepEqual([error.status, error.headers.get('age'), error.cause.errno], [404, 1, -111]);
      assert.deepEqual([error.retry, String(error)], [undefined, 'Error: missing']);
    }
  });

  it('finds the members of defineThread in a module with no exports', async () => {
    assert.strictEqual(await (await spawn(fixture('defined'))).call('next', [1]), 3);
  });

  it('lets a thread start threads, by a URL relative to its module', async () => {
    const thread = await spawn(fixture('nested'));
    assert.deepEqual(await thread.call('squares', [[1, 2, 3]]), [1, 4, 9]);
  });

  it('lets a thread call its owner', async () => {
    const thread = await spawn(function () {
      return this.parent.call('ask');
    });
    thread.expose({ ask: () => 42 });
    assert.strictEqual(await thread.run(), 42);
  });

  it('moves typed arrays in both directions, and copies those that are not marked', async () => {
    const thread = await spawn({
      bounce(array) {
        return this.transfer((this.kept = array));
      },
      keptLength() {
        return this.kept.length;
      },
    });
    const array = Float32Array.of(1, 2);
    await thread.call('bounce', [array]);
    assert.strictEqual(array.length, 2);
    assert.deepEqual([...(await thread.call('bounce', [transfer(array)]))], [1, 2]);
    assert.deepEqual([array.length, await thread.call('keptLength')], [0, 0]);
  });

  it('moves what an imported transfer marks, and lets a method take that name', async () => {
    const thread = await spawn(
      {
        transfer: (amount) => amount + 1,
        make() {
          return transfer((this.kept = Uint8Array.of(this.transfer(1))));
        },
        keptLength() {
          return this.kept.length;
        },
      },
      { imports: { [new URL('../../../dist/cdn/threads.js', import.meta.url)]: '{ transfer }' } },
    );
    assert.deepEqual([...(await thread.call('make')), await thread.call('keptLength')], [2, 0]);
  });

  it('says that functions lose their scope', async () => {
    const outer = 1;
    const thread = await spawn({ now: () => outer, later: async () => outer });
    for (const name of thread.methods) {
      assert.match((await rejection(thread.call(name))).message, /outer.*lose their scope/);
    }
  });

  it('gives no-such-method for unknown and inherited names, and for values', async () => {
    const thread = await spawn(fixture('math'));
    for (const name of ['nope', 'constructor', 'toString', '__proto__', 'PI']) {
      assert.strictEqual((await rejection(thread.call(name))).code, 'no-such-method');
    }
  });

  it('refuses what cannot become a thread', async () => {
    for (const source of [undefined, null, 5, '', {}, [() => 1], Math.max, class {}]) {
      assert.strictEqual((await rejection(spawn(source))).name, 'TypeError');
    }
    const listed = await rejection(spawn(() => 1, { imports: ['./a.js'] }));
    assert.match(listed.message, /import clauses/);
    const bare = await rejection(spawn(() => 1, { imports: { 'not-a-package': '' } }));
    assert.match(bare.message, /not-a-package/);
  });

  it('names the module and the cause when it does not load', async () => {
    const missing = await rejection(spawn(fixture('missing')));
    assert.strictEqual(missing.code, 'load-failed');
    assert.match(missing.message, /missing\.js/);
    assert.match((await rejection(spawn(new Blob(['throw Error("early")'])))).message, /early/);
  });

  it('names the fix for a module whose exports were dropped, or that was not compiled', async () => {
    assert.match((await rejection(spawn(new Blob(['1'])))).message, /defineThread/);
    assert.match((await rejection(spawn('data:video/mp2t,1'))).message, /TypeScript.*worker&url/);
  });

  it('gives up on a module that never finishes loading', async () => {
    const stuck = new Blob(['await new Promise(() => setInterval(() => {}, 1000))']);
    const signal = AbortSignal.timeout(20);
    assert.strictEqual((await rejection(spawn(stuck, { signal }))).name, 'TimeoutError');
  });

  it('rejects pending calls and reports once when a thread crashes', async () => {
    const { onError, reported } = errorTrap();
    const thread = await spawn(fixture('tasks'), { onError });
    const error = await rejection(thread.call('crash'));
    assert.deepEqual([error.code, error.cause.message], ['closed', 'boom']);
    assert.strictEqual(await reported, error);
  });

  it('rejects a call whose thread ends itself', async () => {
    const exit = () => (globalThis.process ? globalThis.process.exit(1) : self.close());
    const thread = await spawn(exit, { onError() {} });
    assert.strictEqual((await rejection(thread.run())).code, 'closed');
  });

  it('rejects every call after close, even of a thread in an endless loop', async () => {
    const thread = await spawn(fixture('tasks'));
    const started = nextOf(thread, 'started');
    const pending = thread.call('spin');
    await started;
    thread.close();
    for (const call of [pending, thread.call('id'), thread.set({}), thread.add(() => 1)]) {
      assert.strictEqual((await rejection(call)).code, 'closed');
    }
    await thread.closed;
  });
}
