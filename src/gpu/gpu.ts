import { WorkerCanvasError } from '../shared/errors.js';
import { Reader } from './buffers.js';
import { compile, type Compiled } from './compile.js';
import { FFT_CODE } from './fft-kernel.js';
import { Fft } from './fft.js';
import { Kernel } from './kernel.js';
import type {
  FftOptions,
  Gpu,
  KernelInputs,
  KernelOutputs,
  RunOptions,
  Spectrum,
} from './types.js';

/** Opens the GPU and compiles the named WGSL kernels. Rejects with `unsupported` if there is none. */
export async function gpu(kernels: Record<string, string> = {}): Promise<Gpu> {
  const device = await openDevice();
  try {
    const opened = new Device(device, await compile(device, 'fft', FFT_CODE));
    await opened.add(kernels);
    return opened;
  } catch (error) {
    device.destroy();
    throw error;
  }
}

async function openDevice(): Promise<GPUDevice> {
  let cause: unknown;
  try {
    const adapter = await globalThis.navigator?.gpu?.requestAdapter();
    if (adapter) return await adapter.requestDevice(everythingOf(adapter));
  } catch (error) {
    cause = error;
  }
  throw new WorkerCanvasError(
    'unsupported',
    'There is no WebGPU adapter here. It takes a browser that has one, and an https or ' +
      'localhost page. Do the work on a pool instead.',
    cause,
  );
}

/** A device gets no features, and the smallest limits that any GPU has, unless it asks for more. */
function everythingOf({ features, limits }: GPUAdapter): GPUDeviceDescriptor {
  const requiredLimits: Record<string, number> = {};
  // The limits are getters on a prototype, which only `for…in` lists.
  for (const name in limits) {
    const limit: unknown = Reflect.get(limits, name);
    if (typeof limit === 'number') requiredLimits[name] = limit;
  }
  return { requiredLimits, requiredFeatures: [...features] as GPUFeatureName[] };
}

class Device implements Gpu {
  readonly closed: Promise<void>;

  readonly #device: GPUDevice;
  readonly #reader: Reader;
  readonly #kernels = new Map<string, Kernel>();
  readonly #fft: Fft;
  #reason?: Error;

  constructor(device: GPUDevice, fft: Compiled) {
    this.#device = device;
    this.#reader = new Reader(device);
    this.#fft = new Fft(new Kernel(device, fft, this.#reader));
    this.closed = device.lost.then(({ message }) => {
      this.#reason ??= lost(message);
    });
  }

  get kernels(): string[] {
    return [...this.#kernels.keys()];
  }

  async add(kernels: Record<string, string>): Promise<void> {
    if (Object(kernels) !== kernels || Array.isArray(kernels)) {
      throw new TypeError('Give each kernel a name: { blur: wgsl }.');
    }
    const compiled = await Promise.all(
      Object.entries(kernels).map(([name, code]) => compile(this.#device, name, code)),
    ).catch((error) => Promise.reject(this.#reason ?? error));
    if (this.#reason) throw this.#reason;
    for (const kernel of compiled) {
      this.#kernels.get(kernel.name)?.release();
      this.#kernels.set(kernel.name, new Kernel(this.#device, kernel, this.#reader));
    }
  }

  async run<Inputs extends KernelInputs>(
    name: string,
    inputs: Inputs,
    options: RunOptions = {},
  ): Promise<KernelOutputs<Inputs>> {
    const kernel = this.#kernels.get(name);
    if (!kernel) {
      const message = `There is no kernel "${name}". There are: ${this.kernels.join(', ') || 'none'}.`;
      throw this.#reason ?? new WorkerCanvasError('no-such-method', message);
    }
    return this.#guard(name, kernel, () => kernel.run(inputs, options)) as Promise<
      KernelOutputs<Inputs>
    >;
  }

  fft(real: Float32Array, options: FftOptions = {}): Promise<Spectrum> {
    return this.#guard('fft', this.#fft.kernel, () => this.#fft.run(real, options));
  }

  close(): void {
    this.#reason ??= new WorkerCanvasError('closed', 'The GPU is closed.');
    this.#device.destroy();
  }

  /** WebGPU reports a failure on the side and carries on with stale bytes. This makes it reject. */
  async #guard<Result>(name: string, kernel: Kernel, work: () => Promise<Result>): Promise<Result> {
    if (this.#reason) throw this.#reason;
    const device = this.#device;
    device.pushErrorScope('out-of-memory');
    device.pushErrorScope('validation');
    const result = (async () => work())();
    const scopes = [device.popErrorScope(), device.popErrorScope()];
    const [[invalid, outOfMemory], [outcome]] = await Promise.all([
      Promise.all(scopes.map((scope) => scope.catch(() => null))),
      Promise.allSettled([result]),
    ]);

    if (this.#reason) throw this.#reason;
    if (outOfMemory) {
      // A buffer that could not be made would fail every later run.
      kernel.release();
      throw new WorkerCanvasError('limit', `The GPU has no memory for "${name}". Use less data.`);
    }
    if (invalid) throw new TypeError(`Kernel "${name}" could not run. ${invalid.message}`);
    // A read can fail just ahead of the news that the device is lost.
    if (outcome.status === 'rejected' && outcome.reason instanceof DOMException) {
      throw lost(outcome.reason.message);
    }
    return result;
  }
}

const lost = (detail: string): Error =>
  new WorkerCanvasError('closed', `The GPU was lost. Call gpu() again. ${detail}`);
