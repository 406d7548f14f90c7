import type { SceneContext, SceneHalf } from '../scene-half.js';
import type { PlaybackProtocol } from './protocol.js';

export default function playback(context: SceneContext<PlaybackProtocol>): SceneHalf {
  const { channel, scene, loop, turns } = context;

  channel.handle({
    set({ playing, paused, maxFps, reducedMotion }) {
      Object.assign(scene, { reducedMotion });
      const hasChanged = loop.play(playing, paused, maxFps);
      if (hasChanged && turns.isSetUp) scene.dispatchEvent(new Event(playing ? 'resume' : 'pause'));
    },
    step: () => turns.take(() => loop.step()),
  });

  for (const type of ['propschange', 'entitieschange'])
    scene.addEventListener(type, loop.invalidate);

  return { members: { onFrame: loop.onFrame, reducedMotion: false } };
}
