export const WORKGROUP_SIZE = 256;

/** The values of the kernel's `stage` that are not the span of a round of butterflies. */
export const REORDER = 0;
export const MULTIPLY = 0xffffffff;

/**
 * Radix-2 Cooley–Tukey, in place, on signals of length `n` that lie end to end. One dispatch
 * reorders them, then one runs each round of butterflies. `count` is how many invocations have work.
 */
export const FFT_CODE = `
struct Step { n: u32, stage: u32, count: u32 }

@group(0) @binding(0) var<storage, read_write> real: array<f32>;
@group(0) @binding(1) var<storage, read_write> imag: array<f32>;
@group(0) @binding(2) var<storage> twiddles: array<vec2f>;
@group(0) @binding(3) var<uniform> step: Step;
@group(0) @binding(4) var<uniform> scale: f32;

fn load(i: u32) -> vec2f { return vec2f(real[i], imag[i]); }
fn store(i: u32, z: vec2f) { real[i] = z.x; imag[i] = z.y; }
fn times(a: vec2f, b: vec2f) -> vec2f { return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }

@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let i = id.y * groups.x * ${WORKGROUP_SIZE} + id.x;
  if (i >= step.count) { return; }
  let n = step.n;
  if (step.stage == ${REORDER}) {
    let k = i % n;
    let j = i - k + (reverseBits(k) >> (countLeadingZeros(n) + 1));
    if (i <= j) {
      let z = load(i);
      store(i, load(j) * scale);
      store(j, z * scale);
    }
  } else if (step.stage == ${MULTIPLY}) {
    store(i, times(load(i), load(i + n)).yx);
  } else {
    let span = step.stage;
    let k = i % span;
    let at = 2 * (i - k) + k;
    let a = load(at);
    let turned = times(load(at + span), twiddles[k * (n / 2 / span)]);
    store(at, a + turned);
    store(at + span, a - turned);
  }
}`;
