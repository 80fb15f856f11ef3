import { STEP_LENGTHS } from '../step-control.ts';
import { Wave } from '../wave.ts';
import { collocate } from './collocation.ts';
import { Formula } from './formula.ts';
import type { Matrix } from './invert.ts';
import { LINK, type Sum, type Variable } from './variables.ts';

/** One independent state: the link's voltage or an inductor's current. */
export interface State {
  variable: Variable;
  /** Its whole rate of change, and the part of it that comes from the inputs. */
  rate: Formula;
  driven: Formula;
  /** f in y' = A·y + f(s), where y is the change since the start of the piece. */
  forcing: Wave;
  /** Its share in each winding's current. */
  shareA: number;
  shareB: number;
  shareC: number;
  /** The most that one unit of it adds to a node's voltage. */
  voltageGain: number;
}

interface Coupling {
  forcing: Wave;
  gains: number[];
  next: Coupling | undefined;
}

/** x' = A·x + B·u for one mode, and the cubics that solve it over a piece. */
export class StateEquations {
  /** The link first. */
  readonly states: State[];
  /** The inverse of the shortest time constant of a winding's current. */
  readonly windingRate: number;
  private readonly matrix: Matrix;
  /** By level, then by state. */
  private readonly couplings = new Array<(Coupling | undefined)[] | undefined>(STEP_LENGTHS.length).fill(
    undefined,
  );

  constructor(places: number[], rates: Sum[], windings: Sum[], voltages: Sum[], variables: Variable[]) {
    this.matrix = rates.map((rate) => places.map((place) => rate[place] ?? 0));
    this.states = places.map((place, state) => ({
      variable: variables[place],
      rate: new Formula(rates[state], variables),
      driven: new Formula(rates[state].slice(0, LINK), variables),
      forcing: new Wave(),
      shareA: windings[0][place] ?? 0,
      shareB: windings[1][place] ?? 0,
      shareC: windings[2][place] ?? 0,
      voltageGain: voltages.reduce((most, voltage) => Math.max(most, Math.abs(voltage[place] ?? 0)), 0),
    }));
    this.windingRate = this.states.reduce(
      (most, { shareA, shareB, shareC }, i) =>
        shareA || shareB || shareC ? Math.max(most, -this.matrix[i][i]) : most,
      0,
    );
  }

  /** Needs the inputs' whole waves, and each `rate` evaluated. */
  solve(level: number): void {
    const { states } = this;
    const couplings = this.couplings[level] ?? this.derive(level);
    for (let i = 0; i < states.length; i++) {
      const { driven, forcing, rate } = states[i];
      driven.writeTo(forcing);
      forcing.c0 = rate.start;
    }
    for (let i = 0; i < states.length; i++) {
      let c1 = 0;
      let c2 = 0;
      let c3 = 0;
      let error = 0;
      for (let coupling = couplings[i]; coupling !== undefined; coupling = coupling.next) {
        const { c0: f0, c1: f1, c2: f2, c3: f3 } = coupling.forcing;
        const { gains } = coupling;
        c1 += gains[0] * f0;
        c2 += gains[1] * f0;
        c3 += gains[2] * f0;
        error += gains[3] * f0;
        if (f1 === 0 && f2 === 0 && f3 === 0) continue;
        c1 += gains[4] * f1 + gains[8] * f2 + gains[12] * f3;
        c2 += gains[5] * f1 + gains[9] * f2 + gains[13] * f3;
        c3 += gains[6] * f1 + gains[10] * f2 + gains[14] * f3;
        error += gains[7] * f1 + gains[11] * f2 + gains[15] * f3;
      }
      const { variable } = states[i];
      variable.c1 = c1;
      variable.c2 = c2;
      variable.c3 = c3;
      variable.error = Math.abs(error);
    }
  }

  private derive(level: number): (Coupling | undefined)[] {
    const couplings = collocate(this.matrix, STEP_LENGTHS[level]).map((row) =>
      row.reduce<Coupling | undefined>(
        (next, gains, input) =>
          gains.some((gain) => gain !== 0) ? { forcing: this.states[input].forcing, gains, next } : next,
        undefined,
      ),
    );
    this.couplings[level] = couplings;
    return couplings;
  }
}
