// What a caller needs to know about WGSL that has already compiled. WebGPU does not tell.
import type { DeclIdent, ExpressionElem, Type } from 'wesl/core';
import { Flow } from './flow.js';
import { arraysIn, type ArrayLayout } from './layout.js';
import { WgslModule, type NodeOf } from './module.js';

export type Scalar = 'f16' | 'f32' | 'i32' | 'u32';

/**
 * One way in which a kernel indexes a variable:
 * - `invocation`: at `global_invocation_id.x`;
 * - `workgroup`: at `workgroup_id.x`;
 * - `computed`: at something that is computed from the invocation's place in the whole run;
 * - `nested`: as `computed`, and then in the same way inside that element;
 * - `other`: at a constant, a loop's counter, or a value from a buffer.
 */
export type Indexing = 'invocation' | 'workgroup' | 'computed' | 'nested' | 'other';

export interface Variable {
  name: string;
  group: number;
  binding: number;
  kind: 'uniform' | 'read-only-storage' | 'storage';
  /** What it is made of, unless that is a struct. */
  scalar?: Scalar;
  /** Whether it is a single number. */
  isScalar: boolean;
  isAtomic: boolean;
  isUsed: boolean;
  arrays: ArrayLayout[];
  indexing: Set<Indexing>;
}

export interface Signature {
  variables: Variable[];
  /** Absent unless the kernel works along one dimension. */
  workgroupSize?: number;
  /** The most that `global_invocation_id.x` is checked against. `Infinity` if an input says. */
  idLimit: number;
}

const ORDERINGS = new Set(['<', '<=', '>', '>=']);

export function readSignature(source: string): Signature {
  const module = new WgslModule(source);
  const variables = new Map<DeclIdent, Variable>();
  for (const node of module.all('gvar')) {
    const kind = kindOf(node);
    if (kind) variables.set(node.name.decl.ident, readVariable(node, kind, module));
  }

  const flow = new Flow(module, new Set(variables.keys()));
  for (const node of module.all('component-expression')) {
    for (const { variable, indices } of flow.accessesOf(node)) {
      variables.get(variable)!.indexing.add(indexingOf(indices, flow));
    }
  }

  const limitsOf = (builtin: string): ExpressionElem[] =>
    module.all('binary-expression').flatMap(({ operator, left, right }) => {
      if (!ORDERINGS.has(operator.value)) return [];
      if (flow.builtinOf(left) === builtin) return [right];
      return flow.builtinOf(right) === builtin ? [left] : [];
    });
  const idLimits = limitsOf('global_invocation_id.x').map((limit) =>
    flow.originsOf(limit).has('input') ? Infinity : module.numberOf(limit) || 0,
  );
  const [width, ...others] = module
    .all('fn')
    .flatMap((fn) => module.attribute(fn, 'workgroup_size') ?? []);
  const isLinear = others.every((n) => n === 1) && limitsOf('global_invocation_id.y').length === 0;
  return {
    variables: [...variables.values()],
    workgroupSize: isLinear && width ? width : undefined,
    idLimit: Math.max(0, ...idLimits),
  };
}

function kindOf({ template = [] }: NodeOf<'gvar'>): Variable['kind'] | undefined {
  const [space, access] = template.map(({ name }) => name);
  if (space === 'uniform') return 'uniform';
  if (space !== 'storage') return undefined;
  return access === 'read_write' ? 'storage' : 'read-only-storage';
}

function readVariable(node: NodeOf<'gvar'>, kind: Variable['kind'], module: WgslModule): Variable {
  const declaration = node.name.decl.ident;
  const type = module.typeOf(declaration);
  return {
    name: declaration.originalName,
    group: module.attribute(node, 'group')?.[0] ?? NaN,
    binding: module.attribute(node, 'binding')?.[0] ?? NaN,
    kind,
    scalar: scalarOf(type),
    isScalar: type.kind === 'scalar' || type.kind === 'atomic',
    isAtomic: holdsAtomic(type),
    isUsed: module.all('ref').some((ref) => module.declarationOf(ref) === declaration),
    arrays: arraysIn(type, module),
    indexing: new Set(),
  };
}

function scalarOf(type: Type): Scalar | undefined {
  if (type.kind === 'scalar') return type.scalar as Scalar;
  return 'elem' in type ? scalarOf(type.elem) : undefined;
}

function holdsAtomic(type: Type): boolean {
  if (type.kind === 'struct') return type.members.some((member) => holdsAtomic(member.type));
  return type.kind === 'atomic' || (type.kind === 'array' && holdsAtomic(type.elem));
}

function indexingOf([first, ...inner]: ExpressionElem[], flow: Flow): Indexing {
  const isComputed = (index: ExpressionElem): boolean => {
    const origins = flow.originsOf(index);
    return origins.has('global_invocation_id') || origins.has('workgroup_id');
  };
  const builtin = flow.builtinOf(first!);
  if (builtin === 'global_invocation_id.x') return 'invocation';
  if (builtin === 'workgroup_id.x') return 'workgroup';
  if (!isComputed(first!)) return 'other';
  return inner.some(isComputed) ? 'nested' : 'computed';
}
