import { first, pair, plus, scaled, second, type Pair } from './arithmetic.ts';
import type { Configuration, State } from './configuration.ts';
import { ea, eb, ec, source } from './variables.ts';

/** For each pair of states there are 4 × 4 gains: from each of f's coefficients to c1, c2, c3 and the error. */
const GAINS_SIZE = 128;

/** Writes each state's cubic and its error, for a piece of this level. Needs the inputs' whole waves. */
export function solveStates(configuration: Configuration, level: i32): void {
  const link = configuration.states;
  let gains = configuration.gains(level);
  // Only the source drives the link, and it is a straight line. Only the back-EMFs drive the currents.
  const linkSlope = link.source * source.c1;
  for (let state = link.next; state; state = state!.next) {
    state.low = state.ofEmfs(ea.low, eb.low, ec.low);
    state.high = state.ofEmfs(ea.high, eb.high, ec.high);
  }

  for (let state: State | null = link; state; state = state!.next) {
    let early = lineResponse(link.start, linkSlope, gains);
    let late = lineResponse(link.start, linkSlope, gains + 16);
    gains += GAINS_SIZE;
    for (let input = link.next; input; input = input!.next) {
      early = plus(early, response(input, gains));
      late = plus(late, response(input, gains + 16));
      gains += GAINS_SIZE;
    }
    const variable = state.variable;
    variable.setPairs(pair(variable.c0, first(early)), f64x2.shuffle(early, late, 1, 2));
    variable.error = abs(second(late));
  }
}

// These give two of the four results.

function lineResponse(start: f64, slope: f64, gains: usize): Pair {
  return plus(scaled(start, v128.load(gains)), scaled(slope, v128.load(gains, 32)));
}

function response(f: State, gains: usize): Pair {
  const curve = plus(
    scaled(first(f.high), v128.load(gains, 64)),
    scaled(second(f.high), v128.load(gains, 96)),
  );
  return plus(lineResponse(f.start, second(f.low), gains), curve);
}
