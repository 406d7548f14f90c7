// Makes custom-elements.json from the comments on the element classes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { create, ts } from '@custom-elements-manifest/analyzer';
import { attributeOf } from '../../dist/element/attributes.js';
import { projectRoot } from '../support/static-server.js';

const SOURCES = ['src/element/worker-canvas.ts', 'src/element/worker-entity.ts'];

/** Editors offer the import that a manifest names, so it must be one that the package exports. */
const ENTRY = 'dist/index.js';

const isPublic = ({ name, privacy = 'public' }) => privacy === 'public' && !name.startsWith('#');

function parse(path) {
  const text = readFileSync(join(projectRoot, path), 'utf8');
  return ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
}

/** `props` and an entity's `type` are not in the element's table, and keep their names. */
const nameOf = (property) => attributeOf(property) ?? property;

export function createManifest() {
  const { schemaVersion, modules } = create({ modules: SOURCES.map(parse) });
  const declarations = modules
    .flatMap((module) => module.declarations)
    .filter(({ tagName }) => tagName)
    .map((element) => ({
      ...element,
      // The analyzer names an attribute after its property, unless `@attr` begins a line.
      attributes: element.attributes.map((item) => ({ ...item, name: nameOf(item.name) })),
      members: element.members
        .filter(isPublic)
        .map((item) => ({ ...item, attribute: nameOf(item.attribute) })),
      superclass: element.superclass.package ? element.superclass : { name: 'HTMLElement' },
    }));
  const exports = declarations.flatMap(({ name, tagName }) => [
    { kind: 'js', name, declaration: { name, module: ENTRY } },
    { kind: 'custom-element-definition', name: tagName, declaration: { name, module: ENTRY } },
  ]);
  return {
    schemaVersion,
    modules: [{ kind: 'javascript-module', path: ENTRY, declarations, exports }],
  };
}
