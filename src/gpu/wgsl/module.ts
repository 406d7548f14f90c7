/*! Reads WGSL with wesl, by the WESL authors, under the MIT license. */
import {
  bindIdents,
  evalConstExpr,
  parseSrcModule,
  refDecl,
  scalarToNumber,
  typeOfDecl,
  visitAst,
  type AbstractElem,
  type DeclIdent,
  type ExpressionElem,
  type HasAttributes,
  type Type,
  type TypeContext,
} from 'wesl/core';

export type NodeOf<Kind extends AbstractElem['kind']> = Extract<AbstractElem, { kind: Kind }>;

/** Parsed WGSL, with each name resolved by the language's rules of scope. */
export class WgslModule {
  readonly #nodes: AbstractElem[] = [];
  readonly #context: TypeContext;

  /** Throws if the parser does not know the syntax. */
  constructor(source: string) {
    const rootAst = parseSrcModule({ modulePath: 'kernel', debugFilePath: 'kernel', src: source });
    const { bindings } = bindIdents({
      rootAst,
      resolver: { resolveModule: () => undefined },
      // The GPU has accepted the code, so an unknown name is a built-in that is newer than the parser.
      accumulateUnbound: true,
    });
    this.#context = { bindings };
    visitAst(rootAst.moduleElem, (node) => this.#nodes.push(node));
    // Nothing gives an override another value, and the parser evaluates only constants.
    for (const override of this.all('override')) Object.assign(override, { kind: 'const' });
  }

  /** Every node of one kind, at any depth. */
  all<Kind extends AbstractElem['kind']>(kind: Kind): NodeOf<Kind>[] {
    return this.#nodes.filter((node): node is NodeOf<Kind> => node.kind === kind);
  }

  /** What a name stands for. Absent for a built-in, and for an expression that is not a name. */
  declarationOf(expression: ExpressionElem): DeclIdent | undefined {
    if (expression.kind === 'ref') return refDecl(expression.ident, this.#context.bindings);
    if (expression.kind === 'type') return refDecl(expression.name, this.#context.bindings);
    return undefined;
  }

  typeOf(declaration: DeclIdent): Type {
    return typeOfDecl(declaration, this.#context);
  }

  /** `NaN` unless the expression is a constant. */
  numberOf(expression: ExpressionElem): number {
    const value = evalConstExpr(expression, this.#context);
    return (value && scalarToNumber(value)) ?? NaN;
  }

  /** The arguments of an attribute, such as the 8 and 8 of `@workgroup_size(8, 8)`. */
  attribute({ attributes = [] }: HasAttributes, name: string): number[] | undefined {
    for (const { attribute } of attributes) {
      if (attribute.kind !== '@attribute' || attribute.name !== name) continue;
      return (attribute.params ?? []).map(({ expression }) => this.numberOf(expression));
    }
    return undefined;
  }
}
