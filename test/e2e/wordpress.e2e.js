// The plugin's zip on real sites, through their screens. Each test goes on from the one before.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { after, afterEach, before, describe, it } from 'node:test';
import { zipSync } from 'fflate';
import { run } from '../support/packed.js';
import { projectRoot } from '../support/static-server.js';
import { BLUE, expectColor, RED, running } from '../support/visit.js';
import { describePastedTags } from '../wordpress/pasted.js';
import { example, file, launchOffline, Person, SCENES, swatch } from '../wordpress/person.js';
import { describeSettings } from '../wordpress/settings.js';
import { PLUGIN_ZIP, Site } from '../wordpress/site.js';
import { describeUploads } from '../wordpress/uploads.js';

/** Debian's bookworm has WordPress 6.1, the oldest that is supported, and sid has the newest. */
const SUITES = (process.env.WORDPRESS_SUITES ?? 'bookworm sid').split(' ');
const LIME = '0,255,0';
const AWKWARD = `Tom & Jerry's <img src=x onerror="alert(1)"> &lt; [gallery] \\ café 🎈`;

/** An ordinary page, whose canvas is red until it is clicked. */
const SWITCH = `<!doctype html>
<body style="margin: 0"><canvas width="200" height="100"></canvas><p>Click the box.</p>
<script>
  var canvas = document.querySelector('canvas');
  function paint(colour) {
    Object.assign(canvas.getContext('2d'), { fillStyle: colour }).fillRect(0, 0, 200, 100);
  }
  paint('red');
  canvas.onclick = () => paint('blue');
</script>`;

const shows = (element, colour) => expectColor(element, [20, 20], colour);
const boxOf = (element) => element.evaluate((node) => [node.offsetWidth, node.offsetHeight]);
const propsOf = (element) => element.evaluate((node) => node.call('props'));

async function expectSwitch(element) {
  await shows(element, RED);
  await element.click({ position: { x: 50, y: 50 } });
  await shows(element, BLUE);
}

/** Opens a new post, and returns where its blocks are: in a frame, in later versions. */
async function openBlockEditor(page) {
  await page.goto('/wp-admin/post-new.php');
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Close/ })
    .click();
  const frame = page.locator('iframe[name="editor-canvas"]');
  await frame.or(page.locator('.editor-post-title')).waitFor();
  return (await frame.count()) > 0 ? frame.contentFrame() : page;
}

/** Only later versions open it by themselves. */
async function openSidebar(page) {
  const button = page.getByRole('button', { name: 'Settings', exact: true });
  if ((await button.getAttribute('aria-expanded')) === 'false') await button.click();
}

it('the npm tarball leaves the zip out', async () => {
  assert.ok(existsSync(PLUGIN_ZIP));
  const listing = await run('npm pack --dry-run --ignore-scripts --json', projectRoot);
  assert.match(listing, /dist\/cdn\/worker-canvas\.js/);
  assert.doesNotMatch(listing, /wordpress/);
});

for (const suite of SUITES) {
  describe(`WordPress from Debian ${suite}`, () => {
    const site = new Site();
    const people = {};
    let browser, administrator, author, visitor, classicPost;
    const look = (person, name) => person.look(`${suite}-${name}`);

    before(async () => {
      browser = await launchOffline();
      await site.start(suite);
      [administrator, author, visitor] = await Promise.all(
        ['administrator', 'author', undefined].map((role) => Person.arrive(browser, site, role)),
      );
      Object.assign(people, { administrator, author, visitor });
    });
    afterEach(async ({ name, passed }) => {
      for (const role of passed ? [] : Object.keys(people))
        await look(people[role], `failed-${name.replace(/\W+/g, '-').slice(0, 30)}-${role}`);
    });
    after(() => Promise.all([browser?.close(), site.stop()]));

    it('installs through Plugins, Add New', async (t) => {
      t.diagnostic(`WordPress ${await site.php('return get_bloginfo("version");')}`);
      await administrator.installPlugin();
      await administrator.page.getByRole('link', { name: 'Scenes', exact: true }).click();
      await administrator.page.getByText('No scenes yet.').waitFor();
      await look(administrator, 'empty');
    });

    it('takes pasted code, previews it, and gives it back as it was typed', async () => {
      const { page } = administrator;
      const code = `\n// ${AWKWARD} </textarea>\n${swatch('red')}`;
      assert.match(await administrator.addScene({ name: 'Red Swatch', code }), /Scene added/);
      await shows(await running(page), RED);
      assert.equal(await page.getByLabel('Code').inputValue(), code);
      await page.getByText('[worker_canvas scene="red-swatch"]').waitFor();
      await look(administrator, 'scene');
    });

    it('takes a .js file, named after it, with a DOM if asked', async () => {
      const upload = file('Shimmed.js', `document.createElement('div');\n${swatch('blue')}`);
      const { page } = administrator;
      await administrator.addScene({ upload });
      await page.getByRole('alert').getByText('dom-shim').waitFor();
      await look(administrator, 'failing');
      assert.match(await administrator.submitScene({ domShim: true }), /Scene saved/);
      await shows(await running(page), BLUE);
    });

    it('takes a zip of a folder, whose files find each other', async () => {
      const folder = {
        'scene.js': Buffer.from(`export { default } from './lib/my swatch.js';`),
        'lib/my swatch.js': Buffer.from(
          `const colour = await (await fetch('data/colour.txt')).text();
          ${swatch('').replace(`''`, 'colour')}`,
        ),
        'data/colour.txt': Buffer.from('lime'),
      };
      await administrator.addScene({ name: 'Café', upload: file('a.zip', zipSync({ folder })) });
      await shows(await running(administrator.page), LIME);
    });

    it('takes an .html file, which runs as a page', async () => {
      await administrator.addScene({ upload: file('Switch.html', SWITCH) });
      await expectSwitch(await running(administrator.page));
      await look(administrator, 'page');
    });

    it('names the cause of a refusal, and keeps what was typed', async () => {
      const typed = { name: 'red swatch', code: swatch('blue') };
      assert.match(await administrator.addScene(typed), /already a scene named “red swatch”/);
      assert.equal(await administrator.page.getByLabel('Code').inputValue(), typed.code);
      await look(administrator, 'refusal');
    });

    it('lets an author place a scene with the block, and see each change', async () => {
      const { page } = author;
      const poster = await author.uploadImage('Poster');
      const canvas = await openBlockEditor(page);
      await canvas.getByRole('textbox', { name: 'Add title' }).fill('A block');
      await page.getByRole('button', { name: /block inserter/i }).click();
      await page.getByRole('searchbox').fill('scene');
      await page.getByRole('option', { name: /Scene$/ }).click();
      await page.getByRole('button', { name: /^(toggle )?block inserter/i }).click();
      await canvas.getByRole('combobox', { name: 'Scene' }).first().waitFor();
      await look(author, 'placeholder');
      await canvas.getByRole('combobox', { name: 'Scene' }).first().selectOption('Switch');
      const preview = canvas.locator('worker-canvas');
      await expectSwitch(preview);
      await openSidebar(page);
      await page.getByRole('combobox', { name: 'Scene' }).selectOption('Red Swatch');
      await shows(preview.and(canvas.locator('[src$="scene.js"]')), RED);

      await page.getByLabel('Props', { exact: true }).fill('{"colour": "blue",}');
      await canvas.getByText('Remove the last comma.').waitFor();
      await look(author, 'mistake');
      const props = { colour: 'blue', text: AWKWARD };
      await page.getByLabel('Props', { exact: true }).fill(JSON.stringify(props));
      await page.getByLabel('Width', { exact: true }).fill('400');
      await page.getByLabel('Height', { exact: true }).fill('200');
      await page.getByLabel('Alternative text').fill(AWKWARD);
      await page.getByLabel('Load lazily').check();
      await page.getByRole('button', { name: 'Choose a poster' }).click();
      await page.getByRole('tab', { name: 'Media Library' }).click();
      await page.getByRole('checkbox', { name: 'Poster' }).click();
      await page.getByRole('button', { name: 'Select', exact: true }).click();
      await shows(preview.and(canvas.locator('[poster]')), BLUE);
      assert.deepEqual(await boxOf(preview), [400, 200]);
      await look(author, 'editor');

      await page.getByRole('button', { name: 'Publish', exact: true }).click();
      const panel = page.locator('.editor-post-publish-panel');
      await panel.getByRole('button', { name: 'Publish', exact: true }).click();
      await visitor.page.goto(
        await panel.getByRole('link', { name: 'View Post' }).getAttribute('href'),
      );
      const element = await running(visitor.page);
      await shows(element, BLUE);
      assert.deepEqual(await propsOf(element), props);
      assert.deepEqual(await boxOf(element), [400, 200]);
      assert.deepEqual(
        await element.evaluate((node) => [node.alt, node.poster, node.loading, node.activeThread]),
        [AWKWARD, poster.source_url, 'lazy', 'worker'],
      );
      await look(visitor, 'block');

      await page.reload();
      await preview.locator('..').locator('..').click({ force: true });
      await openSidebar(page);
      assert.equal(await page.getByLabel('Alternative text').inputValue(), AWKWARD);
    });

    it('lets an author type the shortcode in the classic editor', async () => {
      const { page } = author;
      await page.goto('/wp-admin/post-new.php?classic');
      await page.locator('#title').fill('Classic content');
      await page.frameLocator('#content_ifr').locator('body').click();
      await page.keyboard.type(
        `Before.\n[worker_canvas scene="red-swatch" width="600" height="300" alt="Cats & <dogs>" ` +
          `props='{"size": 2}' data-max-speed="3"]\nBetween.\n[worker_canvas scene="café" height="90"]`,
      );
      await look(author, 'classic-editor');
      await page.getByRole('button', { name: 'Publish', exact: true }).click();
      classicPost = await page.locator('#message a').getAttribute('href');

      await visitor.page.goto(classicPost);
      const element = await running(visitor.page);
      await shows(element, RED);
      await shows(visitor.page.locator('worker-canvas').last(), LIME);
      assert.deepEqual(await propsOf(element), { colour: 'red', size: 2, maxSpeed: '3' });
      assert.equal(await element.getAttribute('alt'), 'Cats & <dogs>');
      await look(visitor, 'classic');
    });

    it('shrinks a scene in proportion on a phone', async () => {
      const { page } = visitor;
      const desktop = page.viewportSize();
      await page.setViewportSize({ width: 360, height: 700 });
      const [width, height] = await boxOf(await running(page));
      assert.ok(width <= 360 && Math.abs(width - 2 * height) <= 1, `${width} × ${height}`);
      await page.setViewportSize(desktop);
    });

    it('loads the library once on a page with scenes, and nothing on any other', async () => {
      const requestsFor = async (url) => {
        await visitor.page.goto(url);
        const names = () => performance.getEntriesByType('resource').map(({ name }) => name);
        return (await visitor.page.evaluate(names)).filter((name) => /worker-canvas\//.test(name));
      };
      assert.deepEqual(await requestsFor(await author.publish('No scene here.')), []);
      await requestsFor(classicPost);
      assert.equal(await visitor.page.locator('script[src*="worker-canvas"]').count(), 1);
    });

    it("runs the manual's example", async () => {
      await administrator.addScene({ name: 'Pulse', code: example('js') });
      await visitor.page.goto(await author.publish(example('text')));
      const element = await running(visitor.page);
      const [width, height] = await boxOf(element);
      await expectColor(element, [width >> 1, height >> 1], '255,99,71');
    });

    describeSettings(people);
    describeUploads(site, people);
    describePastedTags(site, people);

    it('keeps an author out of the Scenes screen', async () => {
      assert.equal((await author.page.goto(SCENES)).status(), 403);
    });

    it('replaces a scene in every post that has it', async () => {
      await administrator.page.goto(SCENES);
      await look(administrator, 'list');
      await administrator.page.getByRole('link', { name: 'Red Swatch' }).click();
      const upload = file('new.js', swatch('blue'));
      assert.match(await administrator.submitScene({ upload }), /Scene saved/);
      await visitor.page.goto(classicPost);
      await shows(await running(visitor.page), BLUE);
    });

    it('deletes nothing when the plugin is deactivated, or even deleted', async () => {
      const { page } = administrator;
      const stored = await site.storedFiles();
      await page.goto('/wp-admin/plugins.php');
      await page.getByRole('link', { name: 'Deactivate Worker Canvas' }).click();
      page.once('dialog', (dialog) => dialog.accept());
      await page.waitForLoadState();
      await page.getByRole('link', { name: 'Delete Worker Canvas' }).click();
      await page.getByText('was successfully deleted').first().waitFor();
      await administrator.installPlugin();
      assert.deepEqual(await site.storedFiles(), stored);
      await visitor.page.goto(classicPost);
      await shows(await running(visitor.page), BLUE);
    });

    it("deletes a scene once that is confirmed, and tells only the post's editors", async () => {
      const { page } = administrator;
      const scripts = async () => (await site.storedFiles()).filter((path) => /\.js$/.test(path));
      const before = await scripts();
      await page.goto(SCENES);
      const link = page.getByRole('row', { name: 'Red Swatch' }).getByText('Delete');
      await link.click();
      assert.deepEqual(await scripts(), before);
      page.once('dialog', (dialog) => dialog.accept());
      await link.click();
      await page.getByText('Scene deleted.').waitFor();
      assert.equal((await scripts()).length, before.length - 2);

      for (const person of [author, visitor]) await person.page.goto(classicPost);
      await author.page.getByText('There is no scene named “red-swatch”').waitFor();
      await look(author, 'missing');
      assert.doesNotMatch(await visitor.page.content(), /red-swatch/);
    });

    it('has made PHP log nothing', async () => assert.deepEqual(await site.pluginErrors(), []));
  });
}
