import { first, pair, plus, scaled, second, type Pair } from './arithmetic.ts';
import type { Configuration, State } from './configuration.ts';
import { lastingMatrix, newMatrix, solve, type Matrix } from './matrix.ts';
import { airGap, clearScratch, create, reserve, setNumber } from './memory.ts';
import { coilAt, netlist } from './netlist.ts';
import { stepLength } from './step-control.ts';

// For y' = A·y + f(s), y(0) = 0, with f a cubic, collocation is a linear map from f to the cubic y over one step.

/**
 * A scheme meets the state equation at three instants of the step: the roots of τ³ - sum·τ² + pairs·τ - product.
 * `error` is the largest size of that polynomial's integral.
 */
export class Scheme {
  sum: f64 = 0;
  pairs: f64 = 0;
  product: f64 = 0;
  error: f64 = 0;
  /** With 0 and 1, four instants that include those three. */
  early: f64 = 0;
  late: f64 = 0;
}

/** Start, middle and end. The slope is exact at the start, so a step that is cut early errs least. */
const LOBATTO: Scheme = { sum: 1.5, pairs: 0.5, product: 0, error: 1.0 / 64, early: 0.25, late: 0.5 };
/** Radau IIA, which damps transients that are much faster than the step. */
const RADAU: Scheme = {
  sum: 1.8,
  pairs: 0.9,
  product: 0.1,
  error: 0.0068,
  early: 0.1550510257216822,
  late: 0.6449489742783178,
};
/** Lobatto serves for steps of up to this many of the shortest time constant. */
const STIFF = 2;
/** About the size of the eigenvalues of either scheme's coefficient matrix. */
const LAG = 0.25;
/** A winding counts as fast in a step of this many of its time constants, since saturation may shorten them tenfold. */
const FAST_WINDING = 0.1;

/** For each pair of states there are 4 × 4 gains: from each of f's coefficients to c1, c2, c3 and the error. */
const GAINS_SIZE = 128;

export class Gains {
  scheme: Scheme;
  hasFastWinding: bool = false;
  /** See `windingAdmittance`. */
  admittance: Matrix;
  table: usize = 0;
}

export function gainsOf(configuration: Configuration, size: i32): Gains {
  const slot = configuration.gains + 4 * size;
  if (load<usize>(slot) === 0) store<Gains>(slot, deriveGains(configuration, stepLength(size)));
  return load<Gains>(slot);
}

/** Writes each state's cubic and its error. Needs the inputs' whole cubics. */
export function solveStates(configuration: Configuration, table: usize): void {
  const states = configuration.states;
  for (let state = states; state; state = state!.next) state.writeInputsTo(state.forcing);
  for (let state = states; state; state = state!.next) {
    let early = pair(0, 0);
    let late = pair(0, 0);
    for (let input = states; input; input = input!.next) {
      early = plus(early, response(input, table));
      late = plus(late, response(input, table + 16));
      table += GAINS_SIZE;
    }
    const variable = state.variable;
    variable.setPairs(pair(variable.c0, first(early)), f64x2.shuffle(early, late, 1, 2));
    variable.error = abs(second(late));
  }
  configuration.followStates();
}

/** Two of the four results. */
function response(input: State, gains: usize): Pair {
  const f = input.forcing;
  const line = plus(scaled(input.start, v128.load(gains)), scaled(f.c1, v128.load(gains, 32)));
  return plus(line, plus(scaled(f.c2, v128.load(gains, 64)), scaled(f.c3, v128.load(gains, 96))));
}

/** A in x' = A·x + B·u. */
function stateMatrix(configuration: Configuration): Matrix {
  const a = newMatrix(configuration.stateCount, configuration.stateCount);
  for (let state = configuration.states, i = 0; state; state = state!.next, i++)
    for (let other = configuration.states, j = 0; other; other = other!.next, j++)
      a.set(i, j, state.weightOf(other.variable));
  return a;
}

/** (I - lag·A)⁻¹·b, in place of b: it leaves slow modes as they are, and removes those much faster than `lag`. */
function filtered(a: Matrix, lag: f64, b: Matrix): Matrix {
  const filter = newMatrix(a.rows, a.rows).setIdentity();
  for (let row = 0; row < a.rows; row++) filter.addRow(row, -lag, a, row);
  return solve(filter, b);
}

/** How much each winding's di/dt falls per volt that opposes each winding, `lag` seconds on. */
export function windingAdmittance(configuration: Configuration, lag: f64): Matrix {
  const windings = netlist.windings;
  const inputs = newMatrix(configuration.stateCount, windings);
  const shares = newMatrix(windings, configuration.stateCount);
  for (let port = configuration.ports, winding = 0; port; port = port!.next, winding++) {
    for (let state = configuration.states, i = 0; state; state = state!.next, i++) {
      inputs.set(i, winding, state.weightOf(coilAt(winding).voltage));
      shares.set(winding, i, port.weightOf(state.variable));
    }
  }
  filtered(stateMatrix(configuration), lag, inputs);
  const admittance = lastingMatrix(windings, windings);
  for (let winding = 0; winding < windings; winding++)
    admittance.addProduct(winding, -1, shares, winding, inputs);
  return admittance;
}

/** A bound on the eigenvalues' size for a passive circuit, whatever the units of its states. */
function fastestRate(a: Matrix): f64 {
  let fastest: f64 = 0;
  for (let i = 0; i < a.rows; i++) {
    let rate: f64 = 0;
    for (let j = 0; j < a.rows; j++) rate += sqrt(abs(a.at(i, j) * a.at(j, i)));
    fastest = max(fastest, rate);
  }
  return fastest;
}

/** Matches the powers of s/length in y' - A·y - f = -(A·y₃ + f₃) · (the scheme's polynomial), and inverts that. */
function collocationInverse(a: Matrix, length: f64, scheme: Scheme): Matrix {
  const matrix = newMatrix(3 * a.rows, 3 * a.rows);
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < a.rows; j++) {
      const coupling = a.at(i, j) * length;
      matrix.set(3 * i, 3 * j + 2, -scheme.product * coupling);
      matrix.set(3 * i + 1, 3 * j, -coupling);
      matrix.set(3 * i + 1, 3 * j + 2, scheme.pairs * coupling);
      matrix.set(3 * i + 2, 3 * j + 1, -coupling);
      matrix.set(3 * i + 2, 3 * j + 2, -scheme.sum * coupling);
    }
    for (let power = 1; power <= 3; power++) matrix.add(3 * i + power - 1, 3 * i + power - 1, power);
  }
  return solve(matrix, newMatrix(matrix.rows, matrix.rows).setIdentity());
}

/** A row for each of y's coefficients c1 to c3 in each state, and a column for each of f's four in each. */
function responses(a: Matrix, length: f64, scheme: Scheme): Matrix {
  const inverse = collocationInverse(a, length, scheme);
  const gains = newMatrix(3 * a.rows, 4 * a.rows);
  for (let row = 0; row < gains.rows; row++) {
    const power = row % 3;
    const scale = power === 0 ? 1 : power === 1 ? 1 / length : 1 / (length * length);
    for (let input = 0; input < a.rows; input++) {
      const constant = scale * inverse.at(row, 3 * input);
      const linear = scale * inverse.at(row, 3 * input + 1);
      const square = scale * inverse.at(row, 3 * input + 2);
      // At the three instants, f's cubic term equals a parabola.
      const cubic = scheme.product * constant - scheme.pairs * linear + scheme.sum * square;
      gains.set(row, 4 * input, constant);
      gains.set(row, 4 * input + 1, linear * length);
      gains.set(row, 4 * input + 2, square * length * length);
      gains.set(row, 4 * input + 3, cubic * length * length * length);
    }
  }
  return gains;
}

function deriveGains(configuration: Configuration, length: f64): Gains {
  clearScratch();
  const a = stateMatrix(configuration);
  const states = a.rows;
  const scheme = fastestRate(a) * length > STIFF ? RADAU : LOBATTO;
  const cubics = responses(a, length, scheme);

  // The defect is A·y₃ + f₃. A fast mode does not integrate it, and the filter makes its error its unresolved amplitude.
  const defects = newMatrix(states, 4 * states);
  for (let state = 0; state < states; state++) {
    defects.set(state, 4 * state + 3, 1);
    for (let other = 0; other < states; other++)
      defects.addRow(state, a.at(state, other), cubics, 3 * other + 2);
  }
  filtered(a, (RADAU.error / RADAU.product) * length, defects);

  const gains = create<Gains>();
  gains.scheme = scheme;
  gains.table = reserve(states * states * GAINS_SIZE);
  const errorScale = scheme.error * length * length * length * length;
  for (let state = 0, at = 0; state < states; state++) {
    for (let column = 0; column < 4 * states; column++) {
      for (let power = 0; power < 3; power++)
        setNumber(gains.table, at++, cubics.at(3 * state + power, column));
      setNumber(gains.table, at++, errorScale * defects.at(state, column));
    }
  }
  gains.hasFastWinding = configuration.windingRate * length > FAST_WINDING;
  if (airGap.variesInductance)
    gains.admittance = gains.hasFastWinding
      ? windingAdmittance(configuration, LAG * length)
      : configuration.admittance;
  return gains;
}
