// The tag itself in a post, as in a CMS that has no plugin. WordPress does the damage.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { running } from '../support/visit.js';
import { example, swatch } from './person.js';

const inline = (code) => `<script type="worker-canvas">${code}</script>`;
const customHtml = (html) => `<!-- wp:html -->\n${html}\n<!-- /wp:html -->`;

export function describePastedTags(site, people) {
  async function open(content) {
    const { page } = people.visitor;
    await page.goto(await people.administrator.publish(content));
    return page;
  }

  describe('a tag that is pasted', () => {
    for (const [title, content, mark] of [
      [
        '&& in Custom HTML',
        customHtml(`<worker-canvas>${inline(swatch('red'))}</worker-canvas>`),
        '&#038;',
      ],
      [
        'a blank line in classic content',
        `<worker-canvas>${inline('let a;\n\nlet b;')}</worker-canvas>`,
        '<p>',
      ],
    ]) {
      it(`names the editor, after ${title}`, async () => {
        await assert.rejects(running(await open(content)), ({ message }) =>
          [mark, 'an editor has changed it'].every((words) => message.includes(words)),
        );
      });
    }

    it('warns of the entities that a <p> child has left outside', async () => {
      const warned = people.visitor.page.waitForEvent('console', (message) =>
        message.text().includes('<worker-entity> just outside'),
      );
      await open(
        `<worker-canvas>${inline('export default () => {};')}\n<p>Score</p>\n<worker-entity></worker-entity>\n</worker-canvas>`,
      );
      await warned;
    });

    it('stays whole when it is written as the manual says', async () => {
      const folder = await site.serveAssets({
        'level.js':
          'export default ({ entities, setState }) => setState({ count: entities.length });',
      });
      const page = await open(example('html').replaceAll('/assets/', folder));
      await running(page);
      await page.getByText('Coins: 2').waitFor();
    });
  });
}
