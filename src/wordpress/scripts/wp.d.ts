// The few parts of WordPress's `wp` global that the plugin uses. The packages that hold its own types
// would bring in the whole editor.
declare namespace wp {
  type Component<Props> = (props: Props & { children?: unknown }) => JSX.Element;
  type Field<Value, More = object> = Component<
    More & {
      label: string;
      help?: string;
      onChange(value: Value): void;
      __nextHasNoMarginBottom: true;
    }
  >;

  namespace JSX {
    type Element = object | null;
    interface ElementChildrenAttribute {
      children: unknown;
    }
    interface IntrinsicElements {
      div: object;
      p: object;
    }
  }

  namespace element {
    export import JSX = wp.JSX;
    function createElement(type: unknown, props: object | null, ...children: unknown[]): object;
    function useEffect(effect: () => void | (() => void), dependencies: unknown[]): void;
    function useRef<Value>(initial: null): { current: Value | null };
    function useState<Value>(initial: Value): [Value, (value: Value) => void];
  }

  const i18n: {
    __(text: string, domain: 'worker-canvas'): string;
    sprintf(format: string, ...values: string[]): string;
  };
  const escapeHtml: { escapeEditableHTML(text: string): string };
  const htmlEntities: { decodeEntities(html: string): string };
  const blocks: { registerBlockType(name: string, settings: object): void };
  const serverSideRender: Component<{ block: string; attributes: object; httpMethod: 'POST' }>;

  const blockEditor: {
    useBlockProps(): object;
    InspectorControls: Component<object>;
    MediaUploadCheck: Component<object>;
    MediaUpload: Component<{
      allowedTypes: string[];
      value: number;
      onSelect(media: { id: number }): void;
      render(picker: { open(): void }): JSX.Element;
    }>;
  };

  const components: {
    Button: Component<{ variant: string; isDestructive?: boolean; onClick(): void }>;
    ExternalLink: Component<{ href: string }>;
    Notice: Component<{ status: 'error'; isDismissible: boolean }>;
    PanelBody: Component<{ title: string }>;
    PanelRow: Component<object>;
    Placeholder: Component<{ label: string; instructions: string }>;
    SelectControl: Field<string, { value: string; options: { value: string; label: string }[] }>;
    TextControl: Field<string, { value: string; placeholder?: string }>;
    TextareaControl: Field<string, { value: string; placeholder?: string; rows: number }>;
    ToggleControl: Field<boolean, { checked: boolean }>;
  };
}

/** What `Block::inform_editor()` prints. */
declare const workerCanvasSite: {
  scenes: { value: string; label: string }[];
  libraryUrl: string;
  /** Absent for those who may not add a scene. */
  addUrl: string | null;
};
