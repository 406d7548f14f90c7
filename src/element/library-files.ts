import { LOCATIONS } from '../file-locations.js';
import type { FileUrls } from '../run-protocol.js';
import type { WorkerFile } from '../worker-files.js';
import { missingChunk } from './failure.js';

export const isWorkerFile = (name: string): name is WorkerFile => Object.hasOwn(LOCATIONS, name);

/**
 * What this page has learnt: where the files' URLs do not serve, so that their text is used at
 * once. A sandbox is apart, since it alone needs CORS to read them.
 */
const urlsFail = { sandboxed: false, trusted: false };

/** Where a scene gets the library's worker files: by URL where that works, and else as text. */
export class LibraryFiles {
  readonly #baseURI: string;
  readonly #runtimeUrl?: URL;
  readonly #kind: keyof typeof urlsFail;

  /** With `runtimeUrl` set, the other files are expected beside it, and nothing else is tried. */
  constructor(baseURI: string, sandbox: boolean, runtimeUrl?: string | URL) {
    this.#baseURI = baseURI;
    this.#kind = sandbox ? 'sandboxed' : 'trusted';
    if (runtimeUrl) this.#runtimeUrl = new URL(runtimeUrl, baseURI);
  }

  get urls(): FileUrls {
    const names = Object.keys(LOCATIONS) as WorkerFile[];
    return Object.fromEntries(names.map((name) => [name, this.urlOf(name)]));
  }

  get hasText(): boolean {
    return !this.#runtimeUrl && !!LOCATIONS.runtime.text;
  }

  urlOf(name: WorkerFile): string | undefined {
    const runtime = this.#runtimeUrl;
    if (runtime) return (name === 'runtime' ? runtime : new URL(`${name}.js`, runtime)).href;
    if (urlsFail[this.#kind]) return undefined;
    try {
      // Next.js gives an object whose `href` is relative to the root.
      return new URL(LOCATIONS[name].url().href, this.#baseURI).href;
    } catch {
      // The bundle is no module, and has no `import.meta.url`.
      return undefined;
    }
  }

  async textOf(name: WorkerFile): Promise<string | undefined> {
    if (!this.hasText || !isWorkerFile(name)) return undefined;
    const module = await LOCATIONS[name].text!().catch(missingChunk);
    return module.default;
  }

  /** Notes that the runtime has started from its text, after its URL had failed. */
  preferText(): void {
    urlsFail[this.#kind] = true;
  }
}
