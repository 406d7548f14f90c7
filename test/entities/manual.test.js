import { expect } from '@open-wc/testing';
import { sendMouse } from '@web/test-runner-commands';
import { until } from '../support/browser.js';
import { add, CLEAR, mount, picture, sceneUrl } from '../support/scenes.js';

const GOLD = [255, 215, 0, 255];
const manual = await (await fetch('/docs/entities.md')).text();
const [markup, scene, sync] = [...manual.matchAll(/```\w+\n([^]*?)```/g)].map((match) => match[1]);

it('the first example in the manual for entities draws coins, and collects one', async () => {
  const element = add(markup.replace('coins.js', await sceneUrl(scene)));
  await import(await sceneUrl(markup.match(/<script type="module">([^]*)<\/script>/)[1]));
  await element.ready;
  expect((await picture(element)).at(205, 90)).to.eql(GOLD);

  await sendMouse({ type: 'click', position: [205, 90] });
  await until(() => element.children.length === 1);
  await element.step();
  const { at } = await picture(element);
  expect([at(60, 70), at(205, 90)]).to.eql([GOLD, CLEAR]);
});

it('the example of `entitieschange` keeps one mesh for each entity', async () => {
  const element = await mount(
    `export default function (scene) {
      const world = new Set();
      function createMesh({ id }) {
        const mesh = { id, removeFromParent: () => world.delete(mesh) };
        world.add(mesh);
        return mesh;
      }
      const updateMesh = (mesh, { id }) => (mesh.id = id);
      scene.expose({ ids: () => [...world].map(({ id }) => id) });
      ${sync}
    }`,
    { html: '<worker-entity id="a"><worker-entity id="b"></worker-entity></worker-entity>' },
  );
  expect(await element.call('ids')).to.eql(['a', 'b']);

  element.querySelector('#b').remove();
  element.querySelector('#a').id = 'c';
  element.insertAdjacentHTML('beforeend', '<worker-entity id="d"></worker-entity>');
  expect(await element.call('ids')).to.eql(['c', 'd']);
});
