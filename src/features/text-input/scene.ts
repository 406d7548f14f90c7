import type { SceneContext, SceneHalf } from '../scene-half.js';
import type { TextInputProtocol } from './protocol.js';

export default function textInput({ channel }: SceneContext<TextInputProtocol>): SceneHalf {
  return { members: { textInput: (on) => channel.post(on ? 'start' : 'stop', []) } };
}
