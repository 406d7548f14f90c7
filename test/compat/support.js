// What the oldest supported browsers have, by MDN's data. `browserslist` in package.json names them.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
export const data = require('@mdn/browser-compat-data');

const OLDEST = require('../../package.json').browserslist.map((query) => {
  const [name, version] = query.split(' >= ');
  return { name, version, id: name.toLowerCase() };
});

const isAtMost = (version, limit) =>
  typeof version === 'string' &&
  version.replace('≤', '').localeCompare(limit, 'en', { numeric: true }) <= 0;

/** A partial implementation counts, and may since have given way to a whole one. */
const provides = (version) => (statement) =>
  isAtMost(statement.version_added, version) &&
  !isAtMost(statement.version_removed, version) &&
  !(statement.flags || statement.prefix || statement.alternative_name);

/** The oldest browsers that lack one of MDN's features, such as `data.api.URL.canParse_static`. */
export function lacking(feature) {
  const support = feature?.__compat?.support;
  if (!support) return [];
  return OLDEST.filter(({ id, version }) => ![support[id]].flat().some(provides(version))).map(
    ({ name, version }) => `${name} ${version}`,
  );
}

export const own = (features, name) =>
  features && Object.hasOwn(features, name) ? features[name] : undefined;

/** The features of a class or namespace of the web or of the language. */
export const featuresOf = (name) => own(data.api, name) ?? own(data.javascript.builtins, name);

const namesIn = (features) => Object.keys(features).filter((name) => name !== '__compat');
const tooNewIn = (features) => namesIn(features).filter((name) => lacking(features[name]).length);

/** All that one of the oldest browsers lacks, by name: globals, members of globals, and CSS properties. */
export function listTooNew() {
  const globals = { ...data.api, ...data.javascript.builtins };
  return {
    globals: tooNewIn(globals),
    members: namesIn(globals).flatMap((owner) =>
      tooNewIn(globals[owner]).map((member) => [owner, member.replace(/_static$/, '')]),
    ),
    properties: tooNewIn(data.css.properties),
  };
}
