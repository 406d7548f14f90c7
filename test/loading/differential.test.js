// Gives the same generated import maps and module graphs to a page and to a scene in it.
import { expect } from '@open-wc/testing';
import { generatedGraphs, generatedPages, SPECIFIERS } from './generated.js';
import { addElement, importOn, mapTag, newFolder, openPage } from './pages.js';

const SEED = 1;
const PAGES = 24;
const GRAPHS = 120;

const exposing = `export default (scene) => scene.expose({ observe });`;
const plain = (value) => JSON.parse(JSON.stringify(value));

const PROBE = `export default (specifier) => {
  try { return import.meta.resolve(specifier); } catch (error) { return error.name; }
};`;
const PLACES = ['probe.js', 'a/probe.js', 'a/b/probe.js', 'c/probe.js'];
const RESOLVER = `${PLACES.map((place, at) => `import p${at} from './${place}';`).join('')}
  const probes = { ${PLACES.map((place, at) => `'${place}': p${at}`)} };
  export const observe = (specifiers) => Object.entries(probes).flatMap(([place, probe]) =>
    specifiers.map((specifier) => \`"\${specifier}" in \${place}: \${probe(specifier)}\`));
  ${exposing}`;

/** What a graph does: the order in which it runs, and what each module sees before and after writes. */
const GRAPH_RUNNER = `
  const shown = (value, depth = 2) => typeof value !== 'object' ? String(value)
    : depth && Object.keys(value).sort().map((key) => [key, shown(value[key], depth - 1)]);
  export async function observe(folder) {
    const ran = (globalThis.ran = []);
    try {
      await import('~/' + folder + '/0.js');
    } catch {
      return 'refused';
    }
    const all = await Promise.all(ran.map(([index]) => import('~/' + folder + '/' + index + '.js')));
    const look = () => ran.map(([index, read], at) => [index, read().map((v) => shown(v)), shown(all[at])]);
    const before = look();
    for (const [, , write] of ran) write();
    return [before, look()];
  }
  ${exposing}`;

/**
 * Firefox takes only a page's first map. WebKit is no measure at all: against the standard and the
 * other engines, it keeps the first of two spellings of a scope or of a key.
 */
async function mapsThatThePageTakesRightly() {
  const module = (value) => `data:text/javascript,export default ${value}`;
  const scopes = { './': { last: module(false) }, './a/../': { last: module(true) } };
  const folder = newFolder();
  await folder.write({ 'last.js': `export { default } from 'last';` });
  const page = await openPage(
    folder,
    mapTag({ scopes }) + mapTag({ imports: { second: module(true) } }),
  );
  const holds = (specifier) =>
    importOn(page, specifier).then(
      (found) => found.default,
      () => false,
    );
  if (!(await holds(`${folder.url}last.js`))) return 0;
  return (await holds('second')) ? 3 : 1;
}

describe('a scene does as its page does', () => {
  it('with generated import maps', async function () {
    this.timeout(120_000);
    const folder = newFolder();
    const absolute = (text) => text.replaceAll('@/', folder.url);
    const specifiers = SPECIFIERS.map(absolute);
    await folder.write({
      'scene.js': RESOLVER,
      ...Object.fromEntries(PLACES.map((place) => [place, PROBE])),
    });

    const maxMaps = await mapsThatThePageTakesRightly();
    if (maxMaps === 0) this.skip();
    const pages = generatedPages(SEED, PAGES, maxMaps);
    for (const { maps, base, baseComesFirst, navigates } of pages) {
      const tags = absolute(maps.map(mapTag).join(''));
      const html = baseComesFirst ? base + tags : tags + base;
      const page = await openPage(folder, html);
      if (navigates) page.history.pushState(null, '', '/products/42');
      const src = `${folder.url}scene.js`;
      const element = await addElement(page, { src });
      const expected = (await importOn(page, src)).observe(specifiers);
      const actual = await element.call('observe', [specifiers]);
      const differences = actual.flatMap((line, at) =>
        line === expected[at] ? [] : `${line}, not ${expected[at]}`,
      );
      expect(plain(differences), `${differences[0]} under ${html}`).to.eql([]);
      page.frameElement.remove();
    }
  });

  it('with generated module graphs', async function () {
    this.timeout(120_000);
    const folder = newFolder();
    const graphs = generatedGraphs(SEED, GRAPHS);
    await folder.write(Object.assign({ 'scene.js': GRAPH_RUNNER }, ...graphs));
    const page = await openPage(folder, mapTag({ imports: { '~/': './' } }));
    const element = await addElement(page, { src: 'scene.js' });
    const onPage = await importOn(page, `${folder.url}scene.js`);

    let loaded = 0;
    for (const [index, files] of graphs.entries()) {
      const [expected, actual] = await Promise.all([
        onPage.observe(index),
        element.call('observe', [index]),
      ]);
      if (expected !== 'refused') loaded++;
      expect(plain(actual), Object.entries(files).flat().join('\n')).to.eql(plain(expected));
    }
    expect(loaded, 'graphs that load').to.be.within(GRAPHS / 3, GRAPHS - 1);
  });
});
