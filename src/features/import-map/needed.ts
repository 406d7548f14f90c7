import type { SceneSource } from '../../run-protocol.js';

/** Workers have no import maps, and an inline scene has no base for its relative imports. */
export function needsImportMap({ url, code, importMaps }: SceneSource): boolean {
  if (code !== undefined) return /\bimport\b|\bfrom\s*['"]/.test(code);
  return !!url && importMaps.length > 0;
}
