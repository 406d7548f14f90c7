// A scene's contract, as its page sees it.
import type { CallOptions } from '../connection/types.js';
import type { ContractOf, IfTyped, Part, StateOf } from '../shared/contract.js';

/** Any prop may be left to the scene's default, or to a `data-*` attribute. */
export type GivenProps<Scene> = Partial<Part<ContractOf<Scene>, 'props', object>>;

export type ShownState<Scene> = StateOf<ContractOf<Scene>>;

type Methods<Scene> = Part<ContractOf<Scene>, 'methods', unknown>;

export type MethodName<Scene> = keyof Methods<Scene> & string;

/** Any name will do, unless the contract lists the methods. */
export type UntypedMethodName<Scene> = IfTyped<ContractOf<Scene>, 'methods', never, string>;

type Method<Scene, Name> = NonNullable<Methods<Scene>[Name & MethodName<Scene>]>;

/** What follows the name in `call()`. The list may be left out if the method needs no argument. */
export type CallArguments<Scene, Name> =
  Method<Scene, Name> extends (...args: infer Args) => unknown
    ? [] extends Args
      ? [args?: Readonly<Args>, options?: CallOptions]
      : [args: Readonly<Args>, options?: CallOptions]
    : never;

export type CallResult<Scene, Name> =
  Method<Scene, Name> extends (...args: never) => infer Result ? Awaited<Result> : unknown;
