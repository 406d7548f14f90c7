import { rm } from 'node:fs/promises';
import { defineConfig, type EnvironmentOptions } from 'vite';
import { litInWorkers } from './build/lit-in-workers.ts';
import { locations, THREAD_FILE } from './build/locations.ts';
import { KEEP_GLOBALS, withoutDomutils } from './build/page-scenes.ts';
import { WORKER_FILES } from './src/worker-files.ts';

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

const workerFiles = { ...WORKER_FILES, [THREAD_FILE]: 'threads/worker/main.ts' };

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
      sourcemap: true,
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

/**
 * Vitest's browser mode sends each `import()` through a global that these workers lack, unless the
 * file has that word in it.
 */
const FOR_VITEST = '/* Needs no wrapDynamicImport. */';

const workerOutputs = [{ ...minified('dist'), postFooter: FOR_VITEST }, minified('dist/cdn')];

/** In the order in which they are built. */
const builds: Record<string, EnvironmentOptions> = {};

/** The files that run beside a page's classic scripts. */
const besidePages = ['classic', 'page-scene'];

for (const [name, entry] of Object.entries(workerFiles)) {
  // A classic script shares its top-level names with the scripts that it runs, so it must have none.
  const format = name === 'classic' ? 'iife' : 'es';
  const intro = besidePages.includes(name) ? KEEP_GLOBALS : '';
  builds[`worker_${name.replaceAll('-', '_')}`] = library(
    { [name]: `src/${entry}` },
    {
      plugins: [withoutDomutils],
      output: workerOutputs.map((output) => ({
        ...output,
        format,
        name,
        intro,
        codeSplitting: false,
      })),
    },
  );
}

builds.modules = library(modules, {
  external: isDependency,
  plugins: [locations('package')],
  output: [
    {
      dir: 'dist',
      preserveModules: true,
      preserveModulesRoot: 'src',
      // npm packs no folder that is named node_modules.
      entryFileNames: ({ name }) => `${name.replace(/^.*node_modules/, 'vendor')}.js`,
    },
  ],
});

// One build per entry, so that a page never downloads a chunk shaped by an entry that it does not use.
for (const [name, entry] of Object.entries(cdnEntries)) {
  builds[`cdn_${name.replaceAll('-', '_')}`] = library(
    { [name]: entry },
    {
      // Lazy chunks import what they share from the entry, which spares every page a further file.
      preserveEntrySignatures: 'allow-extension',
      plugins: [locations('cdn'), litInWorkers],
      output: [
        {
          ...minified('dist/cdn'),
          // Every lazy page half is a `page.ts`, so its folder names it.
          chunkFileNames: ({ name, facadeModuleId }) =>
            name === 'page' ? `${facadeModuleId!.split('/').at(-2)}-[hash].js` : '[name]-[hash].js',
        },
      ],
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
});
