// Template types for React, Vue, Svelte and Solid. A framework that is not installed is passed over, so
// nothing here imports one: each block restates the interfaces that it builds on, and they merge.
/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars, @typescript-eslint/no-namespace */
import type { GivenProps } from './element/contract-types.js';
import type { WorkerCanvasElement, WorkerCanvasEventMap, WorkerEntityElement } from './index.js';

/** What a template may set on `<worker-canvas>`. Servers and React 18 write each value as a string. */
export interface WorkerCanvasAttributes<Scene = unknown> {
  /** The scene module's URL. A change replaces the scene. */
  src?: string;
  /** Values for the scene: any cloneable object, or the JSON of one. */
  props?: GivenProps<Scene> | string;
  /** Makes the scene's worker, in place of `src`. A different function replaces the scene. */
  createWorker?: () => Worker;
  /** `use-credentials` fetches a scene on another origin, and its imports, with cookies. */
  crossorigin?: WorkerCanvasElement['crossOrigin'] | '';
  /** A fixed buffer width, in pixels. */
  width?: Numeric;
  /** A fixed buffer height, in pixels. */
  height?: Numeric;
  /** The most buffer pixels per CSS pixel. */
  'max-pixel-ratio'?: Numeric;
  /** The most frames a second. */
  'max-fps'?: Numeric;
  /** Stops frames. */
  paused?: Flag;
  /** `run` keeps frames going while the element is out of view. */
  offscreen?: WorkerCanvasElement['offscreen'];
  /** Default actions to cancel: any of `wheel touch contextmenu keys`, or `none`. */
  prevent?: string;
  /** `lazy` waits until the element is near the viewport. */
  loading?: WorkerCanvasElement['loading'];
  /** The URL of an image to show until the first frame. */
  poster?: string;
  /** The accessible name. */
  alt?: string;
  /** Elements with the same name share one worker. */
  'worker-group'?: string;
  /** Gives the scene an opaque origin, and no input from outside the element. */
  sandbox?: Flag;
  /** Installs a `window` and a `document` in the worker, for libraries that expect a page. */
  'dom-shim'?: Flag;
  /** The contexts that the scene needs, such as `webgl2`. */
  requires?: string;
  /** Where the scene runs. `auto` is a worker, unless none can serve. */
  thread?: WorkerCanvasElement['thread'];
}

type Numeric = number | `${number}`;
type Flag = boolean | '' | 'true' | 'false';

/** Every other attribute of an entity is a prop. */
type EntityAttributes = { type?: string; [prop: string]: unknown };

type OwnEvent =
  'load' | 'progress' | 'error' | 'statechange' | 'message' | `context${'lost' | 'restored'}`;

type Handler<Type extends OwnEvent> = (event: WorkerCanvasEventMap[Type]) => unknown;

/** Any other name is one of the scene's events. The union lets the known names keep their own types. */
type SceneHandler = ((event: CustomEvent) => unknown) | CallableFunction | null | undefined;

/** `onstatechange`, as React 19 and Svelte spell a listener on a custom element. */
type Handlers = { [Type in OwnEvent as `on${Type}`]?: Handler<Type> } & {
  [name: `on${Lowercase<string>}`]: SceneHandler;
};

/** `onStatechange`, as Vue checks `@statechange`. */
type VueHandlers = { [Type in OwnEvent as `on${Capitalize<Type>}`]?: Handler<Type> } & {
  [name: `on${Capitalize<string>}`]: SceneHandler;
};

/** `on:statechange`, which Solid needs for any event that it does not delegate. */
type SolidHandlers = { [Type in OwnEvent as `on:${Type}`]?: Handler<Type> } & {
  [name: `on:${string}`]: SceneHandler;
  [name: `${'attr' | 'prop' | 'bool'}:${string}`]: unknown;
};

type CamelCase<Name> = Name extends `${infer Head}-${infer Rest}`
  ? `${Head}${Capitalize<CamelCase<Rest>>}`
  : Name;

type VueProps = {
  [Name in keyof WorkerCanvasAttributes as CamelCase<Name>]: WorkerCanvasAttributes[Name];
};

// @ts-expect-error This project does not install React.
declare module 'react' {
  interface HTMLAttributes<T> {}
  interface RefAttributes<T> {}

  namespace JSX {
    interface IntrinsicElements {
      // React never calls onLoad, onError or onProgress on a custom element. React 18 needs `class`.
      'worker-canvas': Omit<
        HTMLAttributes<WorkerCanvasElement>,
        'onLoad' | 'onError' | 'onProgress'
      > &
        RefAttributes<WorkerCanvasElement> &
        WorkerCanvasAttributes &
        Handlers & { class?: string };
      'worker-entity': HTMLAttributes<WorkerEntityElement> &
        RefAttributes<WorkerEntityElement> &
        EntityAttributes;
    }
  }
}

// @ts-expect-error This project does not install Vue.
declare module 'vue' {
  interface HTMLAttributes {}
  interface ReservedProps {}

  interface GlobalComponents {
    'worker-canvas': new () => WorkerCanvasElement & {
      $props: Omit<HTMLAttributes, `on${Capitalize<OwnEvent>}`> &
        ReservedProps &
        VueProps &
        VueHandlers;
    };
    'worker-entity': new () => WorkerEntityElement & { $props: EntityAttributes };
  }
}

// @ts-expect-error This project does not install Svelte.
declare module 'svelte/elements' {
  interface HTMLAttributes<T extends EventTarget> {}

  interface SvelteHTMLElements {
    'worker-canvas': Omit<HTMLAttributes<WorkerCanvasElement>, `on${OwnEvent}`> &
      WorkerCanvasAttributes &
      Handlers;
    'worker-entity': HTMLAttributes<WorkerEntityElement> & EntityAttributes;
  }
}

// @ts-expect-error This project does not install Solid.
declare module 'solid-js' {
  namespace JSX {
    interface HTMLAttributes<T> {}

    interface IntrinsicElements {
      'worker-canvas': Omit<HTMLAttributes<WorkerCanvasElement>, `on:${OwnEvent}`> &
        WorkerCanvasAttributes &
        SolidHandlers;
      'worker-entity': HTMLAttributes<WorkerEntityElement> & EntityAttributes;
    }
  }
}
