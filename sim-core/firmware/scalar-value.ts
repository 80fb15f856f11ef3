import { InputError } from '../base/input-error.ts';
import type { RawValue } from '../base/units/unit.ts';
import { didYouMean } from '../base/suggest.ts';
import { formatNumber, splitNumber } from '../base/units/number-text.ts';
import { parseIn } from '../base/units/quantity.ts';
import type { MemoryWrite, Scalar, ScalarType } from './firmware.ts';

const LARGEST_FLOAT = 3.4028234663852886e38;
const scratch = new DataView(new ArrayBuffer(8));

function widthOf({ bits, size }: ScalarType): number {
  return bits?.width ?? 8 * size;
}

/** The physical value. Allocates nothing. */
export function readScalar(scalar: Scalar, memory: { peek(address: number): number }): number {
  const { size, encoding, bits } = scalar.type;
  const big = scalar.byteOrder === 'big';
  let stored = 0;
  for (let i = 0; i < size; i++) {
    const byte = memory.peek(scalar.address + (big ? i : size - 1 - i));
    if (encoding === 'float') scratch.setUint8(i, byte);
    // The sign is taken from the top byte, which keeps small negative 64-bit values exact.
    else stored = stored * 256 + (i === 0 && encoding === 'signed' && !bits ? (byte << 24) >> 24 : byte);
  }
  if (encoding === 'float') stored = size === 4 ? scratch.getFloat32(0) : scratch.getFloat64(0);
  if (bits) {
    stored = Math.floor(stored / 2 ** bits.shift) % 2 ** bits.width;
    if (encoding === 'signed' && stored >= 2 ** (bits.width - 1)) stored -= 2 ** bits.width;
  }
  return stored * scalar.scale;
}

function storedRange(type: ScalarType): [min: number, max: number] {
  if (type.encoding === 'boolean') return [0, 1];
  if (type.encoding === 'float') {
    const largest = type.size === 4 ? LARGEST_FLOAT : Number.MAX_VALUE;
    return [-largest, largest];
  }
  const count = 2 ** widthOf(type);
  const min = type.encoding === 'signed' || type.assumed ? -count / 2 : 0;
  const max = (type.encoding === 'signed' && !type.assumed ? count / 2 : count) - 1;
  return [Math.max(min, Number.MIN_SAFE_INTEGER), Math.min(max, Number.MAX_SAFE_INTEGER)];
}

/** In physical values. A float has no step. */
export function scalarRange({ type, scale }: Scalar): { min: number; max: number; step: number | undefined } {
  const ends = storedRange(type).map((stored) => stored * scale);
  return {
    min: Math.min(...ends),
    max: Math.max(...ends),
    step: type.encoding === 'float' ? undefined : Math.abs(scale),
  };
}

function parseWord({ name, type, scale }: Scalar, word: string): number {
  const known = [...(type.enumerators ?? []), { name: 'false', value: 0 }, { name: 'true', value: 1 }];
  const match = known.find((enumerator) => enumerator.name === word);
  if (match) return match.value * scale;
  const names = type.enumerators?.map((enumerator) => enumerator.name);
  const hint = names
    ? didYouMean(word, names) || ` It takes ${names.join(', ')}.`
    : ' The symbols name none of its values: give a number.';
  throw new InputError(`"${word}" is not a value of ${name}.${hint}`);
}

/** A number without a unit is taken in the variable's own. */
function parsePhysical(scalar: Scalar, written: RawValue): number {
  if (typeof written === 'boolean') return Number(written) * scalar.scale;
  if (typeof written === 'string' && /^[A-Za-z_]\w*$/.test(written.trim()))
    return parseWord(scalar, written.trim());
  const { value, unit } = splitNumber(written);
  if (unit === '') return value;
  if (scalar.unit !== '') return parseIn(written, scalar.unit);
  throw new InputError(
    `${scalar.name} is a plain number to the firmware. Write ${value}, or declare its unit under firmware.variables.`,
  );
}

/** The physical value that the user means, checked against the variable's type. */
export function parseScalarValue(scalar: Scalar, written: RawValue): number {
  const value = parsePhysical(scalar, written);
  const { min, max, step } = scalarRange(scalar);
  if (step === 1 && scalar.unit === '' && !Number.isInteger(value)) {
    throw new InputError(
      `${scalar.name} holds whole numbers, not ${written}. If it is a fixed-point value, declare its scale under firmware.variables.`,
    );
  }
  // A fixed-point value may round to the end of its range: 1.0 in Q15 is taken as $7FFF.
  const slack = step !== undefined && step < 1 ? step : 0;
  if (value < min - slack || value > max + slack) {
    const range = `${formatNumber(min, 10)} to ${formatNumber(max, 10)} ${scalar.unit}`.trim();
    throw new InputError(`${scalar.name} holds ${range}, not ${written}.`);
  }
  return value;
}

/** Stores the nearest value that the type can hold. */
export function scalarWrite(scalar: Scalar, value: number): MemoryWrite {
  const { address, type } = scalar;
  const [min, max] = storedRange(type);
  const stored = Math.min(max, Math.max(min, value / scalar.scale));
  const inOrder = (byteAt: (fromTop: number) => number): number[] => {
    const bytes = Array.from({ length: type.size }, (_, index) => byteAt(index));
    return scalar.byteOrder === 'big' ? bytes : bytes.reverse();
  };
  if (type.encoding === 'float') {
    if (type.size === 4) scratch.setFloat32(0, stored);
    else scratch.setFloat64(0, stored);
    return { address, bytes: inOrder((index) => scratch.getUint8(index)) };
  }
  const place = (integer: bigint): number[] => {
    const field = BigInt.asUintN(widthOf(type), integer) << BigInt(type.bits?.shift ?? 0);
    return inOrder((index) => Number((field >> BigInt(8 * (type.size - 1 - index))) & 0xffn));
  };
  const bytes = place(BigInt(Math.round(stored)));
  return type.bits ? { address, bytes, masks: place(-1n) } : { address, bytes };
}
