import { AudioBuffer } from './worker/buffer.js';
import { AudioContext, BaseAudioContext, OfflineAudioContext } from './worker/context.js';
import { Audio } from './worker/media-element.js';
import {
  AudioScheduledSourceNode,
  NODE_CLASSES,
  ScriptProcessorNode,
} from './worker/node-classes.js';
import { AudioNode } from './worker/node.js';
import { AudioParam } from './worker/param.js';

const CLASSES = {
  ...NODE_CLASSES,
  AudioBuffer,
  AudioContext,
  AudioNode,
  AudioParam,
  AudioScheduledSourceNode,
  BaseAudioContext,
  OfflineAudioContext,
  ScriptProcessorNode,
};

/** Gives the window `Audio` and Web Audio. The page's half loads when they are first used. */
export function addAudio(): void {
  if ('AudioContext' in self) return;
  for (const [value, { prototype }] of Object.entries(CLASSES))
    Object.defineProperty(prototype, Symbol.toStringTag, { value, configurable: true });
  Object.assign(self, CLASSES, { Audio });
}
