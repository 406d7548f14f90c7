import { describe, WorkerCanvasError } from '../../../shared/errors.js';
import type { Document } from '../../dom/document.js';
import type { HTMLScriptElement } from '../../dom/elements/script.js';
import { host, urlOf } from '../../dom/host.js';
import { listenersOf } from '../../dom/tree/listeners.js';
import { failToLoad } from '../../../runtime/load-scene.js';
import { inlineBlocked, runCode, runUrl } from './classic.js';
import type { Modules } from './modules.js';

type Script = HTMLScriptElement;
type Kind = 'classic' | 'module' | 'importmap' | 'data';

const JAVASCRIPT = /^((text|application)\/(x-)?(java|ecma|j)script[\d.]*)?$/;

function kindOf(script: Script): Kind {
  const type = script.getAttribute('type')?.trim().toLowerCase() ?? '';
  if (type === 'module' || type === 'importmap') return type;
  return JAVASCRIPT.test(type) && !script.hasAttribute('nomodule') ? 'classic' : 'data';
}

function sourceOf(script: Script): string | undefined {
  const given = script.getAttribute('src');
  return given ? urlOf(given.trim()) : undefined;
}

const couldNotLoad = (url: string, why: string): WorkerCanvasError =>
  new WorkerCanvasError('load-failed', `Could not load the script ${url}. ${why}`);

/** Runs a page's scripts, each when a browser would. */
export class Scripts {
  readonly #document: Document;
  readonly #modules: Modules;
  readonly #mayMakeScripts: boolean;
  /** An external script's text. It is absent for one that only the browser may read. */
  readonly #texts = new WeakMap<Script, Promise<string | undefined>>();
  readonly #deferred: Script[] = [];
  /** The scripts that the page's `load` event waits for. */
  readonly #running = new Set<Promise<void>>();
  #lastInOrder = Promise.resolve();

  constructor(document: Document, modules: Modules, mayMakeScripts: boolean) {
    this.#document = document;
    this.#modules = modules;
    this.#mayMakeScripts = mayMakeScripts;
  }

  /** Begins to fetch a script, so that those of the markup arrive side by side. */
  preload(script: Script): void {
    const url = sourceOf(script);
    if (!url || kindOf(script) !== 'classic' || this.#texts.has(script)) return;
    const text = this.#fetch(script, url);
    text.catch(() => {});
    this.#texts.set(script, text);
  }

  /** Whether the parser must stop for `script`. */
  blocks(script: Script): boolean {
    const waits = sourceOf(script) && (script.async || script.hasAttribute('defer'));
    return kindOf(script) === 'classic' && !waits;
  }

  /** The parser has reached `script`. It goes on once this has resolved. */
  async meet(script: Script): Promise<void> {
    const kind = kindOf(script);
    if (kind === 'importmap' || this.blocks(script)) await this.#run(script);
    else if (kind === 'data') return;
    else if (script.async) this.#track(this.#run(script));
    else this.#deferred.push(script);
  }

  /** `beforeEach` is awaited ahead of each. */
  async runDeferred(beforeEach: () => Promise<void>): Promise<void> {
    for (const script of this.#deferred.splice(0)) {
      await beforeEach();
      await this.#run(script);
    }
  }

  /** Code has put `script` in the document. Inline text runs before this returns. */
  add(script: Script): void {
    const isImmediate = kindOf(script) !== 'module' && !sourceOf(script);
    if (isImmediate || script.async) return this.#track(this.#run(script));
    this.preload(script);
    this.#lastInOrder = this.#lastInOrder.then(() => this.#run(script));
    this.#track(this.#lastInOrder);
  }

  async settled(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
  }

  #track(running: Promise<void>): void {
    this.#running.add(running);
    void running.then(() => this.#running.delete(running));
  }

  async #fetch(script: Script, url: string): Promise<string | undefined> {
    const crossOrigin = script.getAttribute('crossorigin');
    const isForeign = url.startsWith('http') && !url.startsWith(`${origin}/`);
    const isOpaque = isForeign && crossOrigin === null;
    const request = fetch(url, {
      mode: isOpaque ? 'no-cors' : 'cors',
      credentials: isOpaque || crossOrigin === 'use-credentials' ? 'include' : 'same-origin',
      integrity: script.getAttribute('integrity') ?? '',
    });
    // The request only fills the cache, since `importScripts` stops the worker while it waits.
    if (isOpaque && !script.hasAttribute('integrity')) return void (await request.catch(() => {}));
    const response = await request.catch(() => {
      throw couldNotLoad(url, 'Check its URL, CORS, any integrity hash, and connect-src.');
    });
    if (!response.ok) throw couldNotLoad(url, `Its server answered ${response.status}.`);
    return this.#mayMakeScripts ? response.text() : undefined;
  }

  /** Never rejects. */
  async #run(script: Script): Promise<void> {
    const kind = kindOf(script);
    const url = sourceOf(script);
    try {
      if (kind === 'data') return;
      if (kind === 'importmap') return this.#modules.addMap(script.text);
      if (!url && !this.#mayMakeScripts) throw inlineBlocked();
      this.preload(script);
      if (kind === 'module') await this.#runModule(script, url);
      else this.#runClassic(script, url, url ? await this.#texts.get(script) : script.text);
      if (url) script.dispatchEvent(new Event('load'));
    } catch (error) {
      const isHandled = url && listenersOf(script, 'error').length > 0;
      script.dispatchEvent(new Event('error'));
      if (!isHandled) host.report(error);
    }
  }

  #runClassic(script: Script, url: string | undefined, code: string | undefined): void {
    const outer = this.#document.currentScript;
    this.#document.currentScript = script;
    try {
      if (code === undefined) runUrl(url!);
      else runCode(this.#modules.rewriteImports(code, url ?? host.baseUrl), url ?? host.url);
    } catch (error) {
      // A browser hides what a script from another origin threw behind the same error.
      if (code === undefined && (error as Error | undefined)?.name === 'NetworkError')
        throw couldNotLoad(
          url!,
          `Check its URL, or add crossorigin to see if it threw. ${describe(error)}`,
        );
      host.report(error);
    } finally {
      this.#document.currentScript = outer;
    }
  }

  async #runModule(script: Script, url: string | undefined): Promise<void> {
    const { started, finished } = this.#modules.run(url ? { url } : { code: script.text });
    const outcome = finished.catch((error) => {
      try {
        failToLoad(error, url ?? 'an inline module');
      } catch (failure) {
        if ((failure as WorkerCanvasError).code !== 'scene-error') throw failure;
        host.report(error);
      }
    });
    const isWaiting = await Promise.race([outcome.then(() => false), started.then(() => true)]);
    if (isWaiting) outcome.catch(host.report);
  }
}
