// A program written against release 0.1.0 still compiles, and all that it imports is still there.
// The files in types/ stand for code that users have shipped: when this fails, mend the library.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { test } from 'node:test';
import ts from 'typescript';

const pathOf = (name) => fileURLToPath(new URL(`types/${name}`, import.meta.url));
const released = JSON.parse(readFileSync(pathOf('exports.json'), 'utf8'));

/** Each part has only the globals of the place where it runs. */
const parts = {
  page: { files: ['page.ts', 'element.ts', 'threads.ts', 'router.ts'], lib: ['es2023', 'dom'] },
  worker: {
    files: ['scene.ts', 'threads.ts', 'gpu.ts', 'router.ts'],
    lib: ['es2023', 'webworker'],
  },
  node: { files: ['server.ts', 'threads.ts', 'router.ts'], lib: ['es2023'], types: ['node'] },
};

/** The runtime starts serving when it is imported, which only a worker can do. */
const WORKER_ONLY = 'worker-canvas-element/runtime';

function compile({ files, lib, types = [] }) {
  const { options } = ts.convertCompilerOptionsFromJson({
    target: 'es2022',
    module: 'nodenext',
    lib,
    types,
    strict: true,
    noImplicitOverride: true,
    // An import that is never used is an error, so to import a name is to use it.
    noUnusedLocals: true,
    verbatimModuleSyntax: true,
    skipDefaultLibCheck: true,
    noEmit: true,
  });
  return ts.createProgram(files.map(pathOf), options);
}

/** The names that the program imports, by entry. */
function importedNames() {
  const imported = new Map();
  for (const file of new Set(Object.values(parts).flatMap(({ files }) => files))) {
    const text = readFileSync(pathOf(file), 'utf8');
    const { statements } = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
    for (const { moduleSpecifier, importClause } of statements.filter(ts.isImportDeclaration)) {
      const elements = importClause?.namedBindings.elements ?? [];
      const names = elements.map(({ propertyName, name }) => (propertyName ?? name).text);
      imported.set(moduleSpecifier.text, [...(imported.get(moduleSpecifier.text) ?? []), ...names]);
    }
  }
  return imported;
}

for (const [name, part] of Object.entries(parts)) {
  test(`the ${name} part of a program written against the release compiles`, () => {
    const report = ts.formatDiagnostics(ts.getPreEmitDiagnostics(compile(part)), {
      getCanonicalFileName: (path) => path,
      getCurrentDirectory: () => process.cwd(),
      getNewLine: () => '\n',
    });
    assert.equal(report, '');
  });
}

test('the program uses every name that the release exports', () => {
  const imported = importedNames();
  for (const [entry, { values, types }] of Object.entries(released)) {
    assert.ok(imported.has(entry), `${entry} is not imported`);
    const unused = [...values, ...types].filter((name) => !imported.get(entry).includes(name));
    assert.deepEqual(unused, [], entry);
  }
});

test('every value that the release exports is still there at run time', async () => {
  for (const [entry, { values }] of Object.entries(released)) {
    if (entry === WORKER_ONLY) continue;
    const module = await import(entry);
    const missing = values.filter((name) => typeof module[name] !== 'function');
    assert.deepEqual(missing, [], entry);
  }
});
