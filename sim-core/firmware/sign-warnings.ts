import { InputError } from '../input-error.ts';
import type { Firmware, ScalarType } from './firmware.ts';
import { findScalar } from './variables.ts';

function typeOf(firmware: Firmware, name: string): ScalarType | undefined {
  try {
    return findScalar(firmware, name).type;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** For each `fw.NAME` in these signal names and expressions whose sign the symbols leave in doubt. */
export function signWarnings(firmware: Firmware, texts: readonly string[]): string[] {
  const names = new Set(
    texts.flatMap((text) => Array.from(text.matchAll(/\bfw\.([\w.[\]]+)/g), (match) => match[1])),
  );
  return [...names].flatMap((name) => {
    const type = typeOf(firmware, name);
    if (type?.assumed !== 'sign') return [];
    const other = `${type.encoding === 'signed' ? 'uint' : 'int'}${8 * type.size}`;
    return (
      `fw.${name} is read as ${type.encoding}, but SDCC's debug data leaves the sign of this volatile or const ` +
      `variable open. If it is not, write "${name}: { type: ${other} }" under firmware.variables.`
    );
  });
}
