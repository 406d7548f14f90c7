import { WorkerCanvasError } from '../../shared/errors.js';
import { components } from './components.js';
import type linkCycle from './cycle.js';
import { edited, quote, type Edit } from './edit.js';
import { asUrl, type ImportMap } from './import-map.js';
import { importUrl } from '../../shared/module-urls.js';
import { importWith, mayMakeModules, ModuleUrls, SCHEME } from './module-urls.js';
import { read, type Source } from './read.js';

interface Module {
  /** Empty for an inline scene. */
  url: string;
  /** What errors call it. */
  name: string;
  reading?: Promise<unknown>;
  /** Absent if it was not read, which leaves it to the browser. */
  source?: Source;
  /** Why it could not be read. */
  fault?: string;
  /** What each of its specifiers leads to. */
  targets: Map<string, Module>;
  /** What the browser imports it by: its own URL, or that of a rewritten copy. */
  link?: string;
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

const newModule = (url: string): Module => ({ url, name: url, targets: new Map() });
const dependenciesOf = (module: Module): Module[] => [...module.targets.values()];
const isRewritten = ({ link, url }: Module): boolean => !!link && link !== url;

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
  /** What the policy kept the loader from reading. */
  readonly #refused = new Set<string>();

  constructor() {
    Object.defineProperty(globalThis, HOOK, { value: this.#begin });
    addEventListener('securitypolicyviolation', (event) => {
      const { effectiveDirective, disposition, blockedURI } = event as SecurityPolicyViolationEvent;
      if (effectiveDirective === 'connect-src' && disposition === 'enforce')
        this.#refused.add(blockedURI);
    });
  }

  /** `evaluate` imports the URL by which the browser knows the module. */
  import(url: string, evaluate = importUrl): Promise<object> {
    return this.#import(this.#moduleAt(url), evaluate);
  }

  importInline(source: Source, evaluate = importUrl): Promise<object> {
    const reading = Promise.resolve();
    return this.#import({ ...newModule(''), name: 'the inline scene', reading, source }, evaluate);
  }

  #moduleAt(url: string): Module {
    if (!this.#modules.has(url)) this.#modules.set(url, newModule(url));
    return this.#modules.get(url)!;
  }

  async #import(root: Module, evaluate: typeof importUrl): Promise<object> {
    const graph = new Set<Module>();
    this.#importing++;
    try {
      await this.#explore(root, graph);
      await this.#link(root);
      return await evaluate(root.link!).catch((error) => this.#explain(error, graph));
    } finally {
      if (--this.#importing === 0) this.#tidy();
    }
  }

  /** Reads a module and all that it imports, side by side. */
  async #explore(module: Module, graph: Set<Module>): Promise<void> {
    if (graph.has(module) || (module.link && !module.fault)) return;
    graph.add(module);
    const { map, follow } = this.settings;
    if (!follow && module.url) return;

    const integrity = map.integrity.get(module.url);
    await (module.reading ??= read(module.url, integrity).then(
      (source) => (module.source = source),
      (error) => {
        module.fault = `${module.url} ${error.message}`;
        // The browser may be allowed what `fetch` is not, but it would not check the hash.
        if (integrity) throw new TypeError(`The imported module ${module.fault}`);
      },
    ));

    const { imports = [], base = '' } = module.source ?? {};
    for (const { specifier, isScript } of imports) {
      const url = map.resolve(specifier, base, module.name);
      module.targets.set(
        specifier,
        isScript ? this.#moduleAt(url) : { ...newModule(url), link: url },
      );
    }
    await Promise.all(dependenciesOf(module).map((next) => this.#explore(next, graph)));
  }

  /** Whether the module would fail as it is. */
  #needsCopy = ({ url, source, targets }: Module): boolean => {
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
    const needy = groups.flat().find(this.#needsCopy);
    const mayCopy = (needy || groups.flat().some(this.#wantsCopy)) && (await mayMakeModules());
    if (needy && !mayCopy) {
      throw new WorkerCanvasError(
        'blocked',
        `The page's policy (script-src) blocks the imports of ${needy.name}, which only a ${SCHEME} copy of it can resolve. Allow ${SCHEME} in script-src, or use src and import by URL.`,
      );
    }

    for (const group of groups) {
      const first = group[0]!;
      const copy = mayCopy && (group.some(this.#needsCopy) || group.some(this.#wantsCopy));
      const isCycle = group.length > 1 || dependenciesOf(first).includes(first);
      const cycle = copy && isCycle && (await this.settings.importCycleLinker());
      // Another import may have linked it meanwhile.
      if (first.link) continue;
      if (cycle) this.#copyCycle(group, (cycle as { default: typeof linkCycle }).default);
      else if (copy) this.#copy(first);
      else for (const module of group) module.link = module.url;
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

  #copyCycle(group: Module[], link: typeof linkCycle): void {
    const members = group.map((module) => ({
      ...this.#partsOf(module, []),
      name: module.name,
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
      tail: `\n//# sourceURL=${base}`,
    };
  }

  /** Called by a copy as it begins to run. Makes its `import.meta` true, and returns its `import()`. */
  #begin = (meta: ImportMeta, number: number): unknown => {
    const { name, source } = this.#waiting.get(number)!;
    const url = source!.base;
    const resolve = (specifier: unknown): string =>
      this.settings.map.resolve(`${specifier}`, url, name);
    this.#waiting.delete(number);
    Object.assign(meta, { url, resolve });
    return async (specifier: unknown, options?: ImportCallOptions) =>
      options?.with?.type
        ? importWith(resolve(specifier), options.with)
        : this.import(resolve(specifier));
  };

  /** The browser blames the root for a module that it could not load. The loader has seen which. */
  async #explain(error: unknown, graph: Set<Module>): Promise<never> {
    this.#urls.rename(error);
    const unread = [...graph].filter(({ fault }) => fault);
    const neverRan = /^SyntaxError|^TypeError.*(module|specifier|MIME type)/i;
    if (unread.length === 0 || !(error instanceof Error) || !neverRan.test(`${error}`)) throw error;

    // A violation is reported in a task of its own.
    await new Promise((resolve) => setTimeout(resolve));
    const isRefused = ({ url }: Module): boolean =>
      [...this.#refused].some((uri) => url.startsWith(uri));
    const culprit = unread.find((module) => !isRefused(module));
    if (culprit) throw new TypeError(`The imported module ${culprit.fault}`, { cause: error });
    if (!/specifier|module name/i.test(error.message)) throw error;
    throw new WorkerCanvasError(
      'blocked',
      `The page's policy (connect-src) blocks reading ${unread[0]!.url}, which the import map needs. Allow it in connect-src.`,
      error,
    );
  }

  /** The browser keeps the modules that it has run. Copies that never ran are made again if needed. */
  #tidy(): void {
    this.#urls.revoke();
    for (const module of this.#waiting.values()) module.link = undefined;
    this.#waiting.clear();
  }
}
