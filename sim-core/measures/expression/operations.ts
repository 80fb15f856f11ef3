import { InputError } from '../../base/input-error.ts';
import { add, combine, magnitude, multiply, negate, onWholeNumbers, raise } from './arithmetic.ts';
import { choose, compare, connect, not, RELATIONS } from './logic.ts';
import { commensurable, describeUnit, isPlain, PLAIN, termUnit } from './term-unit.ts';
import { constant, type Term } from './term.ts';

type Build = (...operands: Term[]) => Term;

const whole =
  (apply: (a: number, b: number) => number): Build =>
  (...operands) =>
    onWholeNumbers(operands, apply);

function shownIn(term: Term, { unit }: Term): Term {
  if (commensurable(term.unit, unit)) return { ...term, unit };
  throw new InputError(`It is ${describeUnit(term.unit)}, which cannot be shown in ${unit.label}.`);
}

export const UNARY_OPERATORS = new Map<string, Build>([
  ['-', negate],
  ['+', (a) => a],
  ['not', not],
  ['~', whole((a) => ~a)],
]);

export const OPERATORS = new Map<string, Build>([
  ['+', (a, b) => add(a, b, 1)],
  ['-', (a, b) => add(a, b, -1)],
  ['*', (a, b) => multiply(a, b, 1)],
  ['/', (a, b) => multiply(a, b, -1)],
  ['^', raise],
  ['mod', whole((a, b) => a - b * Math.floor(a / b))],
  ['&', whole((a, b) => (a & b) >>> 0)],
  ['|', whole((a, b) => (a | b) >>> 0)],
  ['^|', whole((a, b) => (a ^ b) >>> 0)],
  ['<<', whole((a, b) => a * 2 ** b)],
  ['>>', whole((a, b) => Math.floor(a / 2 ** b))],
  ['and', (a, b) => connect('and', a, b)],
  ['or', (a, b) => connect('or', a, b)],
  ['xor', (a, b) => connect('xor', a, b)],
  ['?', choose],
  ['to', shownIn],
  ...[...RELATIONS.keys()].map((operator): [string, Build] => [operator, (a, b) => compare(operator, a, b)]),
]);

const sqrt = (a: Term): Term => raise(a, constant(0.5, PLAIN));
const square = (a: Term): Term => raise(a, constant(2, PLAIN));

function onPlain(apply: (x: number) => number, alsoAngles = false): Build {
  return (a) => {
    if (isPlain(a.unit) || (alsoAngles && commensurable(a.unit, termUnit('rad')))) {
      return combine([a], { unit: PLAIN, apply });
    }
    throw new InputError(
      `It needs ${alsoAngles ? 'an angle' : 'a plain number'}, not ${describeUnit(a.unit)}.`,
    );
  };
}

/** Functions of the value at each instant, with the number of operands that each takes. */
export const FUNCTIONS = new Map<string, { operands: number; build: Build }>([
  ['abs', { operands: 1, build: magnitude }],
  ['sqrt', { operands: 1, build: sqrt }],
  ['hypot', { operands: 2, build: (a, b) => sqrt(add(square(a), square(b), 1)) }],
  ['sin', { operands: 1, build: onPlain(Math.sin, true) }],
  ['cos', { operands: 1, build: onPlain(Math.cos, true) }],
  ['exp', { operands: 1, build: onPlain(Math.exp) }],
  ['log', { operands: 1, build: onPlain(Math.log) }],
  ['round', { operands: 1, build: whole(Math.round) }],
  ['floor', { operands: 1, build: whole(Math.floor) }],
]);
