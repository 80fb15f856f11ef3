import { pair, type Pair } from './arithmetic.ts';

// Sine and cosine of an angle of about one turn at most, from the nearest entry of a table. It takes a third of
// the library's time, and is as exact.

const STEPS = 64;
const STEP = (2 * Math.PI) / STEPS;

/** A quarter turn more than a whole one, for the cosine. */
const SINES = memory.data(8 * (STEPS + STEPS / 4));
for (let place = 0; place < STEPS + STEPS / 4; place++) store<f64>(SINES + 8 * place, Math.sin(place * STEP));

export function sineAndCosine(angle: f64): Pair {
  const steps = nearest(angle * (1 / STEP));
  const rest = angle - steps * STEP;
  const square = rest * rest;
  const restSin = rest * (1 + square * (-1.0 / 6 + square * (1.0 / 120 - square * (1.0 / 5040))));
  const restCos = 1 + square * (-0.5 + square * (1.0 / 24 + square * (-1.0 / 720 + square * (1.0 / 40320))));
  const entry = SINES + 8 * (i32(steps) & (STEPS - 1));
  const sin = load<f64>(entry);
  const cos = load<f64>(entry + 8 * (STEPS / 4));
  return pair(sin * restCos + cos * restSin, cos * restCos - sin * restSin);
}
