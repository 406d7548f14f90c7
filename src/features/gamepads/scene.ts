import type { SceneContext } from '../scene-half.js';
import type { GamepadsProtocol, SceneGamepad } from './protocol.js';

export default function gamepads({ channel, scene }: SceneContext<GamepadsProtocol>): void {
  const pads: SceneGamepad[] = [];

  channel.handle({
    update: (latest) =>
      latest.forEach((pad, at) => (pads[at] = Object.assign(pads[at] ?? {}, pad))),
  });

  // Reading it is what starts the page polling, so it is not enumerable like the other members.
  Object.defineProperty(scene, 'gamepads', {
    get() {
      channel.postIfChanged('watch', []);
      return pads;
    },
  });
}
