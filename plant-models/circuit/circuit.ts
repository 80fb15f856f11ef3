import { newCubic, type Cubic } from '../cubic.ts';
import { Account } from '../ledger.ts';
import { EARLY, integralOfProduct, LATE, MIDDLE_WEIGHT, OUTER_WEIGHT } from '../quadrature.ts';
import { ANALOG_SIGNALS } from '../signals.ts';
import { TOLERANCE } from '../step-control.ts';
import type { Collocation } from './collocation.ts';
import { Conduction } from './conduction.ts';
import type { Configuration } from './configuration.ts';
import { SOURCE_BLOCKED, SOURCE_LIMITED, type Network } from './network.ts';
import { StateSolver } from './state-solver.ts';
import { CURRENT, LINK, ONE, SOURCE } from './variables.ts';

export interface CircuitState {
  mode: number;
  /** The link voltage, then the inductors' currents in the network's order. */
  values: number[];
  /** The size of the recent winding currents, against which errors are judged. */
  currentScale: number;
}

const SUPPLY_CURRENT = ANALOG_SIGNALS.indexOf('isupply');
const BRIDGE_CURRENT = ANALOG_SIGNALS.indexOf('ibus');
const OUTER_ROOT = Math.sqrt(OUTER_WEIGHT);
const MIDDLE_ROOT = Math.sqrt(MIDDLE_WEIGHT);

/** The link's current may err this much more than a winding's, since its errors do not build up. */
const LINK_LENIENCE = 5;
/** The current scale fades by this factor with each piece. */
const FADING = 0.99;

/**
 * The supply, link, bridge, windings and shorts of one network. A piece is planned with `begin`, `solve`
 * and `search`, none of which changes the state; `advance` does.
 */
export class Circuit {
  /** Four cubic coefficients for each variable. The caller writes the inputs'. */
  readonly terms: Float64Array;
  readonly conduction: Conduction;
  /** The configuration of the planned piece. */
  planned: Configuration;

  private configuration: Configuration;
  private readonly values: Float64Array;
  private currentScale: number;
  private readonly solver: StateSolver;
  private readonly reaches: Float64Array;
  private readonly samples: Float64Array;
  private readonly supplyCurrent = newCubic();
  private readonly sourceVoltage: Cubic;
  private readonly linkVoltage: Cubic;

  constructor(
    readonly network: Network,
    state: CircuitState,
  ) {
    const variables = CURRENT + network.inductors.length;
    this.terms = new Float64Array(4 * variables);
    this.terms[4 * ONE] = 1;
    this.sourceVoltage = this.terms.subarray(4 * SOURCE, 4 * SOURCE + 4);
    this.linkVoltage = this.terms.subarray(4 * LINK, 4 * LINK + 4);
    this.reaches = new Float64Array(variables);
    this.samples = new Float64Array(3 * variables);
    this.samples.set([OUTER_ROOT, MIDDLE_ROOT, OUTER_ROOT], 3 * ONE);
    this.solver = new StateSolver(this.terms);
    this.conduction = new Conduction(network, this.terms);
    this.values = new Float64Array(state.values);
    this.currentScale = state.currentScale;

    const { absorbs, limit, lost } = network.source;
    const impossible =
      (absorbs || lost ? SOURCE_BLOCKED : 0) | (limit === undefined || lost ? SOURCE_LIMITED : 0);
    this.planned = this.configuration = this.conduction.configuration(state.mode & ~impossible);
  }

  /** Needs the inputs' values at the start of the piece. */
  begin(gates: number): void {
    const { terms, values } = this;
    for (let i = 0; i < values.length; i++) terms[4 * (LINK + i)] = values[i];
    this.conduction.scale(Math.abs(values[0]), this.currentScale);
    this.planned = this.conduction.settle(this.configuration, gates);
    this.solver.start(this.planned);
  }

  /** The lasting rate of change of weights · (winding currents). */
  windingRate(weights: Float64Array, { persistence }: Collocation): number {
    const { windingShares: shares } = this.planned;
    let rate = 0;
    for (let i = 1; i < persistence.length; i++) {
      const weight =
        shares[3 * i] * weights[0] + shares[3 * i + 1] * weights[1] + shares[3 * i + 2] * weights[2];
      rate += weight * this.solver.slopes[i] * persistence[i];
    }
    return rate;
  }

  /** Needs the inputs' cubics. Returns the error as a share of what is allowed. */
  solve(collocation: Collocation): number {
    const { terms, planned } = this;
    const { states, voltageGains, dependents, dependentSums } = planned;
    const { voltageTolerance, currentTolerance } = this.conduction;
    const { errors } = this.solver;
    this.solver.solve(planned, collocation);
    for (let i = 0; i < dependents.length; i++) dependentSums.cubic(i, terms, terms, 4 * dependents[i]);

    let volts = errors[LINK];
    let share = 0;
    for (let i = 1; i < states.length; i++) {
      const error = errors[states[i]];
      volts += error * voltageGains[i];
      share += error / (currentTolerance + TOLERANCE * Math.abs(terms[4 * states[i]]));
    }
    // An error in the link's voltage is one in its current too: through a short, or as charge that no source makes up.
    const { linkConductance, sourceHoldsLink } = planned;
    const admittance =
      linkConductance + (sourceHoldsLink ? 0 : this.network.capacitance / collocation.length);
    if (admittance > 0) {
      const drawn = Math.abs(planned.outputs.value(BRIDGE_CURRENT, terms));
      share = Math.max(
        share,
        (errors[LINK] * admittance) / (LINK_LENIENCE * (currentTolerance + TOLERANCE * drawn)),
      );
    }
    return Math.max(share, volts / voltageTolerance);
  }

  /** See Conduction.search. */
  search(length: number): boolean {
    const { terms, reaches } = this;
    for (let variable = SOURCE, at = 4 * SOURCE; variable < reaches.length; variable++, at += 4) {
      reaches[variable] =
        length *
        (Math.abs(terms[at + 1]) + length * (Math.abs(terms[at + 2]) + length * Math.abs(terms[at + 3])));
    }
    return this.conduction.search(this.planned, length, reaches, this.solver.errors);
  }

  /** One of the configuration's outputs. */
  signal(output: number, out: Cubic): void {
    this.planned.outputs.cubic(output, this.terms, out, 0);
    if (output !== SUPPLY_CURRENT || !this.planned.sourceHoldsLink) return;
    // From the link's balance of currents, since Ohm's law on a stiff source would magnify the voltage's error.
    const { capacitance } = this.network;
    out[0] += capacitance * this.linkVoltage[1];
    out[1] += 2 * capacitance * this.linkVoltage[2];
    out[2] += 3 * capacitance * this.linkVoltage[3];
  }

  /** Adds the energy that flows in the planned piece's first `length` seconds. */
  book(length: number, totals: Float64Array): void {
    const { terms, samples, supplyCurrent, planned } = this;
    const early = EARLY * length;
    const middle = 0.5 * length;
    const late = LATE * length;
    for (let i = 0; i < planned.states.length; i++) {
      const variable = planned.states[i];
      const c0 = terms[4 * variable];
      const c1 = terms[4 * variable + 1];
      const c2 = terms[4 * variable + 2];
      const c3 = terms[4 * variable + 3];
      samples[3 * variable] = OUTER_ROOT * (c0 + early * (c1 + early * (c2 + early * c3)));
      samples[3 * variable + 1] = MIDDLE_ROOT * (c0 + middle * (c1 + middle * (c2 + middle * c3)));
      samples[3 * variable + 2] = OUTER_ROOT * (c0 + late * (c1 + late * (c2 + late * c3)));
    }
    planned.losses.book(samples, length, totals);

    this.signal(SUPPLY_CURRENT, supplyCurrent);
    const given = integralOfProduct(this.sourceVoltage, supplyCurrent, length);
    totals[Account.source] += given;
    totals[Account.supply] += planned.sourceConnected
      ? this.network.source.resistance * integralOfProduct(supplyCurrent, supplyCurrent, length)
      : given - integralOfProduct(this.linkVoltage, supplyCurrent, length);
  }

  /** Adds `sign` times the energy in the capacitor and the inductors, `s` into the planned piece. */
  bookStored(s: number, sign: number, totals: Float64Array): void {
    const values = this.values.slice();
    if (s > 0) this.evaluate(s, values);
    totals[Account.link] += (sign * this.network.capacitance * values[0] ** 2) / 2;
    totals[Account.magnetic] += sign * magneticEnergy(this.network, values);
  }

  /** `flip` is the bit of the guard that fails there, or zero. */
  advance(s: number, flip: number): void {
    const { values, planned } = this;
    this.evaluate(s, values);
    const largest = Math.max(Math.abs(values[1]), Math.abs(values[2]), Math.abs(values[3]));
    this.currentScale = Math.max(largest, FADING * this.currentScale);
    this.configuration = flip ? this.conduction.configuration(planned.mode ^ flip) : planned;
  }

  save(): CircuitState {
    return {
      mode: this.configuration.mode,
      values: Array.from(this.values),
      currentScale: this.currentScale,
    };
  }

  private evaluate(s: number, values: Float64Array): void {
    const { terms } = this;
    for (let i = 0, at = 4 * LINK; i < values.length; i++, at += 4) {
      values[i] = terms[at] + s * (terms[at + 1] + s * (terms[at + 2] + s * terms[at + 3]));
    }
  }
}

/** `values` as in CircuitState. */
export function magneticEnergy({ inductors }: Network, values: ArrayLike<number>): number {
  return inductors.reduce((sum, { inductance }, place) => sum + (inductance * values[1 + place] ** 2) / 2, 0);
}
