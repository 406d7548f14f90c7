import { fire } from '../../shared/fire.js';
import type { PageContext } from '../page-half.js';
import { SceneProgressEvent } from './events.js';
import type { MessagesProtocol } from './protocol.js';

/** Fires the scene's messages and progress on the element. */
export default function messages({ host, channel }: PageContext<MessagesProtocol>): void {
  channel.handle({
    message: (data, ports) => fire(host, new MessageEvent('message', { data, ports })),
    progress(value) {
      const fraction = Math.min(Math.max(Number(value) || 0, 0), 1);
      fire(host, new SceneProgressEvent(fraction));
    },
  });
}
