import type { PageContext } from '../page-half.js';
import type { TextInputProtocol } from './protocol.js';
import { TextField } from './text-field.js';

export default function textInput(context: PageContext<TextInputProtocol>): void {
  const { canvas, channel, trust, signal } = context;
  const field = new TextField(canvas, signal);
  channel.handle({ start: () => field.start(trust.mayTakeOver()), stop: () => field.stop() });
}
