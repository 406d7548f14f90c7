import type { SceneContext, SceneHalf } from '../scene-half.js';
import type { SizeProtocol } from './protocol.js';

export default function size({ channel, surface }: SceneContext<SizeProtocol>): SceneHalf {
  channel.handle({ layout: (layout) => surface.setLayout(layout) });
  return { members: { size: surface.size } };
}
