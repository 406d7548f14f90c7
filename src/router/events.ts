/** A user came or went. */
export class UserEvent extends Event {
  /** The user's id. */
  readonly user: string;

  constructor(type: 'join' | 'leave', user: string) {
    super(type);
    this.user = user;
  }
}

/** A room has opened on a server, or a server has seated this router in one. */
export class RoomEvent<Room> extends Event {
  readonly room: Room;

  constructor(room: Room) {
    super('room');
    this.room = room;
  }
}

/** Something failed with no caller to tell. It is logged unless the event is cancelled. */
export class FailureEvent extends Event {
  readonly error: unknown;

  constructor(error: unknown) {
    super('error', { cancelable: true });
    this.error = error;
  }
}

export function reportTo(target: EventTarget, error: unknown): void {
  if (target.dispatchEvent(new FailureEvent(error))) console.error(error);
}

export interface UserEvents {
  join: UserEvent;
  leave: UserEvent;
}

type AddArguments = Parameters<EventTarget['addEventListener']>;
type RemoveArguments = Parameters<EventTarget['removeEventListener']>;

export interface TypedEventTarget<Events> extends EventTarget {
  addEventListener<Type extends keyof Events>(
    type: Type,
    listener: (event: Events[Type]) => void,
    options?: AddArguments[2],
  ): void;
  addEventListener(...args: AddArguments): void;
  removeEventListener<Type extends keyof Events>(
    type: Type,
    listener: (event: Events[Type]) => void,
    options?: RemoveArguments[2],
  ): void;
  removeEventListener(...args: RemoveArguments): void;
}

/** `EventTarget` itself, with its events typed. */
export const Emitter = EventTarget as new <Events>() => TypedEventTarget<Events>;
