import { isWorker } from '../../shared/scope.js';
import type { SceneContext } from '../scene-half.js';
import { ImportMap } from './import-map.js';
import { Loader } from './loader.js';
import { scan, type Source } from './read.js';

/** One for the thread, so that scenes in a group share their modules. */
let loader: Loader | undefined;

export default function importMap({ source, importFile, replaceImporter }: SceneContext): void {
  const { url, code, baseURI, importMaps } = source;
  const onPage = !isWorker();
  // The page applies its own map, but a blob there still has no base for relative imports.
  if (onPage && code === undefined) return;

  let inline: Source | undefined;
  try {
    if (code !== undefined) inline = scan(code, baseURI);
  } catch {
    // The browser describes a syntax error better.
    return;
  }

  loader ??= new Loader();
  loader.settings = {
    map: new ImportMap(importMaps, baseURI),
    follow: !onPage && importMaps.length > 0,
    importCycleLinker: () => importFile('import-cycle'),
  };
  replaceImporter(() => (inline ? loader!.importInline(inline) : loader!.import(url!)));
}
