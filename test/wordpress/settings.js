// What an author types, after WordPress has filtered it on the way in and on the way out.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

const shortcode = (settings) => `[worker_canvas scene="red-swatch" ${settings}]`;
const block = (settings) =>
  `<!-- wp:worker-canvas/scene ${JSON.stringify({ scene: 'red-swatch', ...settings })} /-->`;

const WIDE = 'display:block;width:100%;aspect-ratio:16/9';
const SIZED = 'display:block;width:min(100%,400px);margin-inline:auto;aspect-ratio:400/200';

/** Each row has what is typed, and the attributes that the tag then has beside `src`. */
const UNDERSTOOD = [
  ['[worker_canvas\u00a0scene="red-swatch"\u00a0alt="a"]', { alt: 'a' }],
  [shortcode(`props='{\n\n  "a": 1,\n  "b": 2\n}\n\n'`), { props: '{"a":1,"b":2}' }],
  [shortcode('width=400 height=200'), { style: SIZED }],
  [shortcode('WIDTH = " 400 PX " Height=\'200px\' /'), { style: SIZED }],
  [shortcode('\nwidth="400"\r\nheight="200"\n'), { style: SIZED }],
  [shortcode('width="400"&nbsp;height="200"\u00a0alt="a"'), { style: SIZED, alt: 'a' }],
  [
    shortcode('width="80%" height="50vh"'),
    { style: 'display:block;width:min(100%,80%);margin-inline:auto;height:50vh' },
  ],
  [
    '[worker_canvas scene=“Red Swatch” alt=“It’s red” loading=”LAZY”]',
    { alt: 'It’s red', loading: 'lazy' },
  ],
  [shortcode(`alt='" onclick="a() &lt;b&gt; &amp;lt;'`), { alt: '" onclick="a() <b> &lt;' }],
  [shortcode('alt="[gallery] -- ..."'), { alt: '[gallery] -- ...' }],
  [
    shortcode(`props='{"a": [1, [2]], "b": "\\"\\\\\\u00e9", "c": {}}'`),
    { props: '{"a":[1,[2]],"b":"\\"\\\\é","c":{}}' },
  ],
  [
    shortcode(`props='{"a": 1}' data-a="2" data-max-speed=3 data-minSpeed="0"`),
    { props: '{"a":"2","maxSpeed":"3","minSpeed":"0"}' },
  ],
  [shortcode('data-wp-bind--src="context.url"'), { props: '{"wpBind-Src":"context.url"}' }],
  [
    `<!-- wp:shortcode -->\n${shortcode(`props='{"a": [1]}'`)}\n<!-- /wp:shortcode -->`,
    { props: '{"a":[1]}' },
  ],
  [block({ width: 400, height: '200', props: { a: [1] } }), { style: SIZED, props: '{"a":[1]}' }],
  [block({ alt: '[gallery] "a" $1', src: '/other.js' }), { alt: '[gallery] "a" $1' }],
];

/** The scene is shown without the setting, and the author is told why. */
const MISTAKEN = [
  [shortcode('src="/other.js"'), /no setting “src”/],
  [shortcode('style="position:fixed" onload="a()"'), /no setting “style, onload”/],
  [shortcode('poster="/other.png"'), /not the ID of an image/],
  [shortcode('poster="1"'), /not the ID of an image/],
  [shortcode('width="1px;position:fixed"'), /width, “1px;position:fixed”, is not understood/],
  [shortcode('width="1,024"'), /width, “1,024”/],
  [shortcode('width="1.024"'), /width, “1\.024”/],
  [shortcode('height="50%"'), /height, “50%”/],
  [shortcode('loading="later"'), /lazy or eager/],
  [shortcode('props="{"a": 1}"'), /props in single quotes/],
  [shortcode(`props='{“a”: 1}'`), /curly quotes/],
  [block({ props: '{\n  "a": NaN\n}' }), /props, \{ "a": NaN \}, .* no comments, NaN/],
  [shortcode(`props='[1]'`), /not a JSON object/],
  [shortcode(`props='&lt;b&gt;'`), /props, <b>, are not/],
  [block({ props: `{"a": "${'a'.repeat(70_000)}"}` }), /larger than 64 KB/],
  [block({ props: `${'{"a":'.repeat(70)}1${'}'.repeat(70)}` }), /fewer than 64 levels/],
  [block({ height: 'url(/other.png)' }), /is not understood/],
];

export function describeSettings(people) {
  const titleOf = (content) => JSON.stringify(content).slice(0, 110);
  async function render(content) {
    const { element, ...rest } = await people.author.render(content);
    const { src, ...attributes } = element;
    assert.match(src, /\/uploads\/worker-canvas\/\w+\/scene\.js$/);
    return { attributes, ...rest };
  }

  describe("an author's settings", () => {
    for (const [content, expected] of UNDERSTOOD) {
      it(`reads ${titleOf(content)}`, async () => {
        const { attributes, notices } = await render(content);
        assert.equal(notices, '');
        assert.deepEqual(attributes, { style: WIDE, ...expected });
      });
    }

    for (const [content, cause] of MISTAKEN) {
      it(`explains ${titleOf(content)}`, async () => {
        const { attributes, notices } = await render(content);
        assert.match(notices, cause);
        assert.deepEqual(attributes, { style: WIDE });
      });
    }

    it('never takes a URL or a path for a scene', async () => {
      for (const scene of ['/wp-includes/js/wp-util.js', '../../a.js', 'data:text/javascript,']) {
        const { element, notices } = await people.author.render(block({ scene }));
        assert.equal(element, undefined);
        assert.match(notices, /There is no scene named .* This site has: .*red-swatch/);
      }
    });

    it('never publishes a tag that an author has written', async () => {
      const { element } = await people.author.render('<worker-canvas src="a">A</worker-canvas>');
      assert.equal(element, undefined);
    });

    it('gives a feed the words in place of the tag', async () => {
      await people.author.publish(`See: ${shortcode('alt="A red box"')}`);
      const feed = await (await people.visitor.request.get('/?feed=rss2')).text();
      assert.match(feed, /See: A red box/);
      assert.doesNotMatch(feed, /<worker-canvas/);
    });

    it('leaves nothing of a shortcode in the excerpt', async () => {
      const { excerpt } = await render(`Before ${shortcode(`props='{"a": [1]}'`)} after`);
      assert.equal(excerpt.trim(), '<p>Before after</p>');
    });
  });
}
