// Holds the library, the gallery and the manual to the oldest supported browsers. A use that is
// safe for a reason which this cannot see takes `// compat: the reason` on the line above.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { it } from 'node:test';
import { checkScripts } from './scripts.js';
import { checkStyles } from './styles.js';

const NODE_ONLY = /^src\/server\/|from '(node:|worker-canvas-element\/server)/;
const EMBEDDED = [
  /^```(?<language>js|jsx|ts|tsx|css)\n(?<code>[^]*?)^```/dgm,
  /<(?<language>script|style)(?![^>]*(?:importmap|json|shader))[^>]*>(?<code>[^]*?)<\/\1>/dg,
];
const LANGUAGES = { script: 'js', style: 'css' };

/** The scripts and style sheets that a file is, or holds. Each keeps its line numbers. */
function partsOf(file, text) {
  const language = extname(file).slice(1);
  if (['js', 'ts', 'css'].includes(language))
    return [{ file, language, path: resolve(file), text }];
  if (!['md', 'html'].includes(language)) return [];
  return EMBEDDED.flatMap((pattern) => [...text.matchAll(pattern)]).map(({ groups, indices }) => {
    const [start] = indices.groups.code;
    const language = LANGUAGES[groups.language] ?? groups.language;
    const blankLines = text.slice(0, start).replace(/[^\n]/g, '');
    const path = resolve(`${file}.${start}.${language}`);
    return { file, language, path, text: blankLines + groups.code };
  });
}

/** Takes pairs of a file's name and its text. */
function findTooNew(files) {
  const parts = files
    .flatMap(([file, text]) => partsOf(file, text))
    .filter(({ file, text }) => !NODE_ONLY.test(file) && !NODE_ONLY.test(text));
  const scripts = parts.filter(({ language }) => language !== 'css');
  const inScripts = checkScripts(new Map(scripts.map(({ path, text }) => [path, text])));
  return parts.flatMap(({ file, path, text }) =>
    (inScripts.get(path) ?? checkStyles(text)).map((use) => ({ file, ...use })),
  );
}

it('the library, the gallery and the manual use nothing that the oldest browsers lack', () => {
  const files = ['src', 'demo', 'docs']
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`),
    )
    .concat('README.md')
    .filter((file) => /\.(js|ts|css|html|md)$/.test(file));
  const uses = findTooNew(files.map((file) => [file, readFileSync(file, 'utf8')]));
  const lines = uses.map(
    ({ file, line, name, browsers }) => `${file}:${line} ${name} is not in ${browsers.join(', ')}`,
  );
  assert.ok(lines.length === 0, lines.join('\n'));
});

it('the check finds what is too new, and lets guarded uses by', () => {
  const samples = [
    ['ts', `URL.canParse('a')`, 'canParse'],
    ['ts', `AbortSignal.any([])`, 'any'],
    ['ts', `Promise.withResolvers()`, 'withResolvers'],
    ['ts', `const { groupBy } = Object`, 'groupBy'],
    ['ts', `(pen: CanvasRenderingContext2D) => pen.reset()`, 'reset'],
    ['ts', `new OffscreenCanvas(1, 1).getContext('2d')!.reset()`, 'reset'],
    ['ts', `new Map().keys().toArray()`, 'toArray'],
    ['ts', `new Set().union(new Set())`, 'union'],
    ['ts', `'a'.toWellFormed()`, 'toWellFormed'],
    ['ts', `document.body.checkVisibility()`, 'checkVisibility'],
    ['ts', `requestIdleCallback(() => {})`, 'requestIdleCallback'],
    ['ts', `new Float16Array(1)`, 'Float16Array'],
    ['ts', `for await (const chunk of new Blob().stream());`, 'asyncIterator'],
    ['ts', `document.body.style.containIntrinsicSize = '1px'`, 'containIntrinsicSize'],
    ['ts', '`:host { contain-intrinsic-size: ${1}px; }`', 'contain-intrinsic-size'],
    ['ts', `document.querySelector('a:has(b)')`, ':has'],
    ['js', `({ canvas }) => { const ctx = canvas.getContext('2d'); ctx.reset(); }`, 'reset'],
    ['js', `(node) => node.setHTMLUnsafe('')`, 'setHTMLUnsafe'],
    ['js', `import('./a.json', { with: { type: 'json' } })`, 'import options'],
    ['js', `import a from './a.json' with { type: 'json' }`, 'import attributes'],
    ['md', '```js\nctx.reset();\n```', 'reset'],
    ['html', '<style>a { color: light-dark(red, blue) }</style>', 'light-dark()'],
    ['css', 'a { contain-intrinsic-size: 1px }', 'contain-intrinsic-size'],
    ['css', 'a { --ink: light-dark(red, blue) }', 'light-dark()'],
    ['css', 'a { -webkit-user-select: none; user-select: none }'],
    ['ts', `document.forms[0].reset()`],
    ['ts', `document.body.checkVisibility?.()`],
    ['ts', `if ('canParse' in URL) URL.canParse('a')`],
    ['ts', `// compat: a reason\nURL.canParse('a')`],
    ['css', '@supports (content-visibility: auto) { a { content-visibility: auto } }'],
  ];
  const files = samples.map(([language, code], index) => [`sample-${index}.${language}`, code]);
  const uses = findTooNew(files);
  assert.deepEqual(
    files.map(([name, code]) => [code, uses.find(({ file }) => file === name)?.name]),
    samples.map(([, code, name]) => [code, name]),
  );
});
