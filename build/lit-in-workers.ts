import type { Plugin } from 'vite';

const ORIGINAL = 'extends HTMLElement';

/** The CDN's script is also evaluated in workers, where Lit has no `HTMLElement` to extend. */
export const litInWorkers: Plugin = {
  name: 'lit-in-workers',
  transform(code, id) {
    if (!id.endsWith('/@lit/reactive-element/reactive-element.js')) return null;
    if (!code.includes(ORIGINAL))
      this.error(`Lit no longer says "${ORIGINAL}". Update this patch.`);
    return {
      code: code.replace(ORIGINAL, 'extends (globalThis.HTMLElement ?? Object)'),
      map: null,
    };
  },
};
