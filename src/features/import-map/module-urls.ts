import { importCode, importUrl } from '../../shared/module-urls.js';

/** `import(url, { with })`, whose syntax would keep Firefox before 138 from parsing this file. */
export async function importWith(url: string, attributes: object): Promise<object> {
  const from = `${JSON.stringify(url)} with ${JSON.stringify(attributes)}`;
  const holder = await importCode(`export * as module from ${from}`);
  return (holder as { module: object }).module;
}

/** An opaque origin may not import even its own blobs. */
export const SCHEME = origin === 'null' ? 'data:' : 'blob:';

function urlOf(code: string, type = 'text/javascript'): string {
  return SCHEME === 'blob:'
    ? URL.createObjectURL(new Blob([code], { type }))
    : // Only what must be is escaped, since these URLs nest.
      `data:${type};charset=utf-8,${code.replace(/[%#?"\\\n\r\t]|\s$/g, encodeURIComponent)}`;
}

/** A copy of a JSON module, unless the browser or the policy will not have one. */
export async function copyJson(text: string, name: string): Promise<string | undefined> {
  // Equal texts would be one `data:` URL, and so one object.
  const url = urlOf(text, `application/json;of=${encodeURIComponent(name)}`);
  try {
    await importWith(url, { type: 'json' });
    return url;
  } catch {
    return undefined;
  } finally {
    URL.revokeObjectURL(url);
  }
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
  readonly #unrevoked: string[] = [];

  /** `name` is what errors call the module. */
  create = (code: string, name: string): string => {
    const url = urlOf(code);
    this.#unrevoked.push(url);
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
    for (const url of this.#unrevoked.splice(0)) URL.revokeObjectURL(url);
  }
}
