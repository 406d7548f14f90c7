import { blobUrl, importCode, importUrl } from '../../shared/module-urls.js';

/** `import(url, { with })`, whose syntax would keep Firefox before 138 from parsing this file. */
export async function importWith(url: string, attributes: object): Promise<object> {
  const from = `${JSON.stringify(url)} with ${JSON.stringify(attributes)}`;
  const holder = await importCode(`export * as module from ${from}`);
  return (holder as { module: object }).module;
}

/** An opaque origin may not import even its own blobs. */
export const SCHEME = origin === 'null' ? 'data:' : 'blob:';

function urlOf(code: string): string {
  return SCHEME === 'blob:'
    ? blobUrl(code)
    : // Only what must be is escaped, since these URLs nest.
      `data:text/javascript;charset=utf-8,${code.replace(/[%#?"\\\n\r\t]|\s$/g, encodeURIComponent)}`;
}

let allowed: Promise<boolean> | undefined;

/** Whether the page's policy lets modules that were made here run. */
export function mayMakeModules(): Promise<boolean> {
  if (allowed) return allowed;
  const url = urlOf('');
  return (allowed = importUrl(url)
    .then(Boolean, () => false)
    .finally(() => URL.revokeObjectURL(url)));
}

/** The URLs of modules that were made here, kept until the browser has read them. */
export class ModuleUrls {
  readonly #names = new Map<string, string>();

  /** `name` is what errors call the module. */
  create = (code: string, name: string): string => {
    const url = urlOf(code);
    this.#names.set(url, name);
    return url;
  };

  /** Puts names in place of these URLs, which mean nothing to a reader. */
  rename(error: unknown): void {
    if (!(error instanceof Error)) return;
    // A `data:` URL holds those that it imports, so the later ones go first.
    for (const [url, name] of [...this.#names].reverse()) {
      for (const key of ['message', 'stack'] as const)
        if (error[key]?.includes(url)) Reflect.set(error, key, error[key].split(url).join(name));
    }
  }

  revoke(): void {
    for (const url of this.#names.keys()) URL.revokeObjectURL(url);
    this.#names.clear();
  }
}
