// The block's half in the editor. `block.json` declares it, and `class-block.php` renders it.
import { Preview } from './preview.js';
import { ScenePicker, Settings, type SettingsProps } from './settings.js';

const { ExternalLink, Placeholder } = wp.components;
const { __ } = wp.i18n;

function Unchosen(block: SettingsProps): wp.JSX.Element {
  const { scenes, addUrl } = workerCanvasSite;
  const instructions =
    scenes.length > 0
      ? __('Show one of this site’s scenes.', 'worker-canvas')
      : __('This site has no scenes. An administrator can add one under Scenes.', 'worker-canvas');
  return (
    <Placeholder label={__('Scene', 'worker-canvas')} instructions={instructions}>
      <div style={{ display: 'grid', gap: 12 }}>
        {scenes.length > 0 && <ScenePicker {...block} />}
        {addUrl && <ExternalLink href={addUrl}>{__('Add a scene', 'worker-canvas')}</ExternalLink>}
      </div>
    </Placeholder>
  );
}

function Edit(block: SettingsProps & { isSelected: boolean }): wp.JSX.Element {
  return (
    <div {...wp.blockEditor.useBlockProps()}>
      <Settings {...block} />
      {block.attributes.scene ? <Preview {...block} /> : <Unchosen {...block} />}
    </div>
  );
}

wp.blocks.registerBlockType('worker-canvas/scene', { edit: Edit, save: () => null });
