import { describe } from '../../shared/errors.js';
import { WorkerCanvasError } from '../../connection/index.js';
import { dataUrl, importUrl } from '../../shared/module-urls.js';
import { rebaseUrls } from '../../shared/rebase-urls.js';
import { BASE, DEFINED, type Code } from '../control.js';
import { node } from '../node.js';
import { blamePolicy } from '../policy.js';
import { explainLostScope } from './lost-scope.js';

const scope = globalThis as { [BASE]?: string; [DEFINED]?: object[] };
const defined: object[] = [];
scope[DEFINED] = defined;
let inlineCount = 0;

/** Vite inlines a small `.ts` file under the MIME type of a video. */
const TYPESCRIPT = /^data:video\/mp2t|^(?!data:).*\.ts$/;
const COMPILE_IT =
  "It is TypeScript, which a bundler must compile. With Vite, import its URL from './name.ts?worker&url'.";
const CHECK_IT =
  'Check that it and its imports exist and are JavaScript modules, served with CORS if from another origin.';

/** Imports a module, and returns what it offers: functions to call, and first values to keep. */
export async function load(code: Code): Promise<[string, unknown][]> {
  if (!scope[BASE] && !node) rebaseUrls(() => code.base);
  scope[BASE] ??= code.base;
  const url = 'url' in code ? code.url : await urlOf(code.parts);
  const importIt = (): Promise<Record<string, unknown>> =>
    (importUrl(url) as Promise<Record<string, unknown>>).catch((error) => {
      const cause = 'inline' in code && code.inline ? explainLostScope(error) : error;
      const advice = TYPESCRIPT.test(url) ? COMPILE_IT : CHECK_IT;
      throw new WorkerCanvasError(
        'load-failed',
        `A thread could not load ${'url' in code ? url.slice(0, 200) : 'inline code'}: ` +
          (cause === error ? `${describe(error)}. ${advice}` : describe(cause)),
        error,
      );
    });
  try {
    const exports = await blamePolicy(importIt);
    const functions = Object.entries(exports).filter(([, value]) => typeof value === 'function');
    const members = typeof exports.default === 'object' ? exports.default : {};
    // As entries, because an object with a method named `then` would be taken for a promise.
    return [...[...defined.splice(0), members ?? {}].flatMap(Object.entries), ...functions];
  } finally {
    if ('parts' in code && url.startsWith('blob:')) URL.revokeObjectURL(url);
  }
}

async function urlOf(parts: (string | Blob)[]): Promise<string> {
  if (!node && origin !== 'null')
    return URL.createObjectURL(new Blob(parts, { type: 'text/javascript' }));
  // Node cannot import a blob, nor can WebKit in a sandbox. The name keeps stacks short, and equal
  // texts from sharing a module.
  const texts = await Promise.all(parts.map((part) => (part instanceof Blob ? part.text() : part)));
  inlineCount++;
  return dataUrl(`${texts.join('')}\n//# sourceURL=inline-thread-${inlineCount}.js`);
}
