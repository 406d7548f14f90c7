import type { SceneCanvas, SceneMembers } from '../../runtime/scene-types.js';
import type { SceneContext, SceneHalf } from '../scene-half.js';
import { addElementFace } from './element-face.js';
import type { InputProtocol } from './protocol.js';

export default function input(context: SceneContext<InputProtocol>): SceneHalf {
  const { events } = context;
  addElementFace(context);
  return {
    members: {
      canvas: events.target('canvas') as SceneCanvas,
      target: ((name: string) => events.target(name)) as SceneMembers['target'],
      prevent: (rule) => events.prevent(rule),
    },
  };
}
