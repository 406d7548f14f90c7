import type { PageContext } from '../page-half.js';
import { emit } from './emit.js';
import { SceneProgressEvent } from './events.js';
import type { MessagesProtocol } from './protocol.js';

/** Fires the scene's events, messages and progress on the element. */
export default function messages({ host, channel }: PageContext<MessagesProtocol>): void {
  channel.handle({
    emit: (type, detail) => emit(host, type, detail),
    message: (data, ports) => host.dispatchEvent(new MessageEvent('message', { data, ports })),
    progress(value) {
      const fraction = Math.min(Math.max(Number(value) || 0, 0), 1);
      host.dispatchEvent(new SceneProgressEvent(fraction));
    },
  });
}
