import { importUrl } from '../../shared/module-urls.js';
import { isWorker } from '../../shared/scope.js';
import type { SceneContext, SceneHalf } from '../scene-half.js';
import { ImportMap } from './import-map.js';
import { Loader } from './loader.js';
import type { ImportMapProtocol, MapText } from './protocol.js';
import { scan, type Source } from './read.js';

/** One for the thread, so that scenes in a group share their modules. */
let sharedLoader: Loader | undefined;

function useLoader(context: SceneContext<ImportMapProtocol>, maps: MapText[]): void {
  const { source, importFile, replaceImporter } = context;
  const { url, code, baseURI, withCredentials, isClassic } = source;
  const onPage = !isWorker();
  // The page applies its own map, but a blob there still has no base for relative imports.
  if (isClassic || (onPage && code === undefined && !withCredentials)) return;

  let inline: Source | undefined;
  try {
    if (code !== undefined) inline = scan(code, baseURI);
  } catch {
    // The browser describes a syntax error better.
    return;
  }

  const loader = (sharedLoader ??= new Loader());
  loader.settings = {
    map: new ImportMap(maps),
    follow: !onPage && maps.length > 0,
    importCycleLinker: () => importFile('import-cycle'),
  };
  function evaluate(link: string): Promise<object> {
    source.finalUrl = loader.finalUrlOf(url!);
    return importUrl(link);
  }
  replaceImporter(() =>
    inline
      ? loader.importInline(inline, { withCredentials })
      : loader.import(url!, { withCredentials, evaluate }),
  );
}

export default function importMap(context: SceneContext<ImportMapProtocol>): SceneHalf {
  context.channel.handle({ apply: (maps) => useLoader(context, maps) });
  return { beforeReport: (error) => sharedLoader?.nameCopies(error) };
}
