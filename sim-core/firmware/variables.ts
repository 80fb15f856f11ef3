import { InputError } from '../base/input-error.ts';
import { AVR_DATA, isForeign } from './elf/elf-file.ts';
import type { Firmware, Scalar, ScalarType, Variable } from './firmware.ts';
import { hex } from './hex-record.ts';
import { DEEPEST_TYPE } from './symbols/types.ts';
import { locate, membersOf, namedVariables, type Part, partOf } from './variable-names.ts';

export { parseScalarValue, readScalar, scalarRange, scalarWrite } from './scalar-value.ts';

/** Longer arrays are tables and buffers. Their other elements are not listed, but can be named. */
const LISTED_ELEMENTS = 32;
const MOST_LISTED_PARTS = 20_000;

function toScalar(
  firmware: Firmware,
  { name, address, scale = 1, unit = '' }: Part,
  type: ScalarType,
): Scalar {
  return { name, address, type, byteOrder: type.bits?.byteOrder ?? firmware.byteOrder, scale, unit };
}

/** `name` is what follows `fw.`. */
export function findScalar(firmware: Firmware, name: string): Scalar {
  const part = locate(firmware, name);
  const { type } = part;
  if (!type) {
    throw new InputError(
      `"${name}" is at $${hex(part.address, 4)}, but the symbols do not give its type. ` +
        `Declare it under firmware, with its type in place of uint8: variables: { ${name}: { type: uint8 } }.`,
    );
  }
  if (type.kind === 'array')
    throw new InputError(`"${name}" is an array. Name one element, such as ${name}[0].`);
  if (type.kind === 'scalar') return toScalar(firmware, part, type);
  const members = membersOf(type)
    .slice(0, 8)
    .map((member) => member.name);
  throw new InputError(`"${name}" is a struct or union. Name one of its members: ${members.join(', ')}.`);
}

/** The variable that holds this byte. One without a type is known to hold only its first. */
export const variableAt = ({ variables }: Firmware, byte: number): Variable | undefined =>
  variables.find(({ address, type }) => byte >= address && byte < address + (type?.size ?? 1));

/** Device headers declare registers as variables: below RAM, and above an HC08's FLASH or an AVR's RAM. */
export function isRegister({ byteOrder, processor }: Firmware, address: number): boolean {
  if (isForeign(processor)) return false;
  if (byteOrder === 'big') return address < 0x60 || address >= 0xfe00;
  return address >= AVR_DATA && (address < AVR_DATA + 0x100 || address > AVR_DATA + 0xffff);
}

/** The numbers that a picker offers, each under a name that `findScalar` takes. */
export function listScalars(firmware: Firmware): Scalar[] {
  const scalars = new Map<string, Scalar>();
  let budget = MOST_LISTED_PARTS;
  function add(part: Part, depth: number): void {
    const { name, type } = part;
    if (!type || budget-- <= 0 || depth > DEEPEST_TYPE) return;
    if (type.kind === 'scalar') {
      // Declared variables come first, and hide the member that they describe.
      if (!scalars.has(name)) scalars.set(name, toScalar(firmware, part, type));
    } else if (type.kind === 'array') {
      const { element } = type;
      for (let index = 0; index < Math.min(type.length, LISTED_ELEMENTS); index++)
        add(partOf(part, `[${index}]`, { offset: index * element.size, type: element }), depth + 1);
    } else for (const member of membersOf(type)) add(partOf(part, `.${member.name}`, member), depth + 1);
  }

  for (const variable of namedVariables(firmware))
    if (!isRegister(firmware, variable.address)) add(variable, 0);
  return [...scalars.values()];
}
