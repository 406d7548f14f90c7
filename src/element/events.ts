import type { SceneProgressEvent } from '../features/messages/events.js';
import type { StateChangeEvent } from '../features/state/events.js';
import type { KebabCase } from '../shared/case.js';
import type { ContractOf, IfTyped, Part, StateOf } from '../shared/contract.js';
import type { WorkerCanvasError } from '../shared/errors.js';

export interface SceneErrorEvent extends ErrorEvent {
  readonly error: WorkerCanvasError;
}

interface ElementEventMap extends Omit<HTMLElementEventMap, 'error' | 'progress'> {
  error: SceneErrorEvent;
  progress: SceneProgressEvent;
  message: MessageEvent;
}

export interface WorkerCanvasEventMap extends ElementEventMap {
  statechange: StateChangeEvent;
  [key: `${string}-change`]: CustomEvent;
}

type StateEvents<State> = {
  statechange: Omit<StateChangeEvent, 'state' | 'changed'> & {
    readonly state: State;
    readonly changed: readonly (keyof State & string)[];
  };
} & {
  [Key in keyof State & string as `${KebabCase<Key>}-change`]: CustomEvent<State[Key]>;
};

type OwnEvents<Details> = { [Type in keyof Details]-?: CustomEvent<Details[Type]> };

type EventMap<Contract> = IfTyped<
  Contract,
  'state',
  ElementEventMap & StateEvents<StateOf<Contract>>,
  WorkerCanvasEventMap
> &
  OwnEvents<Part<Contract, 'events', unknown>>;

/** `Type`, unless the contract has a part that would list it. A name that is computed always passes. */
type Unlisted<Type, Contract> = string extends Type
  ? Type
  : IfTyped<Contract, Type extends `${string}-change` ? 'state' : 'events', never, Type>;

type Allowed<Type, Contract> = Type extends keyof EventMap<Contract>
  ? Type
  : Unlisted<Type, Contract>;

/** `addEventListener` or `removeEventListener`. An event that is not in the map is the scene's own. */
export type Listen<Options, Scene> = {
  <Type extends keyof EventMap<ContractOf<Scene>>>(
    type: Type,
    listener: (event: EventMap<ContractOf<Scene>>[Type]) => unknown,
    options?: boolean | Options,
  ): void;
  <Type extends string>(
    type: Unlisted<Type, ContractOf<Scene>>,
    listener: (event: CustomEvent) => unknown,
    options?: boolean | Options,
  ): void;
  <Type extends string>(
    type: Allowed<Type, ContractOf<Scene>>,
    listener: EventListenerOrEventListenerObject | null,
    options?: boolean | Options,
  ): void;
};
