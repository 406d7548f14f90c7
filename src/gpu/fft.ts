import { MULTIPLY, REORDER, WORKGROUP_SIZE } from './fft-kernel.js';
import type { Kernel } from './kernel.js';
import type { FftOptions, Spectrum } from './types.js';

/** Long signals take rows of workgroups, since a GPU need allow only 65,535 in one dimension. */
const MAX_ROW = 32_768;

/** Either part may be absent, for zeros. */
type Signal = Partial<Spectrum>;

/** Fourier transforms on one kernel. */
export class Fft {
  readonly kernel: Kernel;
  readonly #twiddles = rememberingLast(twiddlesOf);
  readonly #chirp = rememberingLast(chirpOf);

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  async run(real: Float32Array, { imag, inverse = false }: FftOptions): Promise<Spectrum> {
    if (!(real instanceof Float32Array) || (imag && !(imag instanceof Float32Array))) {
      throw new TypeError('fft() takes its signal in a Float32Array.');
    }
    const { length } = real;
    if (length === 0) throw new RangeError('fft() needs a signal of at least one sample.');
    if (imag && imag.length !== length) {
      throw new RangeError(
        `\`imag\` has ${imag.length} values. It needs ${length}, like the signal.`,
      );
    }

    // The inverse is the same transform with the real and imaginary parts swapped, in and out.
    const signal = inverse ? { real: imag, imag: real } : { real, imag };
    const scale = inverse ? 1 / length : 1;
    const result = Number.isInteger(Math.log2(length))
      ? await this.#ofPowerOfTwo(signal, length, scale)
      : await this.#ofAnyLength(signal, length, scale);
    return inverse ? { real: result.imag, imag: result.real } : result;
  }

  #ofPowerOfTwo(signal: Signal, length: number, scale: number): Promise<Spectrum> {
    this.#upload(signal, length, scale);
    this.#transform(length, 1);
    return this.#download(length);
  }

  /**
   * Bluestein's algorithm: the transform is a convolution of the chirped signal with the chirp's
   * conjugate, and that can be padded to a power of two and done by multiplying their spectra.
   */
  async #ofAnyLength(signal: Signal, length: number, scale: number): Promise<Spectrum> {
    const padded = 2 ** Math.ceil(Math.log2(2 * length - 1));
    const chirp = this.#chirp(length);
    const both = { real: new Float32Array(2 * padded), imag: new Float32Array(2 * padded) };
    multiplyInto(both, signal, chirp, 1);
    for (let k = 0; k < length; k++) {
      for (const at of [padded + k, padded + ((padded - k) % padded)]) {
        both.real[at] = chirp[2 * k]! / padded;
        both.imag[at] = -chirp[2 * k + 1]! / padded;
      }
    }

    this.#upload(both, padded, 1);
    this.#transform(padded, 2);
    // The product is stored with its parts swapped, which makes the last transform an inverse one.
    this.#dispatch(padded, MULTIPLY, padded);
    this.#transform(padded, 1);
    const swapped = await this.#download(length);
    multiplyInto(swapped, { real: swapped.imag, imag: swapped.real }, chirp, scale);
    return swapped;
  }

  #upload({ real, imag }: Signal, length: number, scale: number): void {
    this.kernel.bind({
      real: real ?? length,
      imag: imag ?? length,
      twiddles: this.#twiddles(length),
      step: new Uint32Array(3),
      scale,
    });
  }

  #transform(length: number, signals: number): void {
    this.#dispatch(length, REORDER, signals * length);
    for (let span = 1; span < length; span *= 2)
      this.#dispatch(length, span, (signals * length) / 2);
  }

  #dispatch(length: number, stage: number, count: number): void {
    const workgroups = Math.ceil(count / WORKGROUP_SIZE);
    this.kernel.write('step', Uint32Array.of(length, stage, count));
    this.kernel.dispatch([Math.min(workgroups, MAX_ROW), Math.ceil(workgroups / MAX_ROW)]);
  }

  async #download(length: number): Promise<Spectrum> {
    const { real, imag } = await this.kernel.read(length * Float32Array.BYTES_PER_ELEMENT);
    return { real, imag } as Spectrum;
  }
}

/** Multiplies each sample by its pair of `factors`, and by `scale`. The target may be the signal. */
function multiplyInto(
  target: Spectrum,
  signal: Signal,
  factors: Float64Array,
  scale: number,
): void {
  for (let k = 0; 2 * k < factors.length; k++) {
    const real = (signal.real?.[k] ?? 0) * scale;
    const imag = (signal.imag?.[k] ?? 0) * scale;
    const cos = factors[2 * k]!;
    const sin = factors[2 * k + 1]!;
    target.real[k] = real * cos - imag * sin;
    target.imag[k] = real * sin + imag * cos;
  }
}

/** Fills a table with pairs of cosine and sine. WGSL promises its own to only 11 bits. */
function fillWithTurns<Table extends Float32Array | Float64Array>(
  table: Table,
  angleAt: (k: number) => number,
): Table {
  for (let k = 0; 2 * k < table.length; k++) {
    const angle = angleAt(k);
    table[2 * k] = Math.cos(angle);
    table[2 * k + 1] = Math.sin(angle);
  }
  return table;
}

function twiddlesOf(length: number): Float32Array {
  return fillWithTurns(new Float32Array(Math.max(length, 2)), (k) => (-2 * Math.PI * k) / length);
}

/** Whole turns are taken off before the angle is formed, where they would cost it its precision. */
function chirpOf(length: number): Float64Array {
  return fillWithTurns(
    new Float64Array(2 * length),
    (k) => (-Math.PI * ((k * k) % (2 * length))) / length,
  );
}

function rememberingLast<Table>(make: (length: number) => Table): (length: number) => Table {
  let last: { length: number; table: Table } | undefined;
  return (length) => {
    if (last?.length !== length) last = { length, table: make(length) };
    return last.table;
  };
}
