// Writes the modules that say where the worker files are. `src/*location*.d.ts` describe them.
import { readFile } from 'node:fs/promises';
import { posix, relative, resolve } from 'node:path';
import type { Plugin } from 'vite';
import { WORKER_FILES } from '../src/worker-files.ts';

export const THREAD_FILE = 'thread-worker';

/** In library mode Vite would inline such a URL. It must reach the user's bundler as written. */
const urlOf = (path: string): string => `new URL(/* @vite-ignore */ '${path}', import.meta.url)`;

/** `?no-inline` keeps Vite from turning a small file into a `data:` URL, which a strict policy refuses. */
const packageLocation = (name: string): string => `{
  url: () => ${urlOf(name === 'runtime' ? './runtime.js' : `./${name}.js?no-inline`)},
  text: () => import('./text/${name}.js'),
}`;

/** The CDN's script is its own runtime. */
const cdnLocation = (name: string): string =>
  `{ url: () => ${urlOf(name === 'runtime' ? '' : `./${name}.js`)} }`;

async function textModule(name: string): Promise<string> {
  const built = await readFile(`dist/${name}.js`, 'utf8');
  // A blob has no folder in which to find a source map.
  const text = built.replace(/\/\/# sourceMappingURL=.*\s*$/, '');
  return `export default ${JSON.stringify(text)};`;
}

/** The worker files must have been built first. */
export function locations(target: 'package' | 'cdn'): Plugin {
  const isCdn = target === 'cdn';
  const entries = Object.keys(WORKER_FILES).map(
    (name) => `'${name}': ${isCdn ? cdnLocation(name) : packageLocation(name)}`,
  );
  const modules = new Map<string, () => string | Promise<string>>([
    ['file-locations.js', () => `export const LOCATIONS = { ${entries.join(', ')} };`],
    [
      'thread-location.js',
      () =>
        `export const threadUrl = () => ${urlOf(`./${THREAD_FILE}.js`)};` +
        (isCdn
          ? 'export const threadText = undefined;'
          : `export { default as threadText } from './text/${THREAD_FILE}.js';`),
    ],
  ]);
  for (const name of [...Object.keys(WORKER_FILES), THREAD_FILE])
    modules.set(`text/${name}.js`, () => textModule(name));
  const nameOf = (path: string): string => posix.join(...relative('src', path).split(/[\\/]/));

  return {
    name: 'worker-file-locations',
    resolveId: {
      order: 'pre',
      handler(id, importer) {
        const path = importer && resolve(importer, '..', id);
        return path && modules.has(nameOf(path)) ? path : null;
      },
    },
    async load(path) {
      const code = await modules.get(nameOf(path))?.();
      return code === undefined ? null : { code, map: { mappings: '' } };
    },
    renderChunk(code) {
      // Spaces take the comment's place, so that the source map still holds.
      const plain = code.replace(/(?<=new URL\(\s*)\/\* @vite-ignore \*\//g, (comment) =>
        ' '.repeat(comment.length),
      );
      return { code: plain, map: null };
    },
  };
}
