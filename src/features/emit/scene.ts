import type { SceneContext, SceneHalf } from '../scene-half.js';
import type { EmitProtocol } from './protocol.js';

export default function emit({ channel }: SceneContext<EmitProtocol>): SceneHalf {
  return { members: { emit: (type, detail) => channel.post('emit', [type, detail]) } };
}
