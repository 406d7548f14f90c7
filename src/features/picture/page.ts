import type { PageContext } from '../page-half.js';
import type { PictureProtocol } from './protocol.js';

export default function picture({ host, channel }: PageContext<PictureProtocol>): void {
  channel.handle({
    contextLost: () => host.dispatchEvent(new Event('contextlost')),
    contextRestored: () => host.dispatchEvent(new Event('contextrestored')),
  });
}
