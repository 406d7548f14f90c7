import {
  gpu,
  WorkerCanvasError,
  type FftOptions,
  type Gpu,
  type KernelInputs,
  type RunOptions,
  type Spectrum,
} from 'worker-canvas-element/gpu';

export async function compute(source: string, inputs: KernelInputs): Promise<void> {
  const device: Gpu = await gpu({ double: source }).catch((error) => {
    if (error instanceof WorkerCanvasError && error.code === 'unsupported') return gpu();
    throw error;
  });
  await device.add({ sum: source });
  device.kernels satisfies readonly string[];

  const options: RunOptions = { workgroups: [4, 4] as const };
  const { values, total } = await device.run(
    'sum',
    { values: new Float32Array(4), total: 1 },
    options,
  );
  values satisfies Float32Array;
  total satisfies Float32Array | Int32Array | Uint32Array;
  await device.run('sum', inputs, { workgroups: 1 });
  (await device.run<{ bins: Uint32Array }>('sum', { bins: new Uint32Array(4) }))
    .bins satisfies Uint32Array;

  const spectrum: Spectrum = await device.fft(values);
  const inverse: FftOptions = { imag: spectrum.imag, inverse: true };
  (await device.fft(spectrum.real, inverse)).real satisfies Float32Array;
  device.close();
  await device.closed;
}
