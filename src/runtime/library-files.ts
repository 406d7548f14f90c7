import { importCode, importUrl } from '../shared/module-urls.js';
import type { WorkerFile } from '../worker-files.js';
import { failToLoad } from './load-scene.js';

type ReadFile = () => Promise<string | undefined>;

/** Kept by name, since each import of a file's text would make a new module. */
const imports = new Map<WorkerFile, Promise<object>>();

async function importOrRead(url: string | undefined, readFile: ReadFile): Promise<object> {
  let failure: unknown;
  try {
    if (url) return await importUrl(url);
  } catch (error) {
    failure = error;
  }
  const code = await readFile();
  if (code === undefined) throw failure;
  return importCode(code);
}

/** Imports a worker file by its URL or, where a bundler has lost the file, from its text. */
export function importFile(
  name: WorkerFile,
  url: string | undefined,
  readFile: ReadFile,
): Promise<object> {
  // An earlier scene's attempt may have failed only because that scene ended.
  const attempt = (): Promise<object> => importOrRead(url, readFile);
  const imported = imports.get(name)?.catch(attempt) ?? attempt();
  imports.set(name, imported);
  return imported.catch((error) => failToLoad(error, url ?? `${name}.js`));
}
