// The scene halves that every scene has. A key names the channel. Lazy ones are in `WORKER_FILES`.
import emit from './emit/scene.js';
import fonts from './fonts/scene.js';
import gamepads from './gamepads/scene.js';
import input from './input/scene.js';
import messages from './messages/scene.js';
import methods from './methods/scene.js';
import picture from './picture/scene.js';
import playback from './playback/scene.js';
import props from './props/scene.js';
import type { SceneHalf } from './scene-half.js';
import size from './size/scene.js';
import state from './state/scene.js';
import textInput from './text-input/scene.js';

/** A half with a protocol of its own. */
export type AnySceneFeature = (context: never) => SceneHalf | void;

export const SCENE_FEATURES: Record<string, AnySceneFeature> = {
  props,
  size,
  playback,
  state,
  messages,
  emit,
  methods,
  picture,
  input,
  fonts,
  gamepads,
  'text-input': textInput,
};
