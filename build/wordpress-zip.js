// Makes the WordPress plugin's zip from `src/wordpress/` and the library in `dist/cdn/`.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { zipSync } from 'fflate';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { version } = JSON.parse(readFileSync(inProject('package.json')));

/** The handles of the WordPress scripts that each of ours needs. */
const SCRIPTS = {
  'admin.ts': ['wp-i18n'],
  'editor.tsx': [
    'wp-block-editor',
    'wp-blocks',
    'wp-components',
    'wp-element',
    'wp-escape-html',
    'wp-html-entities',
    'wp-i18n',
    'wp-server-side-render',
  ],
};

/** Each file under a folder, as its path and its text. */
function readFolder(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => statSync(join(folder, path)).isFile())
    .sort()
    .map((path) => [path.replaceAll('\\', '/'), readFileSync(join(folder, path), 'utf8')]);
}

const hashOf = (text) => createHash('sha256').update(text).digest('hex').slice(0, 12);

/** The file in which WordPress looks for a script's dependencies and version. */
function assetFile(hash, dependencies = []) {
  const handles = dependencies.map((handle) => `'${handle}'`).join(', ');
  return `<?php return array( 'dependencies' => array( ${handles} ), 'version' => '${hash}' );\n`;
}

function scriptFiles([source, dependencies]) {
  const name = source.split('.')[0];
  const [{ text }] = buildSync({
    entryPoints: [source],
    absWorkingDir: inProject('src/wordpress/scripts'),
    bundle: true,
    charset: 'utf8',
    target: 'es2022',
    write: false,
  }).outputFiles;
  return [
    [`${name}.js`, text],
    [`${name}.asset.php`, assetFile(hashOf(text), dependencies)],
  ];
}

/** Source maps stay out, so that the zip passes the 2 MB that PHP allows an upload by default. */
function libraryFiles() {
  const files = readFolder(inProject('dist/cdn'))
    .filter(([path]) => !path.endsWith('.map'))
    .map(([path, text]) => [path, text.replace(/\n\/\/# sourceMappingURL=\S+\s*$/, '\n')]);
  const hash = hashOf(files.join());
  return [
    ...files.map(([path, text]) => [`library/${hash}/${path}`, text]),
    ['library.asset.php', assetFile(hash)],
  ];
}

const files = [
  ...readFolder(inProject('src/wordpress/plugin')).map(([path, text]) => [
    path,
    text.replace('{{version}}', version),
  ]),
  ...Object.entries(SCRIPTS).flatMap(scriptFiles),
  ...libraryFiles(),
  ['LICENSE', readFileSync(inProject('LICENSE'), 'utf8')],
];
const folder = Object.fromEntries(files.map(([path, text]) => [path, Buffer.from(text)]));
writeFileSync(
  inProject('dist/worker-canvas-wordpress.zip'),
  zipSync({ 'worker-canvas': folder }, { level: 9 }),
);
