export { WorkerCanvasError } from '../shared/errors.js';
export { gpu } from './gpu.js';
export type { FftOptions, Gpu, KernelInputs, RunOptions, Spectrum } from './types.js';
