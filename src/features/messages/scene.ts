import { packMessage } from '../../connection/transfer.js';
import type { SceneContext, SceneHalf } from '../scene-half.js';
import type { MessagesProtocol } from './protocol.js';

export default function messages(context: SceneContext<MessagesProtocol>): SceneHalf {
  const { channel, scene, turns } = context;

  channel.handle({
    message: (data, ports) =>
      turns.wait(() => scene.dispatchEvent(new MessageEvent('message', { data, ports }))),
  });

  return {
    members: {
      progress: (value) => channel.post('progress', [value]),
      postMessage: (data, transfer) => channel.post('message', ...packMessage(data, transfer)),
    },
  };
}
