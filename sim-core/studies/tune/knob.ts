import type { Scalar } from '../../firmware/firmware.ts';
import { parseScalarValue } from '../../firmware/variables.ts';
import { InputError } from '../../base/input-error.ts';
import { parseRange, snap, withUnit } from '../range.ts';
import type { Subject, Varied } from '../subject.ts';

/** More would be noise, and these go into source code. */
const DIGITS = 4;
/** Bounds this far apart are searched by ratios, as gains are, and not by differences. */
const LOGARITHMIC_SPAN = 20;

/** One value that tuning searches. A position runs from 0, the lower bound, to 1. */
export interface Knob extends Varied {
  low: number;
  high: number;
  unit: string;
  /** The spacing of what the variable can hold. */
  step: number | undefined;
  variable: Scalar | undefined;
  logarithmic: boolean;
  valueAt(position: number): number;
  positionOf(value: number): number;
}

export function parseKnob(varied: Varied, subject: Subject): Knob {
  const { path } = varied;
  const range = parseRange(varied.text);
  const variable = subject.variableAt(path);
  const unit = range.unit || (variable?.unit ?? '');
  const step = subject.stepOf(path, unit);
  const [least, most] = [Math.min(range.low, range.high), Math.max(range.low, range.high)];
  const low = step ? snap(Math.ceil(least / step - 1e-9) * step, step, DIGITS) : least;
  const high = step ? snap(Math.floor(most / step + 1e-9) * step, step, DIGITS) : most;
  if (!(low < high)) throw new InputError(`${path} can hold fewer than two values from ${least} to ${most}.`);
  if (variable) for (const bound of [low, high]) parseScalarValue(variable, withUnit(bound, unit));

  // From zero, the ratios are those of the value plus one step.
  const offset = low === 0 ? (step ?? high / 1000) : 0;
  const logarithmic = low >= 0 && (high + offset) / (low + offset) >= LOGARITHMIC_SPAN;
  const warp = (value: number): number => (logarithmic ? Math.log(value + offset) : value);
  const [first, last] = [warp(low), warp(high)];
  const digits = Math.min(15, DIGITS + Math.max(0, Math.floor(Math.log10(Math.abs(high) / (high - low)))));
  return {
    ...{ ...varied, low, high, unit, step, variable, logarithmic },
    valueAt(position) {
      const warped = first + (last - first) * position;
      const value = snap(logarithmic ? Math.exp(warped) - offset : warped, step, digits);
      return Math.min(high, Math.max(low, value));
    },
    positionOf: (value) => (warp(value) - first) / (last - first),
  };
}

/** An assignment in C, of the number as the firmware stores it. */
export function cAssignment({ variable, unit }: Knob, value: number): string | undefined {
  if (!variable) return undefined;
  const stored = parseScalarValue(variable, withUnit(value, unit)) / variable.scale;
  const isFloat = variable.type.encoding === 'float';
  const digits = String(isFloat ? Number(stored.toPrecision(9)) : Math.round(stored));
  const literal = isFloat ? `${digits}${/[.e]/.test(digits) ? '' : '.0'}f` : digits;
  const comment = variable.scale === 1 ? '' : ` /* ${withUnit(value, unit).replaceAll('*/', '* /')} */`;
  return `${variable.name} = ${literal};${comment}`;
}
