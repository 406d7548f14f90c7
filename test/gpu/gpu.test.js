import { assert } from '@open-wc/testing';
import { gpu } from '../../dist/gpu/index.js';
import { runOnce } from '../../dist/threads/index.js';
import { itWith, rejection } from '../support/browser.js';

const itWithGpu = itWith('WebGPU', await navigator.gpu?.requestAdapter());

const scale = `
  @group(0) @binding(0) var<storage, read_write> values: array<f32>;
  @group(0) @binding(1) var<uniform> factor: f32;
  @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
    if (id.x < arrayLength(&values)) { values[id.x] *= factor; }
  }`;

const transpose = `
  struct Shape { rows: u32, columns: u32 }
  @group(0) @binding(0) var<storage> matrix: array<f32>;
  @group(0) @binding(1) var<storage, read_write> turned: array<f32>;
  @group(0) @binding(2) var<uniform> shape: Shape;
  @compute @workgroup_size(8, 8) fn main(@builtin(global_invocation_id) id: vec3u) {
    if (id.x >= shape.columns || id.y >= shape.rows) { return; }
    turned[id.x * shape.rows + id.y] = matrix[id.y * shape.columns + id.x];
  }`;

/** Odd but valid ways to write a signature. */
const sum = `
  // @group(0) @binding(7) var<uniform> gone: f32; /* not a block
  /* outer /* inner */ @group(0) @binding(8) var<uniform> alsoGone: f32; */
  alias Numbers = array<i32>;
  const WIDTH: u32 = 32u;
  @binding(3) @group(0)
  var < storage , read > numbers : Numbers ;
  @group(0) @binding(1u) var<storage,read_write> total: atomic<i32>;
  @group(0) @binding(0) var<uniform> unused: vec3f;
  var<private> scratch: i32;
  @compute @workgroup_size(WIDTH, 1) fn add(@builtin(global_invocation_id) id: vec3u) {
    if (id.x < arrayLength(&numbers)) { atomicAdd(&total, numbers[id.x]); }
  }`;

const noise = (length, seed = 1) =>
  Float32Array.from({ length }, () => (seed = (seed * 16807) % 2147483647) / 2 ** 30 - 1);

/** One bin of the transform, straight from its definition. */
function bin(real, imag, k) {
  let [re, im] = [0, 0];
  real.forEach((x, n) => {
    const angle = (-2 * Math.PI * k * n) / real.length;
    re += x * Math.cos(angle) - imag[n] * Math.sin(angle);
    im += x * Math.sin(angle) + imag[n] * Math.cos(angle);
  });
  return [re, im];
}

/** Counts the calls of some of an object's methods while `work` runs. */
async function countCalls(object, names, work) {
  const originals = Object.fromEntries(names.map((name) => [name, object[name]]));
  let count = 0;
  for (const name of names) {
    object[name] = function (...args) {
      count++;
      return originals[name].apply(this, args);
    };
  }
  await work().finally(() => Object.assign(object, originals));
  return count;
}

describe('gpu', () => {
  let device;
  before(
    async () =>
      (device = await gpu({ scale, transpose, sum }).catch((error) =>
        error.code === 'unsupported' ? undefined : Promise.reject(error),
      )),
  );
  after(() => device?.close());
  const scaled = async (values, factor) => [
    ...(await device.run('scale', { values, factor })).values,
  ];

  itWithGpu(
    'runs a kernel over all of an array or a part of one, and leaves it as it was',
    async () => {
      const values = noise(1000);
      assert.deepEqual(
        await scaled(values, 2),
        [...values].map((n) => 2 * n),
      );
      assert.deepEqual(await scaled(values.subarray(5, 7), 1), [values[5], values[6]]);
      assert.deepEqual(values, noise(1000));
      assert.deepEqual(device.kernels, ['scale', 'transpose', 'sum']);
    },
  );

  itWithGpu('transposes as the CPU does', async () => {
    for (const [rows, columns] of [
      [37, 101],
      [1, 5],
      [64, 64],
    ]) {
      const matrix = noise(rows * columns);
      const inputs = { matrix, turned: matrix.length, shape: Uint32Array.of(rows, columns) };
      const workgroups = [Math.ceil(columns / 8), Math.ceil(rows / 8)];
      const turned = matrix.map((_, i) => matrix[(i % rows) * columns + Math.floor(i / rows)]);
      assert.deepEqual(await device.run('transpose', inputs, { workgroups }), { turned });
    }
  });

  itWithGpu('reads a signature through comments, aliases and constants', async () => {
    const inputs = { numbers: new Int32Array(100).fill(-2), total: 1, unused: noise(3) };
    assert.deepEqual(await device.run('sum', inputs), { total: Int32Array.of(-199) });
  });

  itWithGpu(
    'gives overlapping runs their own results, with nothing left from earlier ones',
    async () => {
      const sizes = [300, 2, 5000, 1, 300];
      const results = await Promise.all(sizes.map((n) => scaled(new Float32Array(n).fill(1), n)));
      assert.deepEqual(
        results,
        sizes.map((n) => Array(n).fill(n)),
      );
      assert.deepEqual(await scaled(3, 1), [0, 0, 0]);
    },
  );

  itWithGpu('makes no pipeline, buffer or bind group after the first run', async () => {
    const work = async () => (await scaled(noise(500), 2), device.fft(noise(512)));
    const makers = Object.keys(GPUDevice.prototype).filter((name) =>
      /^create(?!Command)/.test(name),
    );
    await work();
    await work();
    assert.strictEqual(await countCalls(GPUDevice.prototype, makers, work), 0);
    assert.isAbove(await countCalls(GPUDevice.prototype, makers, () => scaled(1e5, 1)), 0);
  });

  itWithGpu('transforms as the definition does, and back', async () => {
    for (const length of [1, 2, 8, 512, 16384, 3, 5, 6, 97, 100, 255, 257, 1000, 7919, 44100]) {
      const [real, imag] = [noise(length), noise(length, 7)];
      const spectrum = await device.fft(real, { imag });
      const tolerance = 2e-6 * Math.sqrt(length);
      for (let k = 0; k < length; k += length > 512 ? 251 : 1) {
        const [re, im] = bin(real, imag, k);
        assert.isBelow(Math.hypot(spectrum.real[k] - re, spectrum.imag[k] - im), tolerance);
      }
      const back = await device.fft(spectrum.real, { imag: spectrum.imag, inverse: true });
      assert.ok(real.every((x, n) => Math.hypot(back.real[n] - x, back.imag[n] - imag[n]) < 1e-5));
    }
    const { real, imag } = await device.fft(Float32Array.of(1, 1, 1, 1));
    assert.deepEqual([...real, ...imag].map(Math.abs), [4, 0, 0, 0, 0, 0, 0, 0]);
  });

  itWithGpu('transforms real signals of several lengths at once, read at the call', async () => {
    const lengths = [100, 64, 101, 100];
    const pending = lengths.map((length, index) => {
      const signal = noise(length, index + 1);
      const spectrum = device.fft(signal);
      signal.fill(0);
      return spectrum;
    });
    for (const [index, { real, imag }] of (await Promise.all(pending)).entries()) {
      const length = lengths[index];
      assert.deepEqual([real.length, imag.length], [length, length]);
      const [re, im] = bin(noise(length, index + 1), new Float32Array(length), 7);
      assert.isBelow(Math.hypot(real[7] - re, imag[7] - im), 2e-5);
    }
  });

  itWithGpu('gives the line of a mistake in a shader, and adds nothing', async () => {
    const error = await rejection(
      device.add({ fine: scale, broken: scale.replace('*= factor', '*= factr') }),
    );
    assert.strictEqual(error.code, 'load-failed');
    assert.match(error.message, /"broken".*Line 5, column \d+:.*factr[^]*values\[id\.x\]/);
    assert.notInclude(device.kernels, 'fine');
    assert.match((await rejection(device.add({ empty: '' }))).message, /one @compute/);
    const elsewhere = scale.replace('group(0)', 'group(1)');
    assert.match((await rejection(device.add({ elsewhere }))).message, /"values" in @group\(0\)/);
  });

  itWithGpu('refuses bad input with its cause, and goes on', async () => {
    const values = noise(4);
    const shape = Uint32Array.of(2, 2);
    for (const [attempt, expected] of [
      [() => device.run('toString', {}), /no kernel "toString"/],
      [() => device.run('scale', { values }), /takes \{ values, factor \}/],
      [() => device.run('scale'), /takes \{ values, factor \}/],
      [() => scaled([1, 2], 1), /"values".*Float32Array/],
      [() => scaled(new Float64Array(2), 1), /"values".*Float32Array/],
      [() => scaled(new Float32Array(0), 1), /non-empty/],
      [() => scaled(values, '2'), /"factor".*number/],
      [() => scaled(2 ** 40, 1), /allows \d+/],
      [() => device.run('scale', { values, factor: 1 }, { workgroups: 1e6 }), /allows \d+/],
      [() => device.run('scale', { values, factor: 1 }, { workgroups: 0.5 }), /whole numbers/],
      [() => device.run('transpose', { matrix: values, turned: 4, shape }), /Give `workgroups`/],
      [() => device.fft(noise(0)), /at least one sample/],
      [() => device.fft([1, 2]), /Float32Array/],
      [() => device.fft(values, { imag: noise(2) }), /needs 4/],
    ]) {
      assert.match((await rejection(attempt())).message, expected);
    }
    assert.deepEqual(await scaled(Float32Array.of(2), 2), [4]);
  });

  itWithGpu(
    'rejects a run that WebGPU finds invalid, rather than giving stale numbers',
    async () => {
      await device.add({
        wide: scale.replace('factor: f32', 'm: mat4x4f').replace('factor', 'm[0][0]'),
      });
      const values = Float32Array.of(2);
      assert.match(
        (await rejection(device.run('wide', { values, m: noise(4) }))).message,
        /could not run/,
      );
      assert.deepEqual(await device.run('wide', { values, m: new Float32Array(16).fill(3) }), {
        values: Float32Array.of(6),
      });
    },
  );

  itWithGpu('rejects pending and later runs once closed', async () => {
    const own = await gpu({ scale });
    const pending = own.run('scale', { values: 4, factor: 1 });
    own.close();
    const attempts = [pending, own.fft(noise(2)), own.add({ scale })].map(rejection);
    for (const { code } of await Promise.all(attempts)) assert.strictEqual(code, 'closed');
    await own.closed;
  });

  const imports = { '/dist/cdn/gpu.js': '{ gpu }' };

  itWithGpu('runs in a thread', async () => {
    const transform = async (signal) => (await (await gpu()).fft(signal)).real;
    assert.deepEqual([...(await runOnce(transform, [Float32Array.of(3, 1)], { imports }))], [4, 2]);
  });

  it('gives unsupported where there is no adapter', async () => {
    const withoutAdapter = () => {
      if (navigator.gpu) navigator.gpu.requestAdapter = async () => null;
      return gpu();
    };
    assert.strictEqual(
      (await rejection(runOnce(withoutAdapter, [], { imports }))).code,
      'unsupported',
    );
  });
});
