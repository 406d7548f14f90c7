// The CDN's script is its own runtime. The two halves then share their common code and one download,
// and a worker finds its script already in the cache. Each half acts only on its own kind of thread.
// The runtime comes first, so that the page answers its greeting while the worker reads the rest.
import './runtime/serve-at-once.js';

export * from './index.js';
export { adopt } from './runtime/serve.js';
