import { build } from 'esbuild';

await build({
  entryPoints: { main: 'src/esbuild-main.ts', scene: 'src/scene.ts' },
  outdir: 'dist',
  format: 'esm',
  bundle: true,
  splitting: true,
  minify: true,
});
