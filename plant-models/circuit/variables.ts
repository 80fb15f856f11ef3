import { Wave } from '../wave.ts';

// Every voltage and current in the circuit is a weighted sum of these variables.

/** The constant 1, which carries diode drops. */
export const ONE = 0;
export const SOURCE = 1;
/** Phase A's back-EMF; B and C follow. */
export const EMF = 2;
/** The link voltage. Variables before it are inputs, and those from it on are state. */
export const LINK = 5;
/** Phase A's winding current; B, C and the currents of shorts with inductance follow. */
export const CURRENT = 6;

export class Variable extends Wave {
  /** For the link and the inductors: the value that the last piece ended with. */
  state = 0;
  /** Bounds on its movement and on its error in the planned piece. */
  reach = 0;
  error = 0;
}

/** A weight for each variable. */
export type Sum = number[];

/** What is left when terms cancel to this share of their size is rounding. */
export const CANCELLED = 1e-14;

export function variableSum(variable: number): Sum {
  const sum: Sum = [];
  while (sum.length < variable) sum.push(0);
  sum.push(1);
  return sum;
}

/** Adds up factor·sum. Weights that cancel become exactly zero, which keeps the equations sparse. */
export function combine(parts: [factor: number, sum: Sum][]): Sum {
  const total: Sum = [];
  const sizes: number[] = [];
  for (let part = 0; part < parts.length; part++) {
    const factor = parts[part][0];
    const sum = parts[part][1];
    for (let variable = 0; factor !== 0 && variable < sum.length; variable++) {
      if (variable === total.length) {
        total.push(0);
        sizes.push(0);
      }
      if (sum[variable] === 0) continue;
      total[variable] += factor * sum[variable];
      sizes[variable] += Math.abs(factor * sum[variable]);
    }
  }
  for (let variable = 0; variable < total.length; variable++) {
    if (Math.abs(total[variable]) <= CANCELLED * sizes[variable]) total[variable] = 0;
  }
  return total;
}
