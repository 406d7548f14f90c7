// How many workgroups a run takes when its caller does not say.
import type { Compiled } from './compile.js';
import type { Input } from './inputs.js';
import type { Indexing } from './wgsl/signature.js';

const most = (inputs: Input[], measure: (input: Input) => number): number =>
  Math.max(0, ...inputs.map(measure));

const isIndexed =
  (...ways: Indexing[]) =>
  ({ variable }: Input): boolean =>
    ways.some((way) => variable.indexing.has(way));

/** How many 32-bit numbers an input has. */
const numbers = ({ byteLength }: Input): number => byteLength / 4;

/** How many places an index can pick. In an `array<vec4f>`, a place is four numbers. */
function elements(input: Input): number {
  const { arrays, indexing } = input.variable;
  if (arrays.length === 0 || indexing.has('nested')) return numbers(input);
  return Math.max(
    ...arrays.map(
      ({ count, offset, stride }) => count ?? Math.floor((input.byteLength - offset) / stride),
    ),
  );
}

/** Bytes travel four to a `u32`, and a kernel may give each byte its own invocation. */
function items(input: Input): number {
  const perNumber = input.variable.scalar === 'u32' ? 4 / (input.Type.BYTES_PER_ELEMENT ?? 4) : 1;
  return elements(input) * perNumber;
}

/** Throws if the kernel's code does not show how many. The result may be more than `limit`. */
export function enoughWorkgroups(kernel: Compiled, inputs: Input[], limit: number): number {
  const { name, workgroupSize, idLimit } = kernel;
  const refusal = (why: string): Error =>
    new TypeError(`Kernel "${name}" ${why}. Give \`workgroups\`.`);
  if (!workgroupSize) throw refusal('works in more than one dimension');

  const toCover = (among: Input[], measure = elements): number =>
    Math.ceil(most(among, measure) / workgroupSize);
  const byWorkgroup = (among: Input[]): number =>
    most(among.filter(isIndexed('workgroup')), elements);
  const outputs = inputs.filter(({ variable }) => variable.kind === 'storage' && variable.isUsed);
  const direct = inputs.filter(isIndexed('invocation'));

  // A map: each invocation or workgroup fills one element, and any more would have nothing to do.
  if (outputs.length > 0 && outputs.every(isIndexed('invocation', 'workgroup'))) {
    return Math.max(1, toCover(outputs.filter(isIndexed('invocation'))), byWorkgroup(outputs));
  }

  const computed = inputs
    .filter(isIndexed('computed', 'nested'))
    .filter(({ variable }) => !variable.isAtomic);
  const exact = Math.max(toCover(direct), byWorkgroup(inputs));
  // A computed index can mean anything, so a kernel gets more than it needs while the GPU allows.
  const ifAllowed = (count: number): number => (count <= limit ? count : 0);
  const atLeast = Math.max(1, exact, ifAllowed(toCover(arrayOutputsOrAll(inputs), numbers)));

  // A gather: each invocation works out which element is its own.
  if (outputs.every((output) => computed.includes(output) || direct.includes(output))) {
    return Math.max(atLeast, toCover(outputs));
  }

  // A sum, a histogram or a scatter: what it reads decides, since its outputs may be of any length.
  if (byWorkgroup(outputs) > 0) return exact;
  if (exact > 0) return Math.max(atLeast, ifAllowed(toCover(computed, items)));
  if (computed.length > 0) return Math.max(atLeast, toCover(computed, items));
  if (idLimit === Infinity) throw refusal('has no array that shows how many invocations it needs');
  return Math.max(atLeast, Math.ceil(idLimit / workgroupSize));
}

function arrayOutputsOrAll(inputs: Input[]): Input[] {
  const arrays = inputs.filter(({ variable }) => variable.kind === 'storage' && !variable.isScalar);
  return arrays.length > 0 ? arrays : inputs;
}
