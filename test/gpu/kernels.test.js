// Kernels in the shapes that people write, run with the default number of workgroups.
import { assert } from '@open-wc/testing';
import { gpu } from '../../dist/gpu/index.js';
import { itWith, rejection } from '../support/browser.js';

const adapter = await navigator.gpu?.requestAdapter();
const itWithGpu = itWith('WebGPU', adapter);

const range = (length, Type = Uint32Array) => Type.from({ length }, (_, index) => index);
const sumOf = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

const ID = '@builtin(global_invocation_id) id: vec3u';
const PLACE = '@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) local: u32';

/** `variables` is like `{ data: 'array<u32>' }`, where a leading `out` or `uniform` sets the kind. */
function kernel(variables, body, { size = 64, params = ID, before = '', after = '' } = {}) {
  const declarations = Object.entries(variables).map(([name, declared], binding) => {
    const [, kind, type] = /^(out|uniform)? ?(.*)/.exec(declared);
    const space = { out: 'storage, read_write', uniform: 'uniform' }[kind] ?? 'storage';
    return `@group(0) @binding(${binding}) var<${space}> ${name}: ${type};`;
  });
  const main = `@compute @workgroup_size(${size}) fn main(${params}) { ${body} }`;
  return [before, ...declarations, main, after].join('\n');
}

describe('kernels', () => {
  let device;
  before(async () => (device = adapter && (await gpu())));
  after(() => device?.close());

  async function run(code, inputs, options) {
    await device.add({ kernel: code });
    return device.run('kernel', inputs, options);
  }

  describe('workgroup sizes', () => {
    const count = 'if (id.x < arrayLength(&marks)) { marks[id.x] += 1; } atomicAdd(&total, 1);';
    const variables = { marks: 'out array<u32>', total: 'out atomic<u32>' };
    const sizes = {
      'a constant whose name a function also uses': {
        size: 'size',
        before: 'fn other() { const size = 256; }',
        after: 'const size = 64;',
      },
      'constants that are declared later': { size: 'A', after: 'const A = B * 2; const B = 32u;' },
      'an expression': { size: 'SIDE * (SIDE + 1) - 17 / 2', before: 'const SIDE = 8;' },
      'a built-in function': { size: 'min(1 << 6, u32(128.0))' },
      "a vector's parts": {
        size: 'SIZE.x, SIZE.y, SIZE[2],',
        before: 'const SIZE = vec3u(64, 1, 1);',
      },
      'an override': {
        size: 'width',
        before: 'override half = 32; override width: i32 = half * 2;',
      },
      'a hexadecimal number': { size: '0x40u' },
    };
    for (const [name, options] of Object.entries(sizes)) {
      itWithGpu(`reads ${name}`, async () => {
        const { marks, total } = await run(kernel(variables, count, options), {
          marks: 1000,
          total: 0,
        });
        assert.deepEqual([sumOf(marks), total[0]], [1000, 1024]);
      });
    }
  });

  describe('arrays of wide elements', () => {
    const fill = (value) => `if (id.x < arrayLength(&items)) { items[id.x] = ${value}; }`;

    itWithGpu('covers a 1024 × 1024 image of vec4f', async () => {
      const code = kernel({ items: 'out array<vec4f>' }, fill('vec4f(1)'));
      const { items } = await run(code, { items: 4 * 1024 * 1024 });
      assert.strictEqual(sumOf(items), 4 * 1024 * 1024);
    });

    itWithGpu('covers that image through rows and columns', async () => {
      const body = `let x = id.x % 1024; let y = id.x / 1024;
        if (y < 1024) { items[y * 1024 + x] = vec4f(1); }`;
      const { items } = await run(kernel({ items: 'out array<vec4f>' }, body), { items: 2 ** 22 });
      assert.strictEqual(sumOf(items), 2 ** 22);
    });

    const strides = {
      vec2f: 2,
      vec3f: 4,
      mat3x3f: 12,
      mat4x2f: 8,
      'array<vec3u, N + 1>': 12,
      Alias: 4,
      Particle: 8,
      Spaced: 24,
      Nested: 20,
    };
    const after = `const N = 2; alias Alias = vec4<Number>; alias Number = f32;
      struct Particle { position: vec3f, mass: f32, velocity: vec2f }
      struct Spaced { a: f32, @align(32) @size(N * 20) b: f32 }
      struct Nested { flag: u32, pair: array<Particle, 2> }`;
    for (const [type, numbers] of Object.entries(strides)) {
      itWithGpu(`gives each ${type} one invocation`, async () => {
        const body = `if (id.x < arrayLength(&items)) { _ = items[id.x]; }
          counts[id.x] = arrayLength(&items); atomicAdd(&total, 1);`;
        const variables = {
          items: `array<${type}>`,
          counts: 'out array<u32>',
          total: 'out atomic<u32>',
        };
        const Type = type.includes('3u') ? Uint32Array : Float32Array;
        const inputs = { items: new Type(10 * numbers), counts: 1, total: 0 };
        const { counts, total } = await run(kernel(variables, body, { size: 1, after }), inputs);
        assert.deepEqual([counts[0], total[0]], [10, 10]);
      });
    }

    itWithGpu('covers the array that ends a struct', async () => {
      const body = 'if (id.x < arrayLength(&list.items)) { list.items[id.x] = vec2u(1); }';
      const before = 'struct List { count: u32, items: array<vec2u> }';
      const { list } = await run(kernel({ list: 'out List' }, body, { before }), {
        list: new Uint32Array(2 + 2 * 129),
      });
      assert.strictEqual(sumOf(list), 2 * 129);
    });

    itWithGpu(
      'gives each number an invocation, if the kernel indexes inside an element',
      async () => {
        const body = 'if (id.x / 4 < arrayLength(&rows)) { rows[id.x / 4][id.x % 4] = 1; }';
        const { rows } = await run(kernel({ rows: 'out array<array<u32, 4>>' }, body), {
          rows: 4000,
        });
        assert.strictEqual(sumOf(rows), 4000);
      },
    );

    itWithGpu('refuses vec3f values that were packed without their padding', async () => {
      const code = kernel({ items: 'out array<vec3f>' }, fill('vec3f(1)'));
      const { message } = await rejection(run(code, { items: new Float32Array(3 * 5) }));
      assert.match(message, /"items".*16 bytes each.*padding/);
    });
  });

  describe('histograms', () => {
    const variables = { data: 'array<u32>', bins: 'out array<atomic<u32>, 16>' };
    const add = (index) =>
      `if (${index} < arrayLength(&data)) { atomicAdd(&bins[data[${index}] % 16], 1); }`;
    const forms = {
      "the invocation's id": [add('id.x')],
      'a name and a cast': [`let signed = vec2i(id.xy).x; var i = u32(signed); ${add('i')}`],
      "the workgroup's id": [`let i = group.x * 64 + local; ${add('i')}`, { params: PLACE }],
      'a struct of built-ins': [
        add('ids.id.x'),
        { params: 'ids: Ids', after: `struct Ids { ${ID} }` },
      ],
      'a function': ['count(id.x);', { after: `fn count(i: u32) { ${add('i')} }` }],
      "a function's result": [
        `let i = at(id); ${add('i')}`,
        { after: 'fn at(id: vec3u) -> u32 { return id.x; }' },
      ],
      'a pointer': [
        'let p = &data; if (id.x < arrayLength(p)) { atomicAdd(&bins[(*p)[id.x] % 16], 1); }',
      ],
      chunks: [`for (var i = id.x * 8; i < id.x * 8 + 8; i++) { ${add('i')} }`],
      'a stride of the whole grid': [
        `for (var i = id.x; i < arrayLength(&data); i += groups.x * 64) { ${add('i')} }`,
        { params: `${ID}, @builtin(num_workgroups) groups: vec3u` },
      ],
      'a stride of one workgroup': [
        `for (var i = id.x; i < arrayLength(&data); i += 64) { ${add('i')} }`,
      ],
      'a loop in one workgroup': [
        `for (var i = local; i < arrayLength(&data); i += 64) { ${add('i')} }`,
        { params: PLACE },
      ],
      "a workgroup's own bins": [
        `if (id.x < arrayLength(&data)) { atomicAdd(&own[data[id.x] % 16], 1); }
        workgroupBarrier();
        if (local < 16) { atomicAdd(&bins[local], atomicLoad(&own[local])); }`,
        { params: `${ID}, ${PLACE}`, after: 'var<workgroup> own: array<atomic<u32>, 16>;' },
      ],
    };
    for (const [name, [body, options]] of Object.entries(forms)) {
      itWithGpu(`counts each of 10,000 inputs once, through ${name}`, async () => {
        const { bins } = await run(kernel(variables, body, options), {
          data: range(10_000),
          bins: 16,
        });
        assert.deepEqual([...bins], Array(16).fill(625));
      });
    }

    itWithGpu('counts each byte of packed pixels', async () => {
      const body = `if (id.x < 4 * arrayLength(&data)) {
        atomicAdd(&bins[(data[id.x / 4] >> (id.x % 4 * 8)) % 16], 1); }`;
      const { bins } = await run(kernel(variables, body), {
        data: range(10_000, Uint8Array),
        bins: 16,
      });
      assert.deepEqual([...bins], Array(16).fill(625));
    });

    itWithGpu('asks for workgroups when only a value says how many samples there are', async () => {
      const body = 'if (id.x < samples) { atomicAdd(&bins[id.x % 16], 1); }';
      const code = kernel({ samples: 'uniform u32', bins: variables.bins }, body);
      const inputs = { samples: 10_000, bins: 16 };
      assert.match((await rejection(run(code, inputs))).message, /Give `workgroups`/);
      assert.strictEqual(sumOf((await run(code, inputs, { workgroups: 157 })).bins), 10_000);
      const constant = kernel({ bins: variables.bins }, body, { after: 'const samples = 10000;' });
      assert.strictEqual(sumOf((await run(constant, { bins: 16 })).bins), 10_000);
    });
  });

  describe('outputs that are shorter than their inputs', () => {
    itWithGpu('scatters every input', async () => {
      const body = 'if (id.x < arrayLength(&data)) { seen[data[id.x] / 1000] = 1; }';
      const code = kernel({ data: 'array<u32>', seen: 'out array<u32>' }, body);
      assert.strictEqual(sumOf((await run(code, { data: range(10_000), seen: 10 })).seen), 10);
    });

    itWithGpu('gives each partial sum one workgroup', async () => {
      const body = `let i = group.x * 128 + local;
        atomicAdd(&sum, data[i] + data[i + 64]);
        workgroupBarrier();
        if (local == 0) { sums[group.x] = atomicLoad(&sum); }`;
      const after = 'var<workgroup> sum: atomic<u32>;';
      const code = kernel({ data: 'array<u32>', sums: 'out array<u32>' }, body, {
        params: PLACE,
        after,
      });
      const data = range(128 * 100);
      assert.strictEqual(sumOf((await run(code, { data, sums: 100 })).sums), sumOf(data));
    });

    itWithGpu('gives a map no invocation for the rest of a longer input', async () => {
      const variables = { data: 'array<u32>', firsts: 'out array<u32>' };
      const { firsts } = await run(kernel(variables, 'firsts[id.x] = data[id.x];'), {
        data: range(10_000),
        firsts: 64,
      });
      assert.deepEqual(firsts, range(64));
    });

    itWithGpu(
      'asks for workgroups when a kernel with a flat workgroup checks its row',
      async () => {
        const body = 'if (id.x < 64 && id.y < 4) { cells[id.y * 64 + id.x] = 1; }';
        const { message } = await rejection(
          run(kernel({ cells: 'out array<u32>' }, body), { cells: 256 }),
        );
        assert.match(message, /Give `workgroups`/);
      },
    );
  });

  itWithGpu('takes all the syntax that the GPU takes', async () => {
    const code = `diagnostic(off, derivative_uniformity);
      @group(FIRST) @binding(FIRST + 1,) var<storage, read_write,> größe: array<u32,>;
      const FIRST = 0;;
      const_assert FIRST < 1;
      @compute @workgroup_size(64) fn main(${ID},) {
        var grid: array<array<u32, 2>, 2>= array(array(1u, 2u), array(3u, 4u));
        switch id.x { case 1, default {} }
        loop { continuing { break if true; } }
        if id.x < arrayLength(&größe) && 2 > FIRST { (größe)[id.x] = grid[1][1]>>1; }
      }`;
    assert.strictEqual(sumOf((await run(code, { größe: 100 })).größe), 200);
  });

  describe('what the adapter offers', () => {
    const { limits = {}, features = new Set() } = adapter ?? {};

    itWith('nine storage buffers', limits.maxStorageBuffersPerShaderStage >= 9)(
      'binds nine buffers',
      async () => {
        const names = [...'abcdefgh'];
        const variables = {
          ...Object.fromEntries(names.map((name) => [name, 'u32'])),
          sum: 'out u32',
        };
        const inputs = { ...Object.fromEntries(names.map((name) => [name, 2])), sum: 0 };
        const { sum } = await run(kernel(variables, `sum = ${names.join(' + ')};`), inputs);
        assert.strictEqual(sum[0], 16);
      },
    );

    itWith('32 KiB of workgroup memory', limits.maxComputeWorkgroupStorageSize >= 32_768)(
      'uses 32 KiB of workgroup memory',
      async () => {
        const body = 'tile[8191 - id.x] = id.x; workgroupBarrier(); ids[id.x] = tile[8191 - id.x];';
        const after = 'var<workgroup> tile: array<u32, 8192>;';
        assert.deepEqual(
          (await run(kernel({ ids: 'out array<u32>' }, body, { after }), { ids: 64 })).ids,
          range(64),
        );
      },
    );

    itWith('subgroups', features.has('subgroups'))('uses subgroups', async () => {
      const body = 'let sum = subgroupAdd(1u); if (subgroupElect()) { atomicAdd(&total, sum); }';
      const code = kernel({ total: 'out atomic<u32>' }, body, { before: 'enable subgroups;' });
      assert.strictEqual((await run(code, { total: 0 }, { workgroups: 2 })).total[0], 128);
    });

    itWith('shader-f16', features.has('shader-f16'))('uses 16-bit floats', async () => {
      const body = 'if (id.x < arrayLength(&halves)) { halves[id.x] *= 2; }';
      const code = kernel({ halves: 'out array<f16>' }, body, { before: 'enable f16;' });
      const { halves } = await run(code, { halves: new Float16Array(1000).fill(1.5) });
      assert.strictEqual(sumOf(halves), 3000);
      assert.match(
        (await rejection(run(code, { halves: new Float32Array(2) }))).message,
        /Float16Array/,
      );
    });
  });
});
