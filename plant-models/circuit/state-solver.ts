import type { Collocation } from './collocation.ts';
import type { Configuration } from './configuration.ts';
import { EMF, LINK, SOURCE } from './variables.ts';

const VS = 4 * SOURCE;
const EA = 4 * EMF;
const EB = EA + 4;
const EC = EA + 8;

/** Finds the states' cubics over one piece. `terms` has four coefficients for each variable. */
export class StateSolver {
  /** By variable: the estimate of its largest error in the piece. */
  readonly errors: Float64Array;
  /** By state: its rate of change at the start. */
  readonly slopes: Float64Array;
  private readonly forcing: Float64Array;
  private readonly defects: Float64Array;

  constructor(private readonly terms: Float64Array) {
    const variables = terms.length / 4;
    this.errors = new Float64Array(variables);
    this.slopes = new Float64Array(variables);
    this.forcing = new Float64Array(3 * variables);
    this.defects = new Float64Array(variables);
  }

  /** Needs only the variables' values at the start. */
  start({ states, a, b }: Configuration): void {
    const { terms, slopes } = this;
    const n = states.length;
    for (let i = 0; i < n; i++) {
      const at = LINK * i;
      let slope =
        b[at] + b[at + 1] * terms[VS] + b[at + 2] * terms[EA] + b[at + 3] * terms[EB] + b[at + 4] * terms[EC];
      for (let j = 0; j < n; j++) slope += a[i * n + j] * terms[4 * states[j]];
      slopes[i] = slope;
    }
  }

  /** Needs the inputs' whole cubics. */
  solve({ states, a, b }: Configuration, { gains, folds, errorGains }: Collocation): void {
    const { terms, slopes, forcing, defects, errors } = this;
    const n = states.length;
    for (let i = 0; i < n; i++) {
      const at = LINK * i;
      const wa = b[at + 2];
      const wb = b[at + 3];
      const wc = b[at + 4];
      const f1 = wa * terms[EA + 1] + wb * terms[EB + 1] + wc * terms[EC + 1] + b[at + 1] * terms[VS + 1];
      const f2 = wa * terms[EA + 2] + wb * terms[EB + 2] + wc * terms[EC + 2];
      const f3 = wa * terms[EA + 3] + wb * terms[EB + 3] + wc * terms[EC + 3];
      forcing[3 * i] = slopes[i] + folds[0] * f3;
      forcing[3 * i + 1] = f1 + folds[1] * f3;
      forcing[3 * i + 2] = f2 + folds[2] * f3;
      defects[i] = f3;
    }
    for (let i = 0, at = 0; i < n; i++) {
      let c1 = 0;
      let c2 = 0;
      let c3 = 0;
      for (let j = 0; j < 3 * n; j += 3, at += 9) {
        const f0 = forcing[j];
        const f1 = forcing[j + 1];
        const f2 = forcing[j + 2];
        c1 += gains[at] * f0 + gains[at + 1] * f1 + gains[at + 2] * f2;
        c2 += gains[at + 3] * f0 + gains[at + 4] * f1 + gains[at + 5] * f2;
        c3 += gains[at + 6] * f0 + gains[at + 7] * f1 + gains[at + 8] * f2;
      }
      const offset = 4 * states[i];
      terms[offset + 1] = c1;
      terms[offset + 2] = c2;
      terms[offset + 3] = c3;
      for (let j = 0; j < n; j++) defects[j] += a[j * n + i] * c3;
    }
    for (let i = 0; i < n; i++) {
      let error = 0;
      for (let j = 0; j < n; j++) error += errorGains[i * n + j] * defects[j];
      errors[states[i]] = Math.abs(error);
    }
  }
}
