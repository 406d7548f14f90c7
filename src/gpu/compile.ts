import { describe, WorkerCanvasError } from '../shared/errors.js';
import { readSignature, type Signature } from './wgsl/signature.js';

/** `GPUShaderStage.COMPUTE`, which TypeScript does not declare. */
const COMPUTE = 4;

export interface Compiled extends Signature {
  name: string;
  pipeline: GPUComputePipeline;
  layout: GPUBindGroupLayout;
}

/** Rejects with `load-failed`, giving the line of each mistake. */
export async function compile(device: GPUDevice, name: string, code: string): Promise<Compiled> {
  if (typeof code !== 'string') throw new TypeError(`Kernel "${name}" must be a string of WGSL.`);
  const failure = (problem: string, cause?: unknown): Error =>
    new WorkerCanvasError('load-failed', `Kernel "${name}" did not compile. ${problem}`, cause);

  const module = quietly(device, () => device.createShaderModule({ label: name, code }));
  const { messages } = await module.getCompilationInfo();
  const errors = messages.filter(({ type }) => type === 'error');
  if (errors.length > 0) throw failure(errors.map((error) => locate(error, code)).join('\n'));

  let signature: Signature;
  try {
    signature = readSignature(code);
  } catch (error) {
    throw failure(`It uses syntax that this library cannot read yet. ${describe(error)}`, error);
  }
  const stray = signature.variables.find(({ group, binding }) => group !== 0 || !(binding >= 0));
  if (stray) throw failure(`Put "${stray.name}" in @group(0), with a number as its @binding.`);

  // An automatic layout would leave out the variables that the code does not use.
  const entries = signature.variables.map(({ binding, kind }) => ({
    binding,
    visibility: COMPUTE,
    buffer: { type: kind },
  }));
  const layout = quietly(device, () => device.createBindGroupLayout({ entries }));
  const pipeline = await device
    .createComputePipelineAsync({
      label: name,
      layout: quietly(device, () => device.createPipelineLayout({ bindGroupLayouts: [layout] })),
      compute: { module },
    })
    .catch((error: Error) => {
      const rules = `one @compute function, and at most ${device.limits.maxStorageBuffersPerShaderStage} storage buffers`;
      throw failure(`It needs ${rules}. ${error.message}`, error);
    });
  return { ...signature, name, pipeline, layout };
}

function locate({ lineNum, linePos, message }: GPUCompilationMessage, code: string): string {
  if (lineNum === 0) return message;
  return `Line ${lineNum}, column ${linePos}: ${message}\n  ${code.split('\n')[lineNum - 1]?.trim()}`;
}

/** Keeps an error off the console. It comes up again in the next step, which can reject. */
function quietly<Made>(device: GPUDevice, make: () => Made): Made {
  device.pushErrorScope('validation');
  try {
    return make();
  } finally {
    device.popErrorScope().catch(() => {});
  }
}
