import { checkLimit, GrowingBuffer, submit, type Reader } from './buffers.js';
import type { Compiled } from './compile.js';
import { checkInputs, type Input } from './inputs.js';
import type { KernelInputs, RunOptions } from './types.js';
import { enoughWorkgroups } from './workgroups.js';

export type Outputs = Record<string, ArrayBufferView>;

interface Bound extends Input {
  buffer: GPUBuffer;
  size: number;
}

/**
 * A pipeline with its buffers. The device's queue keeps order, so runs can share the buffers as
 * long as each goes from `bind` to `read` without a pause.
 */
export class Kernel {
  readonly #device: GPUDevice;
  readonly #compiled: Compiled;
  readonly #reader: Reader;
  readonly #buffers: GrowingBuffer[];
  #bound: Bound[] = [];
  #group?: GPUBindGroup;

  constructor(device: GPUDevice, compiled: Compiled, reader: Reader) {
    this.#device = device;
    this.#compiled = compiled;
    this.#reader = reader;
    this.#buffers = compiled.variables.map(({ kind }) =>
      GrowingBuffer.forBinding(device, kind === 'uniform'),
    );
  }

  run(inputs: KernelInputs, { workgroups }: RunOptions): Promise<Outputs> {
    this.bind(inputs);
    const limit = this.#device.limits.maxComputeWorkgroupsPerDimension;
    this.dispatch(workgroups ?? enoughWorkgroups(this.#compiled, this.#bound, limit));
    return this.read();
  }

  /** Uploads the inputs. */
  bind(inputs: KernelInputs): void {
    const { name, variables, layout } = this.#compiled;
    const checked = checkInputs(name, variables, inputs);
    const sizes = checked.map((input) => this.#sizeOf(input));
    const bound = checked.map((input, index): Bound => {
      const size = sizes[index]!;
      const buffer = this.#buffers[index]!.atLeast(size);
      if (!input.data || input.byteLength < size) {
        submit(this.#device, (encoder) => encoder.clearBuffer(buffer, 0, size));
      }
      if (input.data) this.#device.queue.writeBuffer(buffer, 0, input.data);
      return { ...input, data: undefined, buffer, size };
    });

    const isAsBefore = ({ buffer, size }: Bound, index: number): boolean =>
      buffer === this.#bound[index]?.buffer && size === this.#bound[index].size;
    if (!this.#group || !bound.every(isAsBefore)) {
      // Each binding is as long as its input, not its buffer, so that `arrayLength` is right.
      const entries = bound.map(({ variable: { binding }, buffer, size }) => ({
        binding,
        resource: { buffer, size },
      }));
      this.#group = this.#device.createBindGroup({ layout, entries });
    }
    this.#bound = bound;
  }

  /** Changes one variable between dispatches. */
  write(name: string, data: ArrayBufferView): void {
    const { buffer } = this.#bound.find(({ variable }) => variable.name === name)!;
    this.#device.queue.writeBuffer(buffer, 0, data);
  }

  dispatch(workgroups: number | readonly number[]): void {
    const counts = [workgroups].flat() as [number];
    const isCount = (count: number): boolean => Number.isInteger(count) && count > 0;
    if (![1, 2, 3].includes(counts.length) || !counts.every(isCount)) {
      throw new RangeError(
        `\`workgroups\` must be one to three whole numbers from 1 up, not ${String(workgroups)}.`,
      );
    }
    const limit = this.#device.limits.maxComputeWorkgroupsPerDimension;
    checkLimit(
      'The number of workgroups in one dimension',
      Math.max(...counts),
      limit,
      'Use a larger @workgroup_size, or give `workgroups` in rows: [x, y].',
    );
    submit(this.#device, (encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(this.#compiled.pipeline);
      pass.setBindGroup(0, this.#group!);
      pass.dispatchWorkgroups(...counts);
      pass.end();
    });
  }

  /** Downloads the outputs, up to `maxBytes` of each. */
  async read(maxBytes = Infinity): Promise<Outputs> {
    const written = this.#bound.filter(({ variable }) => variable.kind === 'storage');
    const outputs = written.map(async ({ variable, buffer, size, Type }) => [
      variable.name,
      new Type(await this.#reader.read(buffer, Math.min(size, maxBytes))),
    ]);
    return Object.fromEntries(await Promise.all(outputs));
  }

  /** Frees the buffers. A later run makes new ones. */
  release(): void {
    for (const buffer of this.#buffers) buffer.destroy();
  }

  #sizeOf({ variable: { name, kind }, byteLength }: Input): number {
    const { maxUniformBufferBindingSize, maxStorageBufferBindingSize } = this.#device.limits;
    const isUniform = kind === 'uniform';
    const limit = isUniform ? maxUniformBufferBindingSize : maxStorageBufferBindingSize;
    checkLimit(
      `The size of "${name}" in bytes`,
      byteLength,
      limit,
      'Split the work into smaller runs.',
    );
    // A struct may end in padding, which its caller should not have to supply.
    return isUniform ? Math.ceil(byteLength / 16) * 16 : byteLength;
  }
}
