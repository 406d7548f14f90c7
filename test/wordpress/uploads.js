// What the Scenes screen takes and refuses, sent as its form sends it.
import assert from 'node:assert/strict';
import { describe, it, before } from 'node:test';
import { zipSync } from 'fflate';
import { file, SCENES, swatch } from './person.js';

const CODE = swatch('red');
const TARGET = `${SCENES}&scene=target`;
const LINK = { os: 3, attrs: 0o120777 << 16 };

/** A zip of texts, by path. */
function zip(files) {
  const bytes = (value) =>
    Array.isArray(value) ? [Buffer.from(value[0]), value[1]] : Buffer.from(value);
  const entries = Object.entries(files).map(([path, value]) => [path, bytes(value)]);
  return file('scene.zip', zipSync(Object.fromEntries(entries), { level: 1 }));
}
const withScene = (files) => zip({ 'scene.js': CODE, ...files });

/** Overwrites a 32-bit field in the zip's record of its last file. */
function altered(upload, offset, value) {
  upload.buffer.writeUInt32LE(value, upload.buffer.lastIndexOf('PK\x01\x02') + offset);
  return upload;
}
const [CHECKSUM, SIZE] = [16, 24];

const many = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${index}.txt`, '']));

const REFUSED = [
  ['a PHP file', () => file('scene.php', CODE), /not a \.js, \.html or \.zip/],
  ['PHP behind another extension', () => file('scene.php.js', CODE), /for a server/],
  ['PHP in a zip', () => withScene({ 'lib/a.PHP': '' }), /“lib\/a\.PHP” is named as code/],
  ['a numbered PHP extension', () => withScene({ 'a.php7': '' }), /for a server/],
  ['a folder that is named as PHP', () => withScene({ 'a.phtml/b.js': '' }), /for a server/],
  ['.htaccess', () => withScene({ 'lib/.htaccess': '' }), /for a server/],
  ['.user.ini', () => withScene({ '.user.ini': '' }), /for a server/],
  ['web.config', () => withScene({ 'Web.config': '' }), /for a server/],
  ['another kind of file', () => withScene({ 'a.exe': '' }), /“a\.exe” is not a kind/],
  ['a path that climbs', () => withScene({ 'a/../../b.js': '' }), /leads outside/],
  ['the same, from Windows', () => withScene({ '..\\b.js': '' }), /leads outside/],
  ['an absolute path', () => withScene({ '/b.js': '' }), /leads outside/],
  ['a drive', () => withScene({ 'C:/b.js': '' }), /leads outside/],
  ['a link', () => withScene({ 'b.js': ['scene.js', LINK] }), /is a link/],
  ['a name with markup', () => withScene({ '<b>.js': '' }), /“<b>\.js” cannot be stored/],
  ['a long path', () => withScene({ [`${'a'.repeat(200)}.js`]: '' }), /longer than 200/],
  ['a file that is a folder too', () => withScene({ 'scene.js/a.js': '' }), /could not be saved/],
  ['1,001 files', () => withScene(many(1000)), /at most 1,000 files/],
  ['over 50 MB', () => altered(withScene({}), SIZE, 50 * 2 ** 20 + 1), /at most 50 MB/],
  ['more than it claims', () => altered(withScene({}), SIZE, 10), /damaged/],
  ['a wrong checksum', () => altered(withScene({}), CHECKSUM, 1), /damaged/],
  ['half a zip', () => file('a.zip', withScene({}).buffer.subarray(0, 99)), /damaged/],
  ['a zip with no code', () => zip({ 'a.txt': '' }), /no \.js or \.html/],
  ['a zip with no clear start', () => zip({ 'a.js': CODE, 'b.js': CODE }), /has: a\.js, b\.js/],
  ['an empty file', () => file('scene.js', ' \n'), /is empty/],
  ['Latin-1', () => file('a.js', Buffer.from('\n// café', 'latin1')), /Line 2 .* not UTF-8/],
  ["a file over the server's limit", () => file('a.js', Buffer.alloc(2.5e6, 32)), /the 2 MB/],
  ["a request over the server's limit", () => file('a.js', Buffer.alloc(4e6, 32)), /the 2 MB/],
];

/** Each row ends with the file that the scene starts from, which holds `CODE`. */
const TAKEN = [
  ['UTF-16', () => ({ file: file('a.js', Buffer.from(`\ufeff${CODE}`, 'utf16le')) }), 'a.js'],
  ['an .mjs file', () => ({ file: file('a.mjs', CODE) }), 'a.js'],
  [
    'a zip from Windows',
    () => ({ file: zip({ 'a\\Main.js': CODE, 'a\\b\\c.js': '' }) }),
    'Main.js',
  ],
  [
    'a zip from a Mac',
    () => ({ file: zip({ 'a/é #1.js': CODE, 'a/.DS_Store': '', '__MACOSX/a/._b.js': '' }) }),
    'é #1.js',
  ],
  [
    'a zip whose page only shows the scene',
    () => ({ file: zip({ 'index.html': '<worker-canvas src="a.js">', 'a.js': CODE }) }),
    'a.js',
  ],
  ['a named start', () => ({ file: zip({ 'a.js': '', 'b/c.js': CODE }), entry: 'b/c.js' }), 'c.js'],
  ['1,000 files', () => ({ file: withScene(many(999)) }), 'scene.js'],
];

export function describeUploads(site, people) {
  describe('uploads', () => {
    let nonce;
    const send = (fields) => people.administrator.post(TARGET, { _wpnonce: nonce, ...fields });
    const stored = async () => [await site.storedFiles(), (await send({})).element.src];

    before(async () => {
      await people.administrator.addScene({ name: 'Target', code: CODE });
      nonce = await people.administrator.page.locator('#_wpnonce').inputValue();
    });

    for (const [title, upload, cause] of REFUSED) {
      it(`refuses ${title}, and leaves the scene whole`, async () => {
        const files = await site.storedFiles();
        const { status, notices } = await send({ file: upload() });
        assert.match(notices, cause);
        assert.equal(status, 400);
        assert.deepEqual(await site.storedFiles(), files);
      });
    }

    it('changes nothing without the nonce for that change, or the capability', async () => {
      const { administrator, author, visitor } = people;
      const before = await stored();
      const code = swatch('blue');
      assert.equal((await administrator.post(TARGET, { code })).status, 403);
      assert.equal((await administrator.post(SCENES, { code, _wpnonce: nonce })).status, 403);
      const deletion = await administrator.request.get(`${TARGET}&action=delete&_wpnonce=${nonce}`);
      assert.equal(deletion.status(), 403);
      assert.equal((await author.post(TARGET, { code, _wpnonce: nonce })).status, 403);
      assert.match((await visitor.post(TARGET, { code, _wpnonce: nonce })).url, /wp-login/);
      assert.deepEqual(await stored(), before);
    });

    for (const [title, fields, name] of TAKEN) {
      it(`takes ${title}`, async () => {
        const { notices, element } = await send(fields());
        assert.match(notices, /Scene saved/);
        assert.equal(decodeURIComponent(element.src.split('/').at(-1)), name);
        assert.equal(await (await fetch(element.src)).text(), CODE);
      });
    }

    it('leaves out what only builds a project, and says so', async () => {
      const upload = withScene({ Makefile: '', 'a/b.scss': '', '.git/HEAD': '', LICENSE: 'Free' });
      const { notices, element } = await send({ file: upload });
      assert.match(notices, /Scene saved.*left out: Makefile, b\.scss\s*$/s);
      const folder = element.src.split('/').at(-2);
      const kept = (await site.storedFiles()).filter((path) => path.startsWith(`${folder}/`));
      assert.deepEqual(kept, [`${folder}/LICENSE`, `${folder}/scene.js`]);
    });

    it('neither shows nor changes a scene of a later format', async () => {
      await site.php(`$id = get_page_by_path('target', OBJECT, 'worker_canvas_scene')->ID;
        $record = get_post_meta($id, '_worker_canvas', true);
        update_post_meta($id, '_worker_canvas', ['format' => $record['format'] + 1] + $record);`);
      const files = await site.storedFiles();
      assert.match((await send({ code: swatch('blue') })).notices, /Update the plugin/);
      assert.deepEqual(await site.storedFiles(), files);
      const { element, notices } = await people.author.render('[worker_canvas scene="target"]');
      assert.equal(element, undefined);
      assert.match(notices, /Update the plugin/);
    });
  });
}
