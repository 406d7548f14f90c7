/** Imports run one way. Each folder of `src/` may import itself, `shared/` and what is listed here. */
const layers = {
  shared: [],
  connection: [],
  'event-port': ['connection'],
  features: ['connection', 'event-port', 'runtime'],
  element: ['connection', 'event-port', 'features'],
  runtime: ['connection', 'event-port', 'features'],
  threads: ['connection'],
  gpu: ['connection'],
  router: ['connection'],
  server: ['connection', 'router'],
  wordpress: [],
};

const layerRules = Object.entries(layers).map(([layer, allowed]) => ({
  name: `layer-${layer}`,
  severity: 'error',
  from: { path: `^src/${layer}/` },
  to: { path: '^src/[^/]+/', pathNot: `^src/(${[layer, 'shared', ...allowed].join('|')})/` },
}));

export default {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: { path: '^src/' }, to: { circular: true } },
    {
      name: 'features-get-a-context',
      comment: 'A feature never sees the element or the Session. Add a named hook to its context.',
      severity: 'error',
      from: { path: '^src/features/' },
      to: { path: '^src/(element/|runtime/session\\.ts$)' },
    },
    ...layerRules,
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
  },
};
