/** A quoted name of a file in the same folder, as in `src="scene.js"` or `from './draw.js'`. */
const SIBLING = /(?:src="|href="|URL\('|["']\.\/)([\w-]+\.(?:html|js|css))["']/g;

/** An example's page and each file that it leads to, as `{ name, text }`, with style sheets last. */
export async function readFiles(folder, signal) {
  const files = new Map([['index.html', '']]);
  for (const name of files.keys()) {
    const response = await fetch(folder + name, { signal });
    if (!response.ok) throw new Error(`${folder}${name} answered with ${response.status}.`);
    const text = await response.text();
    files.set(name, text);
    for (const [, sibling] of text.matchAll(SIBLING))
      if (!files.has(sibling)) files.set(sibling, '');
  }
  return [...files]
    .map(([name, text]) => ({ name, text }))
    .sort((one, other) => one.name.endsWith('.css') - other.name.endsWith('.css'));
}
