import { WorkerCanvasError } from '../../shared/errors.js';
import { importUrl } from '../../shared/module-urls.js';
import { INLINE_MARK } from '../../shared/stack.js';
import { components, type Component } from './components.js';
import type linkCycle from './cycle.js';
import { edited, quote, type Edit } from './edit.js';
import { explain, watchRefusals } from './explain.js';
import { asUrl, type ImportMap } from './import-map.js';
import { copyJson, importWith, mayMakeModules, ModuleUrls, SCHEME } from './module-urls.js';
import { dependenciesOf, isRewritten, needsCookies, type Module } from './module.js';
import { read, request, type Source } from './read.js';

interface ImportOptions extends Pick<Module, 'type' | 'withCredentials'> {
  /** Imports the URL by which the browser knows the module. */
  evaluate?: typeof importUrl;
}

export interface LoaderSettings {
  map: ImportMap;
  /** False where only an inline scene needs rewriting: there is no map, or the browser applies it. */
  follow: boolean;
  /** Imports the worker file that links cycles. */
  importCycleLinker(): Promise<object>;
}

/** Copies reach the loader through a global of this name. Not a symbol: a module may shadow `Symbol`. */
const HOOK = import.meta.url;
/** As long as `import`, so that columns in stack traces stay true. */
const LOAD = '$load$';

const isCycle = ({ members: [first, second] }: Component<Module>): boolean =>
  !!second || dependenciesOf(first!).includes(first!);

/**
 * Applies an import map where the browser does not. A module that needs the map is imported as a
 * copy with its specifiers resolved, and so is whatever imports it. All others load as they are.
 */
export class Loader {
  settings!: LoaderSettings;

  readonly #modules = new Map<string, Module>();
  readonly #urls = new ModuleUrls();
  /** Copies that have not begun to run, by the number in their prelude. */
  readonly #waiting = new Map<number, Module>();
  #copies = 0;
  #importing = 0;

  constructor() {
    Object.defineProperty(globalThis, HOOK, { value: this.#begin });
    watchRefusals();
  }

  import(url: string, options: ImportOptions = {}): Promise<object> {
    return this.#import(this.#moduleAt(url, options), options);
  }

  importInline(source: Source, options: ImportOptions = {}): Promise<object> {
    const { withCredentials } = options;
    const reading = Promise.resolve();
    const name = source.base + INLINE_MARK;
    const module = { url: '', name, targets: new Map(), withCredentials, reading, source };
    return this.#import(module, options);
  }

  /** Where a module's redirects have led, if it has been read. */
  finalUrlOf(url: string): string | undefined {
    return this.#moduleAt(url, {}).source?.base;
  }

  /** Puts each copy's real URL in an error's message and stack. WebKit ignores `sourceURL`. */
  nameCopies(error: unknown): void {
    this.#urls.rename(error);
  }

  #moduleAt(url: string, { type, withCredentials }: ImportOptions): Module {
    const key = `${type} ${url}`;
    if (!this.#modules.has(key))
      this.#modules.set(key, { url, name: url, type, withCredentials, targets: new Map() });
    return this.#modules.get(key)!;
  }

  async #import(root: Module, { evaluate = importUrl }: ImportOptions): Promise<object> {
    const graph = new Set<Module>();
    this.#importing++;
    try {
      await this.#explore(root, graph);
      await this.#link(root);
      return await evaluate(root.link!).catch((error) => {
        this.#urls.rename(error);
        return explain(error, graph);
      });
    } finally {
      if (--this.#importing === 0) this.#tidy();
    }
  }

  /** Reads a module and all that it imports, side by side. */
  async #explore(module: Module, graph: Set<Module>): Promise<void> {
    if (graph.has(module) || (module.link && !module.fault)) return;
    graph.add(module);
    const { map, follow } = this.settings;
    const { withCredentials } = module;
    if (!follow && !withCredentials && module.url) return;

    await (module.reading ??= this.#read(module));
    const { imports = [], base = '' } = module.source ?? {};
    for (const { specifier, type } of imports) {
      const url = map.resolve(specifier, base, module.name);
      module.targets.set(specifier, this.#moduleAt(url, { type, withCredentials }));
    }
    await Promise.all(dependenciesOf(module).map((next) => this.#explore(next, graph)));
  }

  async #read(module: Module): Promise<void> {
    const { url, type, withCredentials } = module;
    const integrity = this.settings.map.integrity.get(url);
    const init: RequestInit = { integrity, credentials: withCredentials ? 'include' : undefined };
    try {
      if (!type) {
        module.source = await read(url, init);
      } else if (integrity || needsCookies(module)) {
        const response = await request(url, init);
        const isJson = type === 'json' && /[/+]json/.test(response.headers.get('content-type')!);
        if (isJson) module.link = await copyJson(await response.text(), url);
      }
    } catch (error) {
      module.fault = `${url} ${(error as Error).message}`;
      // The browser may be allowed what `fetch` is not, but it would not check the hash.
      if (integrity) throw new TypeError(`The imported module ${module.fault}`, { cause: error });
    }
  }

  /** Whether the module would fail as it is. */
  #needsCopy = (module: Module): boolean => {
    const { url, source, targets } = module;
    if (!source) return false;
    const { base, calls } = source;
    const differs = (specifier: string): boolean => {
      try {
        return this.settings.map.resolve(specifier, base) !== asUrl(specifier, base);
      } catch {
        return false;
      }
    };
    return (
      !url ||
      needsCookies(module) ||
      [...targets].some(([specifier, target]) => differs(specifier) || isRewritten(target)) ||
      calls.some(([, specifier]) => specifier && differs(specifier))
    );
  };

  /** Whether it may come to need the map, or must run as the very text whose hash was checked. */
  #wantsCopy = ({ url, source }: Module): boolean =>
    !!source && (source.resolvesLater || this.settings.map.integrity.has(url));

  async #link(root: Module): Promise<void> {
    const unlinked = (module: Module): Module[] =>
      dependenciesOf(module).filter(({ link }) => !link);
    const groups = root.link ? [] : components(root, unlinked);
    const modules = groups.flatMap(({ members }) => members);
    const needy = modules.find(this.#needsCopy);
    const mayCopy = (needy || modules.some(this.#wantsCopy)) && (await mayMakeModules());
    if (needy && !mayCopy) {
      throw new WorkerCanvasError(
        'blocked',
        `The page's policy (script-src) blocks the imports of ${needy.url || 'the inline scene'}, which only a ${SCHEME} copy of it can resolve. Allow ${SCHEME} in script-src, or use src and import by URL.`,
      );
    }

    const copied = new Set<Module>();
    const cycles: Component<Module>[] = [];
    const isCopied = (module: Module): boolean =>
      this.#needsCopy(module) ||
      this.#wantsCopy(module) ||
      dependenciesOf(module).some((next) => copied.has(next));
    for (const group of mayCopy ? groups : []) {
      if (!group.members.some(isCopied)) continue;
      // What runs in the midst of a cycle must be run by its runner, to keep its turn.
      for (const module of group.span) if (module.source) copied.add(module);
      if (isCycle(group)) cycles.push(group);
    }
    const linker = cycles.length > 0 && (await this.settings.importCycleLinker());
    // Another import may have linked some of them meanwhile.
    if (modules.some(({ link }) => link)) return this.#link(root);

    const spanned = new Set(cycles.flatMap(({ span }) => span.slice(0, -1)));
    for (const module of modules) if (!copied.has(module)) module.link = module.url;
    for (const group of groups) {
      const last = group.members.at(-1)!;
      if (last.link || spanned.has(last)) continue;
      if (!isCycle(group)) this.#copy(last);
      else this.#copyCycle(group, groups, (linker as { default: typeof linkCycle }).default);
    }
  }

  #copy(module: Module): void {
    const { imports } = module.source!;
    const links = imports.map(({ start, end, specifier }): Edit => {
      return [start, end, quote(module.targets.get(specifier)!.link)];
    });
    const { head, code, tail } = this.#partsOf(module, links);
    module.link = this.#urls.create(head + code + tail, module.name);
  }

  #copyCycle({ span }: Component<Module>, all: Component<Module>[], link: typeof linkCycle): void {
    const group = span.filter((module) => !module.link);
    const rootOf = (module: Module): Module =>
      all.find(({ members }) => members.includes(module))!.members.at(-1)!;
    const members = group.map((module) => ({
      ...this.#partsOf(module, []),
      name: module.name,
      root: group.indexOf(rootOf(module)),
      targetOf(specifier: string) {
        const target = module.targets.get(specifier)!;
        return target.link ?? group.indexOf(target);
      },
    }));
    link(members, this.#urls.create).forEach((url, index) => (group[index]!.link = url));
  }

  #partsOf(module: Module, edits: Edit[]): Record<'head' | 'code' | 'tail', string> {
    const { base, code, calls } = module.source!;
    this.#waiting.set(++this.#copies, module);
    return {
      head: `const ${LOAD}=globalThis[${quote(HOOK)}](import.meta,${this.#copies});`,
      code: edited(code, [...edits, ...calls.map(([at]): Edit => [at, at + LOAD.length, LOAD])]),
      tail: `\n//# sourceURL=${module.url ? base : module.name}`,
    };
  }

  /** Called by a copy as it begins to run. Makes its `import.meta` true, and returns its `import()`. */
  #begin = (meta: ImportMeta, number: number): unknown => {
    const { name, source, withCredentials } = this.#waiting.get(number)!;
    const url = source!.base;
    const resolve = (specifier: unknown): string =>
      this.settings.map.resolve(`${specifier}`, url, name);
    this.#waiting.delete(number);
    Object.assign(meta, { url, resolve });
    return async (specifier: unknown, options?: ImportCallOptions) => {
      const type = options?.with?.type;
      const evaluate = type ? (link: string) => importWith(link, options.with!) : importUrl;
      return this.import(resolve(specifier), { type, withCredentials, evaluate });
    };
  };

  /** The browser keeps the modules that it has run. Copies that never ran are made again if needed. */
  #tidy(): void {
    this.#urls.revoke();
    for (const module of this.#waiting.values()) module.link = undefined;
    this.#waiting.clear();
  }
}
