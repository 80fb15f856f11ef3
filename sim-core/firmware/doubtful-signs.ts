import { orUndefined } from '../base/input-error.ts';
import type { Firmware, Scalar } from './firmware.ts';
import { findScalar, readScalar } from './variables.ts';

/** Each `fw.NAME` in these signal names and expressions whose sign the symbols leave in doubt. */
export function doubtfulSigns(firmware: Firmware, texts: readonly string[]): Scalar[] {
  const names = new Set(
    texts.flatMap((text) => Array.from(text.matchAll(/\bfw\.([\w.[\]]+)/g), (match) => match[1])),
  );
  return [...names]
    .flatMap((name) => orUndefined(() => findScalar(firmware, name)) ?? [])
    .filter(({ type }) => type.assumed === 'sign');
}

/** Undefined while the top bit is clear, since the sign then makes no difference. */
export function signWarning(scalar: Scalar, memory: { peek(address: number): number }): string | undefined {
  const { name, type, address, byteOrder } = scalar;
  if (memory.peek(byteOrder === 'big' ? address : address + type.size - 1) < 0x80) return undefined;
  const encoding = type.encoding === 'signed' ? 'unsigned' : 'signed';
  const other = readScalar({ ...scalar, type: { ...type, encoding } }, memory);
  const declared = `${encoding === 'signed' ? 'int' : 'uint'}${8 * type.size}`;
  return (
    `fw.${name} is shown as ${readScalar(scalar, memory)}, but SDCC's debug data leaves the sign of this volatile or ` +
    `const variable open. If it should be ${other}, write "${name}: { type: ${declared} }" under firmware.variables.`
  );
}
