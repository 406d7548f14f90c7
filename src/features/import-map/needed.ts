import type { SceneSource } from '../../run-protocol.js';

export const IMPORT_MAPS = 'script[type="importmap" i]';

/**
 * A worker's `import()` knows no import map and sends no cookies to another origin, and an inline
 * scene has no base for its relative imports. A page scene has maps of its own.
 */
export function needsLoader(host: Element, source: SceneSource): boolean {
  const { url, code, isPage, withCredentials } = source;
  if (code !== undefined) return /\bimport\b|\bfrom\s*['"]/.test(code);
  return !!url && !isPage && (withCredentials || !!host.ownerDocument.querySelector(IMPORT_MAPS));
}
