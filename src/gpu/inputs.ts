import type { KernelInputs } from './types.js';
import type { Scalar, Variable } from './wgsl/signature.js';

export interface ArrayType {
  new (buffer: ArrayBuffer): ArrayBufferView;
  /** A `DataView` has none. */
  readonly BYTES_PER_ELEMENT?: number;
}

/** A checked value for one variable. */
export interface Input {
  variable: Variable;
  byteLength: number;
  /** Absent when the variable starts as zeros. */
  data?: ArrayBufferView;
  /** What its result comes back as. */
  Type: ArrayType;
}

const ARRAYS = { f32: Float32Array, i32: Int32Array, u32: Uint32Array };

const SUITABLE: Record<Scalar, string[]> = {
  f16: ['Float16Array', 'Uint16Array'],
  f32: ['Float32Array'],
  i32: ['Int32Array'],
  // Pixels and other small integers travel packed in a u32.
  u32: ['Uint32Array', 'Uint16Array', 'Uint8Array', 'Uint8ClampedArray'],
};

/** Pairs each variable with its value, or throws an error that says what would fit. */
export function checkInputs(kernel: string, variables: Variable[], inputs: KernelInputs): Input[] {
  const names = variables.map(({ name }) => name);
  const given = Object.keys(inputs ?? {});
  if (given.length !== names.length || !names.every((name) => given.includes(name))) {
    throw new TypeError(
      `Kernel "${kernel}" takes { ${names.join(', ')} }, but got { ${given.join(', ')} }.`,
    );
  }
  return variables.map((variable) => {
    const refusal = (fit: string): Error =>
      new TypeError(`"${variable.name}" of kernel "${kernel}" must be ${fit}.`);
    const input = toInput(variable, inputs[variable.name]);
    if (!input || input.byteLength <= 0 || input.byteLength % 4 !== 0)
      throw refusal(expected(variable));
    // Elements that were packed without their padding would be read out of step, with no error.
    const padded = variable.arrays.find(({ isPadded, count }) => isPadded && count === undefined);
    if (padded && (input.byteLength - padded.offset) % padded.stride !== 0) {
      throw refusal(`whole elements of ${padded.stride} bytes each, which includes WGSL's padding`);
    }
    return input;
  });
}

function toInput(variable: Variable, value: unknown): Input | undefined {
  const { scalar, isScalar, kind } = variable;
  if (ArrayBuffer.isView(value)) {
    if (!suits(value, scalar)) return undefined;
    const Type = value.constructor as ArrayType;
    return { variable, byteLength: value.byteLength, data: value, Type };
  }
  if (typeof value !== 'number' || !scalar || scalar === 'f16') return undefined;
  const Type = ARRAYS[scalar];
  if (isScalar) {
    const data = Type.of(value);
    return scalar === 'f32' || data[0] === value
      ? { variable, byteLength: 4, data, Type }
      : undefined;
  }
  const isLength = kind === 'storage' && Number.isInteger(value);
  return isLength ? { variable, byteLength: 4 * value, Type } : undefined;
}

/** The GPU would read any bytes as its own type, and give nonsense with no error. */
function suits(view: ArrayBufferView, scalar?: Scalar): boolean {
  const type = Object.prototype.toString.call(view).slice('[object '.length, -1);
  return scalar ? SUITABLE[scalar].includes(type) : !type.includes('64');
}

function expected({ scalar, isScalar, kind }: Variable): string {
  if (!scalar) return 'a typed array or a DataView of one or more 32-bit values';
  if (scalar === 'f16') return 'a Float16Array, or a Uint16Array of the bits, of even length';
  if (isScalar) return `a number that fits in ${scalar}`;
  const array = `a non-empty ${ARRAYS[scalar].name}`;
  return kind === 'storage' ? `${array}, or its length` : array;
}
