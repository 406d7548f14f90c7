// What the build does for the worker files that hold the DOM.
import type { Plugin } from 'vite';

/** css-select falls back on domutils where it is given no adapter. Here it always is, which saves 20 kB. */
export const withoutDomutils: Plugin = {
  name: 'without-domutils',
  resolveId: {
    order: 'pre',
    handler: (id, importer) =>
      id === 'domutils' && importer?.includes('/css-select/') ? '\0no-domutils' : null,
  },
  load: (id) => (id === '\0no-domutils' ? 'export {};' : null),
};

const GLOBALS =
  `self origin performance navigator Array Map Set WeakMap Promise Symbol Reflect Proxy
  Error Event EventTarget URL Blob Request ImageData`.split(/\s+/);

/**
 * A page's classic scripts share the worker's globals, and a game may well declare its own `Map` or
 * `origin`. A file that begins with this keeps the browser's.
 */
export const KEEP_GLOBALS = `const { ${GLOBALS.join(', ')} } = globalThis;`;
