// Where WGSL puts values in memory: https://www.w3.org/TR/WGSL/#memory-layouts
import type { StructType, Type } from 'wesl/core';
import type { WgslModule } from './module.js';

interface Layout {
  align: number;
  /** An array whose length its input decides counts as empty. */
  size: number;
}

/** The array that a variable is, or that its struct holds. */
export interface ArrayLayout {
  /** Where the first element is, in bytes. */
  offset: number;
  /** The bytes from one element to the next. */
  stride: number;
  /** Absent when the input decides it. */
  count?: number;
  /** Whether an element has bytes that hold no number, as a `vec3f` does. */
  isPadded: boolean;
}

const roundUp = (bytes: number, align: number): number => Math.ceil(bytes / align) * align;
const strideOf = ({ align, size }: Layout): number => roundUp(size, align);

function layoutOf(type: Type, module: WgslModule): Layout {
  switch (type.kind) {
    case 'vector': {
      const { size } = layoutOf(type.elem, module);
      return { align: size * (type.size === 2 ? 2 : 4), size: size * type.size };
    }
    case 'matrix': {
      const column = layoutOf({ kind: 'vector', size: type.rows, elem: type.elem }, module);
      return { align: column.align, size: type.cols * strideOf(column) };
    }
    case 'array': {
      const element = layoutOf(type.elem, module);
      return { align: element.align, size: (type.count ?? 0) * strideOf(element) };
    }
    case 'struct':
      return structLayout(type, module);
    default: {
      const size = type.kind === 'scalar' && type.scalar === 'f16' ? 2 : 4;
      return { align: size, size };
    }
  }
}

function structLayout(struct: StructType, module: WgslModule): Layout & { offsets: number[] } {
  const offsets: number[] = [];
  let align = 1;
  let end = 0;
  struct.members.forEach(({ type }, index) => {
    const natural = layoutOf(type, module);
    const member = struct.structElem!.members[index]!;
    const [memberAlign = natural.align] = module.attribute(member, 'align') ?? [];
    const [memberSize = natural.size] = module.attribute(member, 'size') ?? [];
    const offset = roundUp(end, memberAlign);
    offsets.push(offset);
    align = Math.max(align, memberAlign);
    end = offset + memberSize;
  });
  return { align, size: roundUp(end, align), offsets };
}

/** The size that a type would have with no padding. */
function packedSize(type: Type, module: WgslModule): number {
  switch (type.kind) {
    case 'matrix':
      return type.cols * type.rows * packedSize(type.elem, module);
    case 'array':
      return (type.count ?? 0) * packedSize(type.elem, module);
    case 'struct':
      return type.members.reduce((sum, member) => sum + packedSize(member.type, module), 0);
    default:
      return layoutOf(type, module).size;
  }
}

/** The arrays that an index can reach without passing through another array. */
export function arraysIn(type: Type, module: WgslModule, offset = 0): ArrayLayout[] {
  if (type.kind === 'struct') {
    const { offsets } = structLayout(type, module);
    return type.members.flatMap((member, at) =>
      arraysIn(member.type, module, offset + offsets[at]!),
    );
  }
  if (type.kind !== 'array') return [];
  const stride = strideOf(layoutOf(type.elem, module));
  return [{ offset, stride, count: type.count, isPadded: stride > packedSize(type.elem, module) }];
}
