// Every feature that the page starts, in the order in which they start. A key names the channel.
import type { SceneSource } from '../run-protocol.js';
import emit from './emit/page.js';
import { holdsEntities, tagDefinitions } from './entities/tags.js';
import { needsLoader } from './import-map/needed.js';
import input from './input/page.js';
import messages from './messages/page.js';
import type { Host, PageHalf } from './page-half.js';
import picture from './picture/page.js';
import playback from './playback/page.js';
import props from './props/page.js';
import size from './size/page.js';
import state from './state/page.js';

/** A half with a protocol of its own. */
export type AnyPageFeature = (context: never) => PageHalf | void;

export interface LazyFeature {
  /** The page half, if there is one. A scene half of the same name in `WORKER_FILES` loads with it. */
  load?(): Promise<{ default: AnyPageFeature }>;
  /** Asked at the start and on each update. Without it, the scene's first message loads the feature. */
  when?(host: Host, source: SceneSource): boolean;
  /** Fires `change` when the answer of `when` may differ for a reason that the element cannot see. */
  askAgainOn?: EventTarget;
}

/** These are made before the run starts, so that what they send keeps its order among early calls. */
export const EARLY_FEATURES = { props } satisfies Record<string, AnyPageFeature>;

export const EAGER_FEATURES = {
  size,
  playback,
  state,
  messages,
  emit,
  picture,
  input,
} satisfies Record<string, AnyPageFeature>;

export const LAZY_FEATURES: Record<string, LazyFeature> = {
  throttle: { when: (host) => host.sandbox },
  'dom-shim': { when: (host, source) => host.domShim && !source.isPage },
  'page-scene': {
    load: () => import('./page-scene/page.js'),
    when: (_, source) => !!source.isPage,
  },
  dom: { load: () => import('./dom/page.js') },
  audio: { load: () => import('./audio/page.js') },
  video: { load: () => import('./video/page.js') },
  'import-map': { load: () => import('./import-map/page.js'), when: needsLoader },
  entities: {
    load: () => import('./entities/page.js'),
    when: holdsEntities,
    askAgainOn: tagDefinitions,
  },
  contexts: { load: () => import('./contexts/page.js') },
  gamepads: { load: () => import('./gamepads/page.js') },
  'text-input': { load: () => import('./text-input/page.js') },
};
