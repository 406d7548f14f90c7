/**
 * The files that a worker loads by URL, and the source of each. The build makes each one whole,
 * since a user's bundler copies such a file without following its imports. One that is named after
 * a feature is that feature's lazy scene half.
 */
export const WORKER_FILES = {
  runtime: 'runtime/index.ts',
  classic: 'runtime/classic/index.ts',
  recovery: 'runtime/recovery/index.ts',
  entities: 'features/entities/scene.ts',
  contexts: 'features/contexts/scene.ts',
  throttle: 'features/throttle/scene.ts',
  'dom-shim': 'features/dom-shim/scene.ts',
  'page-scene': 'features/page-scene/scene.ts',
  'page-modules': 'features/page-scene/worker/modules.ts',
  'group-urls': 'features/group-urls/scene.ts',
  'add-font': 'features/fonts/add-font.ts',
  'import-map': 'features/import-map/scene.ts',
  'import-cycle': 'features/import-map/cycle.ts',
};

export type WorkerFile = keyof typeof WORKER_FILES;
