// A scene's contract, as the scene sees it.
import type { CallContext, Methods } from '../connection/types.js';
import type { IfTyped, Part } from '../shared/contract.js';

type Props<Contract> = Part<Contract, 'props', Record<string, unknown>>;

export type LiveProps<Contract> = Readonly<Props<Contract>>;

type Strangers<Given, Known> = Record<Exclude<keyof Given, keyof Known>, never>;

export type Defaults<Contract, Given> = IfTyped<
  Contract,
  'props',
  Given & Partial<Props<Contract>> & Strangers<Given, Props<Contract>>,
  Given
>;

/** A prop with a default is no longer optional. */
export type DeclaredProps<Contract, Given> = IfTyped<
  Contract,
  'props',
  Readonly<Props<Contract> & Required<Pick<Props<Contract>, keyof Given & keyof Props<Contract>>>>,
  Readonly<Given>
>;

export type StatePatch<Contract> = Partial<Part<Contract, 'state', object>>;

type Details<Contract> = Part<Contract, 'events', Record<string, unknown>>;

export type EventName<Contract> = keyof Details<Contract> & string;

export type EmitArguments<
  Contract,
  Type extends EventName<Contract>,
> = undefined extends Details<Contract>[Type]
  ? [detail?: Details<Contract>[Type]]
  : [detail: Details<Contract>[Type]];

/** The page always gets a promise, so a method may be async whatever the contract says. */
type Implementation<Method> = Method extends (...args: infer Args) => infer Result
  ? (
      this: CallContext,
      ...args: Args
    ) => [Awaited<Result>] extends [void] ? unknown : Awaited<Result> | PromiseLike<Awaited<Result>>
  : never;

type Implementations<Listed> = { [Name in keyof Listed]?: Implementation<Listed[Name]> };

export type ExposedMethods<Contract> = IfTyped<
  Contract,
  'methods',
  Implementations<Part<Contract, 'methods', unknown>>,
  Methods
>;
