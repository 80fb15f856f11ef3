import { InputError, orUndefined } from '../input-error.ts';
import { didYouMean, nearestLengthFirst } from '../suggest.ts';
import { parseMathjsUnit } from '../mathjs.ts';
import { COMMON_SPELLINGS, mathjsSpelling, plainUnitSyntax } from './spellings.ts';

/** As the user wrote it, such as `40 mN*m` or 2000. Its meaning depends on the path that it is given to. */
export type RawValue = string | number | boolean;

/** One of it is factor · 10^exponent in SI. The two are kept apart so that `5 us` is exactly 5e-6. */
export interface Unit {
  /** Powers of the base dimensions. Angle is one of them, which keeps rad/s and Hz apart. */
  dimensions: readonly number[];
  factor: number;
  exponent: number;
}

export const ANGLE_DIMENSION = 7;
export const NO_UNIT: Unit = { dimensions: [0, 0, 0, 0, 0, 0, 0, 0, 0], factor: 1, exponent: 0 };

const LONGEST_UNIT = 60;
const known = new Map<string, Unit>();

/** With `asForce`, a mass stands for its weight, as in `oz-in` and `kg*cm`. */
export function parseUnit(text: string, asForce = false): Unit {
  if (text === '') return NO_UNIT;
  const key = `${asForce} ${text}`;
  const unit = known.get(key) ?? readUnit(text, asForce);
  known.set(key, unit);
  return unit;
}

export const findUnit = (text: string): Unit | undefined => orUndefined(() => parseUnit(text));

function readUnit(text: string, asForce: boolean): Unit {
  const unreadable = new InputError(`"${text.slice(0, LONGEST_UNIT)}" is not a unit.`);
  const plain = text.length <= LONGEST_UNIT ? plainUnitSyntax(text) : '';
  if (/\d/.test(plain.replace(/\^ ?-?\d/g, ''))) throw unreadable;
  const spelled = plain
    .replace(/\(([^()]*)\) ?\^ ?2/g, '(($1) ($1))')
    .replace(/(\p{L}+)(\^ ?-?\d)?/gu, (_, symbol: string, power: string = '') => {
      const spelling = symbol === 'one' ? symbol : mathjsSpelling(symbol, asForce);
      if (!spelling) throw new InputError(`"${symbol}" is not a unit.${suggestUnit(symbol)}`);
      // The power in Nms² belongs to the last symbol, as it does in gcm².
      return `(${spelling}${power})`;
    });
  const parsed = parseMathjsUnit(spelled);
  if (!parsed) throw unreadable;
  let [factor, exponent] = [1, 0];
  for (const { unit, prefix, power } of parsed.units) {
    for (const scale of [unit.value, prefix.value]) {
      const decades = Math.round(Math.log10(scale));
      if (scale === Number(`1e${decades}`)) exponent += decades * power;
      else factor *= scale ** power;
    }
  }
  return { dimensions: parsed.dimensions, factor, exponent };
}

export function sameDimensions(a: readonly number[], b: readonly number[]): boolean {
  return a.every((power, i) => power === b[i]);
}

/** value · 10^decades, rounded once, as if it had been typed that way. */
export function shiftDecimal(value: number, decades: number): number {
  if (decades === 0 || !Number.isFinite(value)) return value;
  const [mantissa, exponent] = value.toExponential().split('e');
  return Number(`${mantissa}e${Number(exponent) + decades}`);
}

/** The dimensions are the caller's to check. */
export function convert(value: number, from: Unit, to: Unit): number {
  const ratio = from.factor / to.factor;
  // Two spellings of one unit, rpm and rev/min, may differ in their last bit.
  return shiftDecimal(value, from.exponent - to.exponent) * (Math.abs(ratio - 1) < 1e-15 ? 1 : ratio);
}

function suggestUnit(symbol: string): string {
  if (/^[mk]?[VA](rms|eff|pk|peak|ac)$/i.test(symbol))
    return " Only a motor's constants take RMS or peak units, and the mains' voltage Vrms. Elsewhere, write V or A.";
  return didYouMean(symbol, nearestLengthFirst(symbol, COMMON_SPELLINGS));
}
