// A worker file of its own, since webpack warns of one as large as this and the DOM together.
import { defer } from '../../../shared/defer.js';
import { blobUrl, importCode, importUrl } from '../../../shared/module-urls.js';
import { edited, quote, type Edit } from '../../import-map/edit.js';
import { ImportMap } from '../../import-map/import-map.js';
import { Loader } from '../../import-map/loader.js';
import type { MapText } from '../../import-map/protocol.js';
import { scan } from '../../import-map/read.js';

/** A module's text, or its URL. */
export type ModuleSource = { code: string } | { url: string };

interface ModulesOptions {
  base: string;
  mayMakeScripts: boolean;
  importCycleLinker(): Promise<object>;
  /** Gives an expression for `value`, to put in a script. */
  lend(value: unknown): string;
}

/** A page's module scripts and its import maps. */
export class Modules {
  readonly #loader = new Loader();
  readonly #maps: MapText[] = [];
  readonly #base: string;
  readonly #mayMakeScripts: boolean;
  readonly #lend: ModulesOptions['lend'];

  constructor({ base, mayMakeScripts, importCycleLinker, lend }: ModulesOptions) {
    this.#lend = lend;
    this.#base = base;
    this.#mayMakeScripts = mayMakeScripts;
    this.#loader.settings = { map: new ImportMap([]), follow: false, importCycleLinker };
  }

  addMap(json: string): void {
    this.#maps.push({ json, base: this.#base });
    Object.assign(this.#loader.settings, {
      map: new ImportMap(this.#maps),
      follow: true,
    });
  }

  /** `started` resolves once the module has run up to any top-level `await`, which holds up no page. */
  run(source: ModuleSource): { started: Promise<void>; finished: Promise<unknown> } {
    const started = defer();
    const evaluate = (link: string): Promise<object> => {
      if (!this.#mayMakeScripts) return importUrl(link);
      // A graph runs in one task once all of it has arrived, and this herald is the first of it.
      const herald = blobUrl(`${this.#lend(() => setTimeout(started.resolve))}()`);
      return importCode(`import ${quote(herald)}; import ${quote(link)};`).finally(() =>
        URL.revokeObjectURL(herald),
      );
    };
    return { started: started.promise, finished: this.#import(source, evaluate) };
  }

  /** Makes a classic script's `import()` heed the script's URL and the import map. */
  rewriteImports(code: string, base: string): string {
    if (!/\bimport\s*\(/.test(code)) return code;
    const load = async (specifier: unknown): Promise<object> =>
      this.#loader.import(this.#loader.settings.map.resolve(`${specifier}`, base));
    try {
      const source = scan(code, base);
      const call = this.#lend(load);
      const edits = source.calls.map(([at]): Edit => [at, at + 'import'.length, call]);
      return edited(source.code, edits);
    } catch {
      // The browser describes a syntax error better.
      return code;
    }
  }

  async #import(source: ModuleSource, evaluate: typeof importUrl): Promise<object> {
    if ('url' in source) return this.#loader.import(source.url, { evaluate });
    let scanned;
    try {
      scanned = scan(source.code, this.#base);
    } catch {
      return importCode(source.code);
    }
    return this.#loader.importInline(scanned, { evaluate });
  }
}
