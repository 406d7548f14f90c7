import { WorkerCanvasError } from '../shared/errors.js';

// The values of `GPUBufferUsage` and `GPUMapMode`, which TypeScript does not declare.
const MAP_READ = 1;
const COPY_SRC = 4;
const COPY_DST = 8;
const UNIFORM = 64;
const STORAGE = 128;

/** A buffer that is kept from run to run, and replaced only when it is too small. */
export class GrowingBuffer {
  readonly #device: GPUDevice;
  readonly #usage: number;
  #buffer?: GPUBuffer;

  constructor(device: GPUDevice, usage: number) {
    this.#device = device;
    this.#usage = usage;
  }

  static forBinding(device: GPUDevice, isUniform: boolean): GrowingBuffer {
    return new GrowingBuffer(device, COPY_DST | (isUniform ? UNIFORM : STORAGE | COPY_SRC));
  }

  atLeast(bytes: number): GPUBuffer {
    if (this.#buffer && this.#buffer.size >= bytes) return this.#buffer;
    // Work that is already submitted keeps the old memory until it is done.
    this.destroy();
    const size = Math.min(2 ** Math.ceil(Math.log2(bytes)), this.#device.limits.maxBufferSize);
    this.#buffer = this.#device.createBuffer({ size, usage: this.#usage });
    return this.#buffer;
  }

  destroy(): void {
    this.#buffer?.destroy();
    this.#buffer = undefined;
  }
}

/** A burst of overlapping runs should not keep all of its memory for good. */
const MAX_SPARES = 8;

/** Brings results back from a device, through staging buffers that it reuses. */
export class Reader {
  readonly #device: GPUDevice;
  readonly #spares: GrowingBuffer[] = [];

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  /** The bytes as they are after the work submitted so far. Later work does not affect them. */
  async read(source: GPUBuffer, bytes: number): Promise<ArrayBuffer> {
    const staging = this.#spares.pop() ?? new GrowingBuffer(this.#device, MAP_READ | COPY_DST);
    const buffer = staging.atLeast(bytes);
    submit(this.#device, (encoder) => encoder.copyBufferToBuffer(source, 0, buffer, 0, bytes));
    try {
      await buffer.mapAsync(MAP_READ, 0, bytes);
      const copy = buffer.getMappedRange(0, bytes).slice(0);
      buffer.unmap();
      if (this.#spares.length < MAX_SPARES) this.#spares.push(staging);
      else staging.destroy();
      return copy;
    } catch (error) {
      staging.destroy();
      throw error;
    }
  }
}

export function submit(device: GPUDevice, record: (encoder: GPUCommandEncoder) => void): void {
  const encoder = device.createCommandEncoder();
  record(encoder);
  device.queue.submit([encoder.finish()]);
}

export function checkLimit(what: string, amount: number, limit: number, fix: string): void {
  if (amount <= limit) return;
  throw new WorkerCanvasError(
    'limit',
    `${what} is ${amount}, and this GPU allows ${limit}. ${fix}`,
  );
}
