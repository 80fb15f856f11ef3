import { InputError } from '../base/input-error.ts';
import type { Declaration, Firmware, Variable } from './firmware.ts';
import { locate } from './variable-names.ts';

/** Adds the variable, in place of a symbol of that name. */
export function declareVariable(firmware: Firmware, declaration: Declaration): void {
  const { name, scale, unit } = declaration;
  if (scale === 0) throw new InputError(`The scale of "${name}" must not be zero.`);
  const symbol = declaration.address === undefined ? locate(firmware, name) : undefined;
  const address = declaration.address ?? symbol?.address ?? 0;
  const type = declaration.type ?? symbol?.type;
  if (!type) throw new InputError(`"${name}" needs a type, since no symbol gives one.`);
  if (
    symbol?.type &&
    !(symbol.type.kind === 'scalar' && symbol.type.assumed === 'type') &&
    type.size > symbol.type.size
  ) {
    throw new InputError(
      `"${name}" has a size of ${symbol.type.size} in the firmware, and this type needs ${type.size} bytes.`,
    );
  }
  const replaced = (other: Variable): boolean =>
    other.name === name && (!other.scope || other.address === address);
  firmware.variables = [
    { name, address, type, scale, unit },
    ...firmware.variables.filter((other) => !replaced(other)),
  ];
}
