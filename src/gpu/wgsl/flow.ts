import { childElems, type DeclIdent, type ExpressionElem, type HasAttributes } from 'wesl/core';
import type { NodeOf, WgslModule } from './module.js';

/** An expression such as `particles[i].position[axis]`, taken apart. */
export interface Access {
  variable: DeclIdent;
  indices: ExpressionElem[];
}

const AXES = new Map(Object.entries({ x: 'x', r: 'x', 0: 'x', y: 'y', g: 'y', 1: 'y' }));
const LEADING_SWIZZLES = new Set(['xy', 'xyz']);
const INTEGER_CASTS = new Set(['i32', 'u32', 'vec2i', 'vec2u', 'vec3i', 'vec3u']);

const builtinOn = ({ attributes = [] }: HasAttributes): string | undefined =>
  attributes.map(({ attribute }) => attribute).find((each) => each.kind === '@builtin')?.param.name;

/** Follows values through a kernel's names and calls, to tell where an expression comes from. */
export class Flow {
  readonly #module: WgslModule;
  readonly #bound: ReadonlySet<DeclIdent>;
  /** All that is ever given to a name. For a function, all that it returns. */
  readonly #values = new Map<DeclIdent, ExpressionElem[]>();

  /** `bound` holds the variables whose values come from the caller. */
  constructor(module: WgslModule, bound: ReadonlySet<DeclIdent>) {
    this.#module = module;
    this.#bound = bound;
    for (const { name, init } of [...module.all('let'), ...module.all('var')]) {
      this.#give(name.decl.ident, init);
    }
    for (const { lhs, rhs } of module.all('assign')) {
      if (lhs.kind !== 'phony') this.#give(module.declarationOf(lhs), rhs);
    }
    for (const call of module.all('call-expression')) {
      const callee = module.declarationOf(call.function)?.declElem;
      if (callee?.kind !== 'fn') continue;
      callee.params.forEach(({ name }, at) => this.#give(name.decl.ident, call.arguments[at]));
    }
    const functions = module.all('fn');
    for (const { start, value } of module.all('return')) {
      this.#give(functions.findLast((fn) => fn.start < start)?.name.ident, value);
    }
  }

  /** The built-in that an expression is, unchanged, such as `global_invocation_id.x`. */
  builtinOf(expression: ExpressionElem, visiting: readonly DeclIdent[] = []): string | undefined {
    const part = (base: ExpressionElem, name: string): string | undefined => {
      const whole = this.builtinOf(base, visiting);
      if (whole && LEADING_SWIZZLES.has(name)) return whole;
      return whole && AXES.has(name) ? `${whole}.${AXES.get(name)}` : undefined;
    };
    switch (expression.kind) {
      case 'parenthesized-expression':
        return this.builtinOf(expression.expression, visiting);
      case 'component-expression':
        return part(expression.base, String(this.#module.numberOf(expression.access)));
      case 'component-member-expression':
        return this.#builtinMember(expression) ?? part(expression.base, expression.access.name);
      case 'call-expression':
        return this.builtinOf(castValueOf(expression) ?? expression.function, visiting);
      default:
        return this.#builtinOfName(this.#module.declarationOf(expression), visiting);
    }
  }

  /**
   * The built-ins that an expression is computed from, and `input` if it reads a bound variable.
   * What a buffer holds is data, whichever index it was read at.
   */
  originsOf(expression: ExpressionElem): Set<string> {
    const origins = new Set<string>();
    const reached = new Set([expression]);
    for (const node of reached) {
      if (calleeOf(node) === 'arrayLength') continue;
      const builtin = this.builtinOf(node);
      if (builtin) origins.add(builtin.split('.')[0]!);
      else if (this.accessesOf(node).length > 0) origins.add('input');
      else for (const source of this.#sourcesOf(node)) reached.add(source);
    }
    return origins;
  }

  /** The parts of bound variables that an expression names. A pointer may lead to several. */
  accessesOf(expression: ExpressionElem): Access[] {
    switch (expression.kind) {
      case 'parenthesized-expression':
      case 'unary-expression':
        return this.accessesOf(expression.expression);
      case 'component-member-expression':
        return this.accessesOf(expression.base);
      case 'component-expression':
        return this.accessesOf(expression.base).map(({ variable, indices }) => ({
          variable,
          indices: [...indices, expression.access],
        }));
    }
    const variable = this.#module.declarationOf(expression);
    if (!variable) return [];
    if (this.#bound.has(variable)) return [{ variable, indices: [] }];
    if (this.#module.typeOf(variable).kind !== 'ptr') return [];
    return this.#valuesOf(variable).flatMap((target) => this.accessesOf(target));
  }

  #give(name: DeclIdent | undefined, value: ExpressionElem | undefined): void {
    if (name && value) this.#values.set(name, [...this.#valuesOf(name), value]);
  }

  #valuesOf(name: DeclIdent): ExpressionElem[] {
    return this.#values.get(name) ?? [];
  }

  #sourcesOf(expression: ExpressionElem): ExpressionElem[] {
    const name = this.#module.declarationOf(expression);
    if (!name) return childElems(expression) as ExpressionElem[];
    return this.#isStriding(name) ? [] : this.#valuesOf(name);
  }

  /** A variable that starts at the invocation's id and moves on covers many elements by itself. */
  #isStriding(name: DeclIdent): boolean {
    const [first, ...later] = this.#valuesOf(name);
    const isVariable = name.declElem?.kind === 'var';
    return isVariable && later.length > 0 && this.builtinOf(first!) === 'global_invocation_id.x';
  }

  #builtinOfName(name: DeclIdent | undefined, visiting: readonly DeclIdent[]): string | undefined {
    if (!name || visiting.includes(name)) return undefined;
    const declared = name.declElem?.kind === 'param' && builtinOn(name.declElem);
    if (declared) return declared;
    const [only, ...others] = this.#valuesOf(name);
    return only && others.length === 0 ? this.builtinOf(only, [...visiting, name]) : undefined;
  }

  /** An entry function may take its built-ins in a struct. */
  #builtinMember({ base, access }: NodeOf<'component-member-expression'>): string | undefined {
    const name = this.#module.declarationOf(base);
    const type = name && this.#module.typeOf(name);
    const members = type?.kind === 'struct' ? type.structElem?.members : undefined;
    return builtinOn(members?.find((member) => member.name.name === access.name) ?? {});
  }
}

function calleeOf(expression: ExpressionElem): string | undefined {
  if (expression.kind !== 'call-expression') return undefined;
  const callee = expression.function;
  return (callee.kind === 'ref' ? callee.ident : callee.name).originalName;
}

/** The `id.x` of `i32(id.x)`. */
function castValueOf(call: NodeOf<'call-expression'>): ExpressionElem | undefined {
  return INTEGER_CASTS.has(calleeOf(call)!) && call.arguments.length === 1
    ? call.arguments[0]
    : undefined;
}
