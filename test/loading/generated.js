// Import maps and module graphs, made from a seed.
import fc from 'fast-check';

const { array, boolean, constantFrom, integer, oneof, record, tuple } = fc;
const mostly = (usual, rare, weight = 12) =>
  oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });

/** `@/` stands for the page's folder, as an absolute URL. */
export const SPECIFIERS = [
  ...['', 'x', 'x/', 'x/y', 'x/y/', 'x/y/z.js', 'x/../up.js', 'x//z.js', 'x/?q', 'X', 'x\\y', '.x'],
  ...['./m.js', './lib/../m.js', '../m.js', '@/m.js', './lib/', '@/lib/', './lib/m.js', './m.js#a'],
  ...['std:x/', 'std:x/y', 'data:text/', 'data:text/javascript,1', 'ws://127.0.0.1/', '__proto__'],
  ...['ws://127.0.0.1/a', 'WS://127.0.0.1:80/a', 'constructor', './é.js', './%C3%A9.js', '1', '0'],
];
const ADDRESSES = [
  ...['./one.js', '../two.js', '/three.js', '@/four.js', './five/', '../six/', '/seven/', './'],
  ...[
    '@/eight/',
    './nine/?q',
    'bare',
    '',
    'std:y/',
    'data:text/javascript,2',
    'http://[/',
    './m.js',
  ],
];
const SCOPES = ['./', '', 'a/', './a/', '@/a/', 'a', 'a/b/', 'a/probe.js', '/', 'c/', 'http://['];
const NOT_OBJECTS = ['[]', 'null', '1', '"text"', 'true'];

const quoted = (texts) => constantFrom(...texts.map((text) => JSON.stringify(text)));
/** JSON is written by hand, so that a key can come twice. */
const objectOf = (key, value, maxLength) =>
  mostly(
    array(tuple(key, value), { maxLength, size: 'max' }).map(
      (entries) => `{${entries.map((entry) => entry.join(':'))}}`,
    ),
    constantFrom(...NOT_OBJECTS),
    30,
  );
const rules = objectOf(
  quoted(SPECIFIERS),
  mostly(quoted(ADDRESSES), constantFrom('null', '1', '[]', '{}')),
  24,
);
const mapWith = (scopeNames) =>
  mostly(
    tuple(
      rules,
      objectOf(quoted(scopeNames), rules, 5),
      objectOf(quoted(['./m.js']), constantFrom('1'), 1),
    ).map(
      ([imports, scopes, integrity]) =>
        `{"imports":${imports},"scopes":${scopes},"integrity":${integrity},"other":1}`,
    ),
    constantFrom(...NOT_OBJECTS, '{', ''),
  );

export const generatedPages = (seed, numRuns, maxMaps) =>
  fc.sample(
    record({
      maps: array(mapWith(SCOPES), {
        minLength: 1,
        maxLength: maxMaps,
      }),
      base: constantFrom('', '', '<base href="a/">'),
      baseComesFirst: boolean(),
      navigates: boolean(),
    }),
    { seed, numRuns, unbiased: true },
  );

const MODULES = 6;
const NAMES = ['a', 'b', 'c', 'default'];

const link = record({
  kind: constantFrom(
    'run',
    'namespace',
    'named',
    'star',
    'star',
    'pass',
    'pass',
    'relay',
    'starAs',
  ),
  /** How many modules further on its target is. Going back makes a cycle. */
  step: constantFrom(1, 1, 1, 2, 2, 3, 0, -1, -1, -2),
  isMapped: boolean(),
  pick: integer({ min: 0, max: 99 }),
  as: constantFrom(...NAMES),
});
const module = record({
  own: fc.subarray(NAMES, { maxLength: 2 }),
  links: array(link, { maxLength: 3, size: 'max' }),
});

/** The statements by which a module names others, and the names that it exports itself. */
function plan({ own, links }, index) {
  const exported = new Set(own);
  const kept = links.filter(({ kind, step, as }) => {
    if (index + step < 0 || index + step >= MODULES) return false;
    if (!['pass', 'relay', 'starAs'].includes(kind)) return true;
    return !exported.has(as) && exported.add(as);
  });
  return { own, links: kept, exported: [...exported] };
}

function textOf(plans, index, folder) {
  const { own, links } = plans[index];
  const reads = [];
  const statements = links.map(({ kind, step, isMapped, pick, as }, at) => {
    const from = `'${isMapped ? `~/${folder}` : '.'}/${index + step}.js'`;
    // Mostly a name that is there. Another may come through `export *`, or break the graph.
    const { exported } = plans[index + step];
    const name = (pick < 85 && exported[pick % exported.length]) || NAMES[pick % 3];
    if (kind === 'run' || (kind === 'named' && !exported.length)) return `import ${from};`;
    if (kind === 'star') return `export * from ${from};`;
    if (kind === 'starAs') return `export * as ${as} from ${from};`;
    if (kind === 'pass') return `export { ${name} as ${as} } from ${from};`;
    reads.push(`v${at}`);
    if (kind === 'namespace') return `import * as v${at} from ${from};`;
    const imported = `import { ${name} as v${at} } from ${from};`;
    return kind === 'relay' ? `${imported} export { v${at} as ${as} };` : imported;
  });
  const variables = own.map(
    (name) => `let _${name} = '${index}${name}'; export { _${name} as ${name} };`,
  );
  const writes = own.map((name) => `_${name} += '!';`).join('');
  return [
    ...statements,
    ...variables,
    `ran.push([${index}, () => [${reads}], () => { ${writes} }]);`,
  ].join('\n');
}

/** Each graph is the files of one folder, and starts at `0.js`. */
export const generatedGraphs = (seed, numRuns) =>
  fc
    .sample(array(module, { minLength: MODULES, maxLength: MODULES }), {
      seed,
      numRuns,
      unbiased: true,
    })
    .map((modules, folder) => {
      const plans = modules.map(plan);
      return Object.fromEntries(
        plans.map((_, at) => [`${folder}/${at}.js`, textOf(plans, at, folder)]),
      );
    });
