// The public types name nothing of WebGPU's, so they compile wherever its declarations are missing.

/**
 * A value for each of a kernel's variables, by its name in the WGSL. A number is the value of a
 * scalar, or the length of a `read_write` array that starts as zeros.
 */
export type KernelInputs = Record<string, ArrayBufferView | number>;

/** The `read_write` variables after a run, each in a new array of the kind that was given. */
export type KernelOutputs<Inputs> = {
  [Name in keyof Inputs]: Inputs[Name] extends number
    ? Float32Array | Int32Array | Uint32Array
    : Inputs[Name];
};

export interface RunOptions {
  /** How many workgroups, in up to three dimensions. By default, enough for the arrays that the kernel indexes. */
  workgroups?: number | readonly number[];
}

export interface FftOptions {
  /** The signal's imaginary parts. Zeros by default. */
  imag?: Float32Array;
  /** Turns a spectrum back into its signal. */
  inverse?: boolean;
}

export interface Spectrum {
  real: Float32Array;
  imag: Float32Array;
}

/** Compute kernels on one device. Made by `gpu`. */
export interface Gpu {
  /** The names of the kernels. */
  readonly kernels: readonly string[];
  /** Resolves once this is closed, or the device is lost. Never rejects. */
  readonly closed: Promise<void>;
  /** Compiles more kernels, or replaces those of the same names. If one fails, none is added. */
  add(kernels: Record<string, string>): Promise<void>;
  /** Runs a kernel. The inputs are read at once and never changed, and runs may overlap. */
  run<Inputs extends KernelInputs>(
    name: string,
    inputs: Inputs,
    options?: RunOptions,
  ): Promise<KernelOutputs<Inputs>>;
  /** The discrete Fourier transform of a signal of any length. */
  fft(real: Float32Array, options?: FftOptions): Promise<Spectrum>;
  /** Frees the device. Pending and later runs reject with `closed`. */
  close(): void;
}
