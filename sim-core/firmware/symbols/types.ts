import type { DataType, ScalarType } from '../firmware.ts';

/** Deeper than any real declaration, and shallow enough to walk by recursion. */
export const DEEPEST_TYPE = 32;
const LARGEST_TYPE = 0x10000;

/** Undefined for a size that no C type has. */
export function scalarType(encoding: ScalarType['encoding'], size: number): ScalarType | undefined {
  const valid =
    encoding === 'float' ? size === 4 || size === 8 : Number.isInteger(size) && size >= 1 && size <= 8;
  return valid ? { kind: 'scalar', encoding, size } : undefined;
}

export function arrayType(element: DataType | undefined, length: number): DataType | undefined {
  if (!element || !(length >= 1 && length * element.size <= LARGEST_TYPE)) return undefined;
  return { kind: 'array', element, length, size: length * element.size };
}

export type Member = Extract<DataType, { kind: 'struct' }>['members'][number];

/** Leaves out the members that are unknown or lie outside. */
export function structType(members: (Member | undefined)[], size: number): DataType | undefined {
  if (!(size >= 1 && size <= LARGEST_TYPE)) return undefined;
  const fits = (member: Member | undefined): member is Member =>
    member !== undefined &&
    /^([A-Za-z_]\w*)?$/.test(member.name) &&
    member.offset >= 0 &&
    member.offset + member.type.size <= size;
  return { kind: 'struct', members: members.filter(fits), size };
}

/**
 * A bit field, narrowed to the bytes that it touches, so that looking at it or setting it leaves its
 * neighbours alone. `shift` counts from the lowest bit of the `size` bytes at `offset`.
 */
export function bitField(
  { name, offset, type }: Member,
  { size, shift, width }: { size: number; shift: number; width: number },
  byteOrder: 'big' | 'little',
): Member | undefined {
  if (type.kind !== 'scalar' || type.encoding === 'float' || !(width >= 1 && width <= 64)) return undefined;
  const lowest = Math.floor(shift / 8);
  const span = Math.ceil((shift + width) / 8) - lowest;
  const start = offset + (byteOrder === 'big' ? size - lowest - span : lowest);
  return {
    name,
    offset: start,
    type: { ...type, size: span, bits: { shift: shift - 8 * lowest, width, byteOrder } },
  };
}

/**
 * For symbols without types. One or two bytes can only be an integer, of unknown sign. Four may as well
 * be a float, and so get no type.
 */
export function assumedType(size: number): ScalarType | undefined {
  return size === 1 || size === 2
    ? { kind: 'scalar', encoding: 'unsigned', size, assumed: 'type' }
    : undefined;
}
