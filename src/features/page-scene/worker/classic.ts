// Runs text as a classic script. A classic worker can, with `importScripts`, and so needs no `eval`.
import { WorkerCanvasError } from '../../../shared/errors.js';
import { blobUrl } from '../../../shared/module-urls.js';
import { trustedUrl } from '../../../shared/start-worker.js';

/** Taken now, since the global is hidden from libraries that would take it for the sign of a worker. */
const load = globalThis.importScripts?.bind(globalThis);

/** Scripts reach what is lent to them through a global of this name. */
const LENT = 'worker-canvas lent';
const lent = new Map<number, unknown>();
let loans = 0;

export function hideImportScripts(): void {
  for (let owner = self; owner; owner = Object.getPrototypeOf(owner))
    Reflect.deleteProperty(owner, 'importScripts');
  Object.defineProperty(self, LENT, { value: lent });
}

/** An expression that gives `value` in any script. */
export function lend(value: unknown): string {
  lent.set(++loans, value);
  return `globalThis['${LENT}'].get(${loans})`;
}

export const runUrl = (url: string): void => load(trustedUrl(url));

/** `name` is what stack traces call the script. */
export function runCode(code: string, name: string): void {
  const url = blobUrl(`${code}\n//# sourceURL=${name}`);
  try {
    runUrl(url);
  } finally {
    URL.revokeObjectURL(url);
  }
}

export const inlineBlocked = (): WorkerCanvasError =>
  new WorkerCanvasError(
    'blocked',
    "The page's policy (script-src) blocks the page scene's inline scripts. Allow blob: in script-src.",
  );

let takeCompiled: string | undefined;
let compiled: unknown;

/** The function for an attribute such as `onclick`. It sees the members of each of `scopes`. */
export function compileHandler(code: string, scopes: object[], name: string): unknown {
  takeCompiled ??= lend((made: unknown) => (compiled = made));
  const within = scopes.map((_, at) => `with (this[${at}])`).join(' ');
  runCode(`${takeCompiled}(function () { ${within} return function (event) {${code}\n} })`, name);
  return (compiled as () => unknown).call(scopes);
}
