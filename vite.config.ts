import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { defineConfig, type EnvironmentOptions, type Plugin } from 'vite';

/** The package's entries. They keep one file per module, so that a user's bundler can shake them. */
const modules = [
  'src/index.ts',
  'src/element/index.ts',
  'src/scene.ts',
  'src/jsx.ts',
  'src/event-port/index.ts',
  'src/threads/index.ts',
  'src/gpu/index.ts',
  'src/router/index.ts',
  'src/server/index.ts',
  'src/connection/index.ts',
];

/** The entries of `dist/cdn/`, with their dependencies inside. */
const cdnEntries: Record<string, string> = {
  'worker-canvas': 'src/cdn.ts',
  threads: 'src/threads/index.ts',
  gpu: 'src/gpu/index.ts',
  router: 'src/router/index.ts',
};

/**
 * Files that a worker loads by URL. A user's bundler copies these as assets and does not follow
 * their imports, so each is built alone, with everything it needs inside.
 */
const workerFiles: Record<string, string> = {
  'thread-worker': 'src/threads/worker/main.ts',
  runtime: 'src/runtime/index.ts',
  entities: 'src/runtime/entities.ts',
  throttle: 'src/runtime/throttle.ts',
  'dom-shim': 'src/runtime/dom-shim/index.ts',
  'import-map': 'src/runtime/import-map/index.ts',
  'import-cycle': 'src/runtime/import-map/cycle.ts',
};

/** Built into the modules that use them, so that those who never run a kernel install no parser. */
const vendored = ['wesl/core'];

const isDependency = (id: string): boolean =>
  /^(node:|@?[a-z][^:]*$)/.test(id) && !id.startsWith('src/') && !vendored.includes(id);

function library(
  entry: string[] | Record<string, string>,
  rolldownOptions: NonNullable<EnvironmentOptions['build']>['rolldownOptions'],
): EnvironmentOptions {
  return {
    consumer: 'client',
    build: {
      target: 'es2022',
      minify: false,
      emptyOutDir: false,
      lib: { entry },
      rolldownOptions,
    },
  };
}

// Annotations tell a user's bundler to leave the import of a scene alone. Nothing bundles the CDN's files.
const minified = (dir: string) => ({
  dir,
  minify: true,
  topLevelVar: false,
  comments: { annotation: dir === 'dist', jsdoc: false, legal: true },
  entryFileNames: '[name].js',
});

const cdnWorkerFiles: Plugin = {
  name: 'cdn-worker-files',
  resolveId: {
    order: 'pre',
    handler: (id) => (id.endsWith('/worker-files.js') ? resolve('src/worker-files.cdn.ts') : null),
  },
};

const builds: Record<string, EnvironmentOptions> = {
  modules: library(modules, {
    external: isDependency,
    output: [
      {
        dir: 'dist',
        preserveModules: true,
        preserveModulesRoot: 'src',
        // npm packs no folder that is named node_modules.
        entryFileNames: ({ name }) => `${name.replace(/^.*node_modules/, 'vendor')}.js`,
      },
    ],
  }),
};

// One build per entry, so that a page never downloads a chunk shaped by an entry that it does not use.
for (const [name, entry] of Object.entries(cdnEntries)) {
  builds[`cdn_${name.replaceAll('-', '_')}`] = library(
    { [name]: entry },
    {
      // Lazy chunks import what they share from the entry, which spares every page a further file.
      preserveEntrySignatures: 'allow-extension',
      // Both make for better compression: like code stands together, and constants lose their names.
      experimental: { chunkModulesOrder: 'module-id' },
      optimization: { inlineConst: { mode: 'all', pass: 3 } },
      plugins: [cdnWorkerFiles],
      output: [
        {
          ...minified('dist/cdn'),
          chunkFileNames: '[name]-[hash].js',
        },
      ],
    },
  );
}

for (const [name, entry] of Object.entries(workerFiles)) {
  builds[`worker_${name.replaceAll('-', '_')}`] = library(
    { [name]: entry },
    {
      output: ['dist', 'dist/cdn'].map((dir) => ({
        ...minified(dir),
        codeSplitting: false,
      })),
    },
  );
}

export default defineConfig({
  publicDir: false,

  environments: builds,
  builder: {
    async buildApp(builder) {
      await rm('dist', { recursive: true, force: true });
      for (const name of Object.keys(builds)) await builder.build(builder.environments[name]);
    },
  },
  plugins: [
    {
      // The CDN's script is also evaluated in workers, where Lit has no HTMLElement to extend. And
      // the element needs adopted style sheets, so Lit's support for browsers without them can go.
      name: 'fit-lit',
      transform: (code, id) =>
        id.includes('/@lit/')
          ? code
              .replace('extends HTMLElement', 'extends (globalThis.HTMLElement ?? Object)')
              .replace(/\w+\.ShadowRoot&&.*?in CSSStyleSheet\.prototype/, 'true')
              .replace(/\w+\.reactiveElementPolyfillSupport/, 'undefined')
          : code,
    },
    {
      name: 'minify-css-templates',
      enforce: 'pre',
      transform: (code) =>
        code.replace(/(?<=\/\* css \*\/ )`[^`]*`/g, (css) =>
          css.replace(/;?\s*(})\s*|\s*([{;,])\s*|(:) |\n\s*/g, '$1$2$3'),
        ),
    },
    {
      // In library mode Vite would inline these URLs. They must reach the user's bundler as written.
      name: 'keep-worker-file-urls',
      enforce: 'pre',
      transform: (code) =>
        code.replace(/new URL\((?='[^']+', import\.meta\.url\))/g, '$&/* @vite-ignore */ '),
      renderChunk: (code) => code.replace(/new URL\(\s*\/\* @vite-ignore \*\/\s*/g, 'new URL('),
    },
  ],
});
