import type { Controller } from '../../mcu/controller.ts';
import type { Firmware } from '../../firmware/firmware.ts';
import { functionAt } from '../../firmware/source-lines.ts';
import { hex } from '../../firmware/hex-record.ts';
import { findScalar } from '../../firmware/variables.ts';
import { InputError } from '../../base/input-error.ts';
import { didYouMean } from '../../base/suggest.ts';

/** As the user wrote it, so that it can be found again in a rebuilt firmware. */
export interface Breakpoint {
  /** `code`: `drive.c:42`, a function or an address. `write`: a variable, a register or an address. */
  kind: 'code' | 'write' | 'condition' | 'trip';
  text: string;
}

export interface Span {
  address: number;
  size: number;
}

export const addressBitsOf = ({ debug }: Controller): number => debug?.addressBits ?? 16;

/** Addresses are hexadecimal, with or without `$` or `0x`. Without either, a symbol of that name comes first. */
function addressIn(text: string, controller: Controller): number | undefined {
  const digits = /^(?:\$|0x)?([\da-f]+)$/i.exec(text)?.[1];
  if (digits === undefined) return undefined;
  const address = parseInt(digits, 16);
  const last = 2 ** addressBitsOf(controller) - 1;
  if (address > last) throw new InputError(`${text} lies beyond the last address, $${hex(last, 0)}.`);
  return address;
}

/** Where the line begins in each function that has code for it. A line without code gives way to the next. */
function lineAddresses(firmware: Firmware, name: string, wanted: number): number[] {
  const exact = firmware.lines.filter(({ file }) => file === name);
  const tail = `/${name.replaceAll('\\', '/')}`.toLowerCase();
  const inFile =
    exact.length > 0 ? exact : firmware.lines.filter(({ file }) => `/${file}`.toLowerCase().endsWith(tail));
  if (inFile.length === 0) {
    const files = new Set(firmware.lines.map(({ file }) => file.slice(file.lastIndexOf('/') + 1)));
    throw new InputError(`The debug data has no lines of ${name}.${didYouMean(name, [...files])}`);
  }
  const first = inFile.reduce((least, { line }) => (line >= wanted && line < least ? line : least), Infinity);
  if (first === Infinity) throw new InputError(`${name} has no code from line ${wanted} on.`);
  const starts = new Map<unknown, number>();
  for (const { line, address } of inFile) {
    const owner = line === first && functionAt(firmware, address);
    if (owner !== false && !starts.has(owner)) starts.set(owner, address);
  }
  return [...starts.values()];
}

export function codeAddresses(text: string, firmware: Firmware, controller: Controller): number[] {
  const place = /^(.+):(\d+)$/.exec(text);
  if (place) return lineAddresses(firmware, place[1], Number(place[2]));
  const functions = firmware.functions.filter(({ name }) => name === text);
  if (functions.length > 0) return functions.map(({ start }) => start);
  const address = addressIn(text, controller);
  if (address !== undefined) return [address];
  const hint = didYouMean(
    text,
    firmware.functions.map(({ name }) => name),
  );
  throw new InputError(
    `"${text}" is not a function, an address such as $8000, or a line such as main.c:42.${hint}`,
  );
}

/** The bytes of a variable, a register or an address. */
export function dataSpan(text: string, firmware: Firmware, controller: Controller): Span {
  const name = text.replace(/^(fw|reg)\./, '');
  const [variable, namesake] = firmware.variables.filter((each) => each.name === name);
  if (variable && !namesake) return { address: variable.address, size: variable.type?.size ?? 1 };
  const register = controller.registers?.list.find((each) => each.name === name.toUpperCase());
  if (register) return { address: register.address, size: register.size };
  const address = variable ? undefined : addressIn(text, controller);
  if (address !== undefined) return { address, size: 1 };
  const scalar = findScalar(firmware, name);
  return { address: scalar.address, size: scalar.type.size };
}
