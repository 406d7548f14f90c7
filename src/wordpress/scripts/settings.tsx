const { InspectorControls, MediaUpload, MediaUploadCheck } = wp.blockEditor;
const { Button, PanelBody, PanelRow, SelectControl, TextControl, TextareaControl, ToggleControl } =
  wp.components;
const { __ } = wp.i18n;

/** As in `block.json`. The editor writes strings, and markup written by hand may not. */
export interface Attributes {
  scene: string;
  width: string | number;
  height: string | number;
  alt: string;
  poster: number;
  loading: string;
  props: string | object;
}

export interface SettingsProps {
  attributes: Attributes;
  setAttributes(changes: Partial<Attributes>): void;
}

/**
 * Binds a field to an attribute. The text is stored as HTML, because WordPress filters an author's
 * attributes as HTML when it saves them, and would take out anything that looks like a tag.
 */
function textOf(
  name: 'width' | 'height' | 'alt' | 'props',
  { attributes, setAttributes }: SettingsProps,
): { value: string; onChange(text: string): void } {
  const stored = attributes[name];
  const html = typeof stored === 'string' ? stored : JSON.stringify(stored);
  return {
    value: wp.htmlEntities.decodeEntities(html),
    onChange: (text) => setAttributes({ [name]: wp.escapeHtml.escapeEditableHTML(text) }),
  };
}

export function ScenePicker({ attributes, setAttributes }: SettingsProps): wp.JSX.Element {
  const options = workerCanvasSite.scenes.map(({ value, label }) => ({
    value,
    label: wp.htmlEntities.decodeEntities(label),
  }));
  if (!options.some(({ value }) => value === attributes.scene)) {
    options.unshift({ value: attributes.scene, label: __('Choose a scene', 'worker-canvas') });
  }
  return (
    <SelectControl
      __nextHasNoMarginBottom
      label={__('Scene', 'worker-canvas')}
      value={attributes.scene}
      options={options}
      onChange={(scene) => setAttributes({ scene })}
    />
  );
}

function PosterPicker({ attributes: { poster }, setAttributes }: SettingsProps): wp.JSX.Element {
  const label = poster
    ? __('Replace poster', 'worker-canvas')
    : __('Choose a poster', 'worker-canvas');
  return (
    <PanelRow>
      <MediaUploadCheck>
        <MediaUpload
          allowedTypes={['image']}
          value={poster}
          onSelect={({ id }) => setAttributes({ poster: id })}
          render={({ open }) => (
            <Button variant="secondary" onClick={open}>
              {label}
            </Button>
          )}
        />
      </MediaUploadCheck>
      {poster > 0 && (
        <Button variant="link" isDestructive onClick={() => setAttributes({ poster: 0 })}>
          {__('Remove poster', 'worker-canvas')}
        </Button>
      )}
    </PanelRow>
  );
}

/** The block's sidebar. */
export function Settings(block: SettingsProps): wp.JSX.Element {
  return (
    <InspectorControls>
      <PanelBody title={__('Scene settings', 'worker-canvas')}>
        <ScenePicker {...block} />
        <TextControl
          __nextHasNoMarginBottom
          label={__('Width', 'worker-canvas')}
          placeholder="100%"
          {...textOf('width', block)}
        />
        <TextControl
          __nextHasNoMarginBottom
          label={__('Height', 'worker-canvas')}
          help={__('Such as 400 or 50vh. With none, the shape is 16:9.', 'worker-canvas')}
          {...textOf('height', block)}
        />
        <TextareaControl
          __nextHasNoMarginBottom
          label={__('Alternative text', 'worker-canvas')}
          help={__('What the scene shows, for those who cannot see it.', 'worker-canvas')}
          rows={2}
          {...textOf('alt', block)}
        />
        <TextareaControl
          __nextHasNoMarginBottom
          label={__('Props', 'worker-canvas')}
          help={__('Values for the scene, as JSON. Its maker knows which.', 'worker-canvas')}
          placeholder='{"speed": 2}'
          rows={3}
          {...textOf('props', block)}
        />
      </PanelBody>
      <PanelBody title={__('Loading', 'worker-canvas')}>
        <ToggleControl
          __nextHasNoMarginBottom
          label={__('Load lazily', 'worker-canvas')}
          help={__('Start when a visitor scrolls near it.', 'worker-canvas')}
          checked={block.attributes.loading === 'lazy'}
          onChange={(isLazy) => block.setAttributes({ loading: isLazy ? 'lazy' : 'eager' })}
        />
        <p>{__('A poster is an image that shows until the scene has drawn.', 'worker-canvas')}</p>
        <PosterPicker {...block} />
      </PanelBody>
    </InspectorControls>
  );
}
