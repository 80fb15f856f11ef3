import * as mathjs from 'mathjs';

// This file alone goes round mathjs's public interface: it gives two undeclared factories plain numbers and our own
// nodes for their dependencies. package.json therefore names an exact version. The public way, `create` with
// `unitDependencies` and `parseDependencies`, brings in complex numbers, fractions, matrices and the evaluator. Bundled,
// it takes 0.18 s of processor time to read a first unit and expression, against 0.02 s (mathjs 15.3.0, Node 20.20).
// A whole short run takes 0.26 s.
interface Factories {
  createUnitClass(dependencies: object): UnitClass;
  createParse<Tree>(dependencies: object): (text: string) => Tree;
}

/** What we read of a parsed mathjs unit. */
export interface ParsedUnit {
  /** Powers of mass, length, time, current, temperature, luminosity, amount, angle and bits. */
  dimensions: number[];
  units: { unit: { value: number }; prefix: { value: number }; power: number }[];
}

interface UnitClass {
  parse(text: string): ParsedUnit;
  createUnitSingle(name: string, definition: { definition: string; prefixes?: string }): unknown;
}

let unitClass: UnitClass | undefined;

function buildUnitClass(): UnitClass {
  const Unit = (mathjs as unknown as Factories).createUnitClass({
    config: { number: 'number', predictable: true },
    addScalar: (a: number, b: number) => a + b,
    subtractScalar: (a: number, b: number) => a - b,
    multiplyScalar: (a: number, b: number) => a * b,
    divideScalar: (a: number, b: number) => a / b,
    equal: (a: number, b: number) => a === b,
    isNumeric: (a: unknown) => typeof a === 'number',
    pow: Math.pow,
    abs: Math.abs,
    fix: Math.trunc,
    round: Math.round,
    format: String,
    number: Number,
    Complex: { I: undefined },
    BigNumber: null,
    // Only for the Fahrenheit and Rankine scales, which we do not take from mathjs.
    Fraction: Number,
  });
  Unit.createUnitSingle('rpm', { definition: '1 cycle / minute', prefixes: 'short' });
  Unit.createUnitSingle('ozf', { definition: '0.0625 lbf' });
  Unit.createUnitSingle('gf', { definition: '0.00980665 N', prefixes: 'short' });
  Unit.createUnitSingle('percent', { definition: '0.01 V / V' });
  Unit.createUnitSingle('one', { definition: '1 V / V' });
  return Unit;
}

/** Undefined for text that is not a unit in mathjs's spelling. */
export function parseMathjsUnit(text: string): ParsedUnit | undefined {
  unitClass ??= buildUnitClass();
  try {
    return unitClass.parse(text);
  } catch {
    return undefined;
  }
}

/** mathjs tells nodes apart by these marks. */
class Marked {
  declare type: string;
  get isNode(): boolean {
    return true;
  }
  get isSymbolNode(): boolean {
    return this.type === 'name';
  }
  get isConstantNode(): boolean {
    return this.type === 'value';
  }
}

/**
 * mathjs's grammar with none of its evaluator, so that nothing lies behind an expression but what the caller makes of it.
 * `nodes` take the place of the constructors of mathjs's node classes. A symbol's type must be `name`, and a
 * constant's `value`. `nextNumber` gives what a ConstantNode gets for a number in the text.
 */
export function mathjsParser<Tree extends { type: string }>(
  nextNumber: () => unknown,
  nodes: Record<`${string}Node`, (...parts: never[]) => Tree>,
): (text: string) => Tree {
  const typed = (_: string, signatures: { string: unknown }): unknown => signatures.string;
  const classes = Object.entries(nodes).map(([name, make]) => [
    name,
    function (...parts: never[]): Tree {
      return Object.assign(new Marked(), make(...parts));
    },
  ]);
  return (mathjs as unknown as Factories).createParse({
    typed: Object.assign(typed, { addConversion: () => undefined }),
    config: { number: 'number' },
    numeric: nextNumber,
    ...Object.fromEntries(classes),
  });
}
