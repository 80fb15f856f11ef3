import { InputError } from '../../base/input-error.ts';
import { combine, explainOperands, sharedUnit, timingOf } from './arithmetic.ts';
import { describeUnit, isPlain, PLAIN } from './term-unit.ts';
import { constant, waveformOf, type Explanation, type Scalar, type Term, type Waveform } from './term.ts';
import { aboveWaveform, equalityMargin, equalWaveform, extremeWaveform } from './waveforms.ts';

interface Relation {
  /** Of the sign of a - b. */
  holds(sign: number): boolean;
  onWaveforms(a: Waveform, b: Waveform): Waveform;
  /** The operator with its sides swapped. */
  mirrored: string;
}

export const RELATIONS = new Map<string, Relation>([
  ['>', { holds: (sign) => sign > 0, onWaveforms: (a, b) => aboveWaveform(a, b, false), mirrored: '<' }],
  ['>=', { holds: (sign) => sign >= 0, onWaveforms: (a, b) => aboveWaveform(a, b, true), mirrored: '<=' }],
  ['<', { holds: (sign) => sign < 0, onWaveforms: (a, b) => aboveWaveform(b, a, false), mirrored: '>' }],
  ['<=', { holds: (sign) => sign <= 0, onWaveforms: (a, b) => aboveWaveform(b, a, true), mirrored: '>=' }],
  ['==', { holds: (sign) => sign === 0, onWaveforms: equalWaveform, mirrored: '==' }],
  [
    '!=',
    {
      holds: (sign) => sign !== 0,
      onWaveforms: (a, b) => invertedWaveform(equalWaveform(a, b)),
      mirrored: '!=',
    },
  ],
]);

function order(a: number, b: number): number {
  return Math.abs(a - b) <= equalityMargin(a, b) ? 0 : Math.sign(a - b);
}

export function compare(operator: string, a: Term, b: Term): Term {
  const { holds, onWaveforms, mirrored } = RELATIONS.get(operator) as Relation;
  const unit = sharedUnit(a, b);
  const swapped = a.form === 'constant' && b.form !== 'constant';
  return combine([a, b], {
    unit: PLAIN,
    logical: true,
    apply: (x, y) => (Number.isNaN(x + y) ? NaN : Number(holds(order(x, y)))),
    onWaveforms,
    explain(sides) {
      const [measured, limit] = swapped ? sides.toReversed() : sides;
      const comparison = {
        measured: measured.value(),
        operator: swapped ? mirrored : operator,
        limit: limit.value(),
        unit,
      };
      return { ...timingOf(measured), problem: explainOperands(sides).problem, comparison };
    },
  });
}

/** A condition as it is; a plain number, such as a register's bit, is true unless it is zero. */
export function truth(term: Term): Term {
  if (term.logical) return term;
  if (!isPlain(term.unit)) {
    throw new InputError(
      `It is ${describeUnit(term.unit)}, not a condition. Compare it, as in "... > 1 ${term.unit.label}".`,
    );
  }
  return compare('!=', term, constant(0, PLAIN));
}

/** Explains by the first operand that has the value `decisive`, or else by one that has none. */
function decidedBy(decisive: number): (operands: Scalar[]) => Explanation {
  return (operands) => {
    const find = (value: number): Scalar | undefined => operands.find((one) => Object.is(one.value(), value));
    return (find(decisive) ?? find(NaN) ?? operands[0]).explain();
  };
}

/** `and` (decisive 0) and `or` (decisive 1). One side can decide although the other is undefined. */
function decidedWaveform(a: Waveform, b: Waveform, decisive: number): Waveform {
  return (stretch, out) => {
    a(stretch, out);
    const first = out[0];
    if (first === decisive) return;
    b(stretch, out);
    if (out[0] !== decisive && Number.isNaN(first)) out[0] = NaN;
  };
}

const CONNECTIVES = {
  and: {
    apply: (a: number, b: number) => (a === 0 || b === 0 ? 0 : a * b),
    onWaveforms: (a: Waveform, b: Waveform) => decidedWaveform(a, b, 0),
    explain: decidedBy(0),
  },
  or: {
    apply: (a: number, b: number) => (a === 1 || b === 1 ? 1 : a + b),
    onWaveforms: (a: Waveform, b: Waveform) => decidedWaveform(a, b, 1),
    explain: decidedBy(1),
  },
  xor: { apply: (a: number, b: number) => Math.abs(a - b), explain: decidedBy(1) },
};

export function connect(connective: keyof typeof CONNECTIVES, a: Term, b: Term): Term {
  return combine([truth(a), truth(b)], { unit: PLAIN, logical: true, ...CONNECTIVES[connective] });
}

function invertedWaveform(a: Waveform): Waveform {
  return (stretch, out) => {
    a(stretch, out);
    out[0] = 1 - out[0];
  };
}

const OPPOSITES: Record<string, string> = {
  '>': '<=',
  '>=': '<',
  '<': '>=',
  '<=': '>',
  '==': '!=',
  '!=': '==',
};

export function not(a: Term): Term {
  return combine([truth(a)], {
    unit: PLAIN,
    logical: true,
    apply: (x) => 1 - x,
    onWaveforms: invertedWaveform,
    explain([operand]) {
      const { comparison, ...rest } = operand.explain();
      return {
        ...rest,
        comparison: comparison && { ...comparison, operator: OPPOSITES[comparison.operator] },
      };
    },
  });
}

/** `choice` is constant between its jumps. */
function chosenWaveform(choice: Waveform, ifTrue: Waveform, ifFalse: Waveform): Waveform {
  return (stretch, out) => {
    choice(stretch, out);
    if (!Number.isNaN(out[0])) (out[0] === 0 ? ifFalse : ifTrue)(stretch, out);
  };
}

export function choose(condition: Term, ifTrue: Term, ifFalse: Term): Term {
  return combine([truth(condition), ifTrue, ifFalse], {
    unit: sharedUnit(ifTrue, ifFalse),
    logical: ifTrue.logical && ifFalse.logical,
    apply: (choice, x, y) => (choice === 1 ? x : choice === 0 ? y : NaN),
    onWaveforms: chosenWaveform,
    explain: ([choice, x, y]) => (choice.value() === 1 ? x : choice.value() === 0 ? y : choice).explain(),
  });
}

/** At every instant, the greatest or the least of the terms. */
export function extremeOf(terms: Term[], operator: '>=' | '<='): Term {
  if (terms.length === 1) return terms[0];
  // Halving keeps the cost down, since `choose` holds each side twice.
  const half = terms.length >> 1;
  const [a, b] = [extremeOf(terms.slice(0, half), operator), extremeOf(terms.slice(half), operator)];
  const winner = choose(compare(operator, a, b), a, b);
  if (winner.form !== 'analog') return winner;
  return { ...winner, waveform: extremeWaveform(waveformOf(a), waveformOf(b), operator === '>=' ? 1 : -1) };
}
