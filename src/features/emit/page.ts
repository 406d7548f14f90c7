import { WorkerCanvasError } from '../../shared/errors.js';
import { fire } from '../../shared/fire.js';
import type { PageContext } from '../page-half.js';
import type { EmitProtocol } from './protocol.js';
import { isReserved } from './reserved.js';

/** Fires a scene's own event. A scene must not be able to pass for the user, or for the browser. */
export function emit(target: Element, type: string, detail: unknown): void {
  if (typeof type !== 'string' || !type || isReserved(type)) {
    throw new WorkerCanvasError(
      'scene-error',
      `A scene may not emit "${type}", which is reserved. Use another name.`,
    );
  }
  fire(target, new CustomEvent(type, { detail, bubbles: true, composed: true }));
}

export default function emitting({ host, channel }: PageContext<EmitProtocol>): void {
  channel.handle({ emit: (type, detail) => emit(host, type, detail) });
}
