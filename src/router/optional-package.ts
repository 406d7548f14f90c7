import { WorkerCanvasError } from '../shared/errors.js';

/** Imports an optional peer dependency. The name is a variable so that bundlers leave it alone. */
export async function importOptional<Module>(name: string, purpose: string): Promise<Module> {
  try {
    return await import(/* @vite-ignore */ /* webpackIgnore: true */ name);
  } catch (error) {
    throw new WorkerCanvasError(
      'unsupported',
      `${purpose} needs the "${name}" package. Run: npm install ${name}`,
      error,
    );
  }
}
