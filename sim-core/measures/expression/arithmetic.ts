import { newCubic } from '../../../plant-models/cubic.ts';
import { InputError } from '../../base/input-error.ts';
import { fittedWaveform } from './fitted-waveform.ts';
import { commensurable, describeUnit, isPlain, PLAIN, productUnit, type TermUnit } from './term-unit.ts';
import {
  constant,
  isBareZero,
  isScalar,
  waveformOf,
  type Explanation,
  type Scalar,
  type Term,
  type Waveform,
} from './term.ts';
import { absWaveform, equalityMargin, scaleCubic, unsignedWaveform } from './waveforms.ts';

export interface Operation {
  unit: TermUnit;
  logical?: boolean;
  /** On numbers, in SI. */
  apply(a: number, b: number, c: number): number;
  /** On waveforms, where `apply` to every point would be slower or less exact. */
  onWaveforms?(a: Waveform, b: Waveform, c: Waveform): Waveform;
  explain?(operands: Scalar[]): Explanation;
}

export function timingOf(term: Scalar): Explanation {
  const { time, timeIsFirst, window } = term.explain();
  return { time, timeIsFirst, window };
}

/** The first problem; or else the time of the one measured operand, or the window of several. */
export function explainOperands(operands: Scalar[]): Explanation {
  const undefinedOperand = operands.find((operand) => Number.isNaN(operand.value()));
  if (undefinedOperand) return undefinedOperand.explain();
  const [first = {}, ...others] = operands.filter(({ form }) => form === 'measured').map(timingOf);
  if (others.length === 0) return first;
  return others.every(({ window }) => String(window) === String(first.window))
    ? { window: first.window }
    : {};
}

export function combine(operands: Term[], operation: Operation): Term {
  const { unit, logical = false, apply, onWaveforms, explain = explainOperands } = operation;
  const knownAt = Math.max(...operands.map((operand) => operand.knownAt));
  const size = operands.reduce((sum, operand) => sum + operand.size, 1);
  const padding = constant(0, PLAIN);
  if (operands.every(isScalar)) {
    const [a, b = padding, c = padding] = operands;
    const value = (): number => {
      const result = apply(a.value(), b.value(), c.value());
      return Number.isFinite(result) ? result : NaN;
    };
    if (operands.some(({ form }) => form === 'measured')) {
      return { form: 'measured', unit, logical, knownAt, size, value, explain: () => explain(operands) };
    }
    if (Number.isNaN(value())) throw new InputError('It has no finite value.');
    return { ...constant(value(), unit, logical), explain: () => explain(operands) };
  }
  const [a, b, c] = [operands[0], operands[1] ?? padding, operands[2] ?? padding].map(waveformOf);
  const form = !logical && operands.some((operand) => operand.form === 'analog') ? 'analog' : 'stepped';
  const waveform = onWaveforms ? onWaveforms(a, b, c) : fittedWaveform((x, y) => apply(x, y, 0), a, b);
  return { form, unit, logical, knownAt, size, waveform };
}

/** The unit of terms that are added, compared or chosen from. A measured term's unit is preferred. */
export function sharedUnit(a: Term, b: Term): TermUnit {
  if (isBareZero(b)) return a.unit;
  if (isBareZero(a)) return b.unit;
  const [first, second] = a.form === 'constant' && b.form !== 'constant' ? [b, a] : [a, b];
  const labels = [a.unit.label, b.unit.label];
  if (labels.includes('degC') && labels.includes('K')) {
    throw new InputError('Temperatures are in degC, and so are their differences. Write degC for K.');
  }
  if (commensurable(a.unit, b.unit)) {
    if (first.unit.label === '%' && second.form === 'constant' && second.unit.label === '') {
      const written = second.value();
      throw new InputError(`${written} is ambiguous beside a percentage. Write it like "${written} %".`);
    }
    return first.unit.label === '' ? second.unit : first.unit;
  }
  const [bare, other] = isPlain(second.unit) ? [second, first] : [first, second];
  const advice = !isPlain(bare.unit)
    ? ''
    : bare.form === 'constant'
      ? ` A number is ambiguous without its unit: write it like "${bare.value()} ${other.unit.label}".`
      : ` Give the plain number its unit by multiplying it by 1 ${other.unit.label}.`;
  throw new InputError(`One side is ${describeUnit(a.unit)} and the other ${describeUnit(b.unit)}.${advice}`);
}

/** a + sign · b. */
function sumWaveform(a: Waveform, b: Waveform, sign: number): Waveform {
  const other = newCubic();
  return (stretch, out) => {
    a(stretch, out);
    b(stretch, other);
    for (let i = 0; i < 4; i++) out[i] += sign * other[i];
  };
}

function shiftedWaveform(a: Waveform, offset: number): Waveform {
  return (stretch, out) => {
    a(stretch, out);
    out[0] += offset;
  };
}

/** A sum this much smaller than its terms is only their rounding. */
const CANCELLED = 4 * Number.EPSILON;

export function add(a: Term, b: Term, sign: 1 | -1): Term {
  // As in mathjs, 2000 rpm + 5 % is 2100 rpm.
  if (b.form === 'constant' && b.unit.label === '%' && a.unit.label !== '%') {
    return multiply(a, constant(1 + sign * b.value(), PLAIN), 1);
  }
  return combine([a, b], {
    unit: sharedUnit(a, b),
    apply: (x, y) => (Math.abs(x + sign * y) < CANCELLED * Math.abs(x) ? 0 : x + sign * y),
    onWaveforms: (x, y) =>
      b.form === 'constant' ? shiftedWaveform(x, sign * b.value()) : sumWaveform(x, y, sign),
  });
}

function amplifiedWaveform(a: Waveform, factor: number): Waveform {
  return (stretch, out) => {
    a(stretch, out);
    scaleCubic(out, factor);
  };
}

/** a · level^power, where `level` is constant between its jumps and the power is 1 or -1. */
function scaledWaveform(a: Waveform, level: Waveform, power: number): Waveform {
  const factor = newCubic();
  return (stretch, out) => {
    a(stretch, out);
    level(stretch, factor);
    scaleCubic(out, power > 0 ? factor[0] : 1 / factor[0]);
  };
}

/** a · b, or a / b. */
export function multiply(a: Term, b: Term, power: 1 | -1): Term {
  const byLevel: Operation['onWaveforms'] = (x, y) =>
    b.form === 'constant'
      ? amplifiedWaveform(x, power > 0 ? b.value() : 1 / b.value())
      : scaledWaveform(x, y, power);
  const levelBy: Operation['onWaveforms'] = (x, y) => scaledWaveform(y, x, 1);
  return combine([a, b], {
    unit: productUnit(a.unit, b.unit, power),
    apply: power > 0 ? (x, y) => x * y : (x, y) => x / y,
    onWaveforms: b.form !== 'analog' ? byLevel : a.form !== 'analog' && power > 0 ? levelBy : undefined,
  });
}

export function raise(base: Term, exponent: Term): Term {
  if (exponent.form !== 'constant' || !isPlain(exponent.unit)) {
    throw new InputError('An exponent must be a plain, fixed number.');
  }
  const power = exponent.value();
  const unit = isPlain(base.unit) ? PLAIN : productUnit(PLAIN, base.unit, power);
  const apply = power === 2 ? (x: number): number => x * x : (x: number): number => x ** power;
  if (Math.abs(power % 2) === 1) return combine([base], { unit, apply });
  // Even powers and roots are never negative, but the cubics that are fitted to them may be.
  if (Number.isInteger(power))
    return combine([base], { unit, apply, onWaveforms: (x, y) => absWaveform(fittedWaveform(apply, x, y)) });
  const root = (x: number): number => apply(Math.max(0, x));
  return combine([base], {
    unit,
    apply: (x) => (x < -equalityMargin(x, 0) ? NaN : root(x)),
    onWaveforms: (x, y) => absWaveform(fittedWaveform(root, unsignedWaveform(x), y)),
  });
}

export const negate = (a: Term): Term => multiply(a, constant(-1, PLAIN), 1);

export const magnitude = (a: Term): Term =>
  combine([a], { unit: a.unit, apply: Math.abs, onWaveforms: absWaveform });

/** For operations that jump, and so cannot follow a value that moves smoothly. */
export function onWholeNumbers(operands: Term[], apply: (a: number, b: number) => number): Term {
  if (operands.some(({ form, unit }) => form === 'analog' || !isPlain(unit))) {
    throw new InputError('It needs plain numbers that change in steps, such as registers and variables.');
  }
  return combine(operands, { unit: PLAIN, apply: (a, b) => (Number.isNaN(a + b) ? NaN : apply(a, b)) });
}
