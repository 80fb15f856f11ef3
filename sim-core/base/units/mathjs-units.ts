import * as mathjs from 'mathjs';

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

// mathjs exports its factories, but its type declarations leave them out.
type Factories = { createUnitClass(dependencies: object): UnitClass };

let unitClass: UnitClass | undefined;

/**
 * The Unit class on plain numbers. With mathjs's own dependencies it would bring in complex numbers,
 * fractions and matrices, which take ten times as long to load.
 */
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
