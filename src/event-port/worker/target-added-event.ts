import type { RemoteTarget } from './event-types.js';

/** The page has offered a target. */
export class TargetAddedEvent extends Event {
  readonly name: string;
  readonly eventTarget: RemoteTarget;

  constructor(name: string, eventTarget: RemoteTarget) {
    super('eventtargetadded');
    this.name = name;
    this.eventTarget = eventTarget;
  }
}
