import { firstCrossing, newCubic } from '../cubic.ts';
import { TOLERANCE } from '../step-control.ts';
import { Configuration } from './configuration.ts';
import { DIODE_SHIFT, GATE_SHIFT, type Network } from './network.ts';
import { CANCELLED, CURRENT } from './variables.ts';

// Errors are judged against no less than these, in volts and amperes.
const LEAST_VOLTAGE = 0.1;
const LEAST_CURRENT = 1e-3;
/** A net current into an island of up to this many tolerances is solver error, and is dropped. */
const INFLOW_TOLERANCES = 4;
/** A diode's current at turn-off may drive this share of the link voltage across the largest resistance. */
const LARGEST_KICK = 1e-3;
/** Flipping the first violated guard ends for a passive circuit; this bounds it under rounding too. */
const MOST_FLIPS = 64;

/** Decides which diodes and IGBTs conduct, and finds when that changes. */
export class Conduction {
  /** The errors allowed in the piece, in volts and amperes. */
  voltageTolerance = 0;
  currentTolerance = 0;
  /** After `search`: when the first guard fails, and the bit that then flips. */
  changeAt = Infinity;
  changeBit = 0;

  private readonly configurations = new Map<number, Configuration>();
  private readonly largestResistance: number;
  private readonly roundingPerVolt: number;
  private currentRounding = 0;
  private readonly margins = new Float64Array(16);
  private readonly margin = newCubic();

  constructor(
    private readonly network: Network,
    private readonly terms: Float64Array,
  ) {
    const resistances = network.branches.map(({ resistance }) => resistance);
    // A current is derived as a difference of voltages over a resistance.
    this.roundingPerVolt = (2 * CANCELLED) / Math.min(...resistances);
    this.largestResistance = Math.max(
      ...resistances,
      ...network.inductors.map(({ faultResistance }) => faultResistance),
    );
  }

  /** Sets the tolerances for a piece with voltages and currents of these sizes. */
  scale(volts: number, amperes: number): void {
    this.currentRounding = this.roundingPerVolt * (volts + 1);
    this.voltageTolerance = TOLERANCE * (volts + LEAST_VOLTAGE);
    this.currentTolerance = TOLERANCE * (amperes + LEAST_CURRENT) + this.currentRounding;
  }

  configuration(mode: number): Configuration {
    let configuration = this.configurations.get(mode);
    if (configuration === undefined) {
      configuration = new Configuration(this.network, mode);
      this.configurations.set(mode, configuration);
    }
    return configuration;
  }

  /** The configuration that agrees with the gates and the state, starting from the one that held before. */
  settle(before: Configuration, gates: number): Configuration {
    const changed = (before.mode >> GATE_SHIFT) ^ gates;
    let configuration = changed ? this.configuration(this.guess(before.mode, gates, changed)) : before;
    for (let flips = 0; flips < MOST_FLIPS; flips++) {
      const bit = this.forcedDiode(configuration) || this.violatedGuard(configuration);
      if (bit === 0) return configuration;
      configuration = this.configuration(configuration.mode ^ bit);
    }
    for (let guard = 0; guard < configuration.guards.count; guard++)
      this.margins[guard] = configuration.guards.value(guard, this.terms);
    return configuration;
  }

  /**
   * Looks for the first guard to fail within `length`. `reaches` and `errors` bound each variable's
   * movement and error. False if one fails but the piece is too coarse to say when.
   */
  search(configuration: Configuration, length: number, reaches: Float64Array, errors: Float64Array): boolean {
    const { guards } = configuration;
    let sure = true;
    this.changeAt = Infinity;
    for (let guard = 0; guard < guards.count; guard++) {
      const start = this.margins[guard];
      if (start >= guards.bound(guard, reaches)) continue;
      // A margin that starts near zero must fall by more than its own error, so that a diode cannot flicker.
      const error = guards.bound(guard, errors);
      const allowed = this.allowedError(configuration, guard);
      const rounding = this.rounding(configuration, guard);
      const level = Math.min(0, start - Math.min(2 * error, allowed) - rounding);
      guards.cubic(guard, this.terms, this.margin, 0);
      const at = firstCrossing(this.margin, length, level, -1);
      if (at >= this.changeAt) continue;
      this.changeAt = at;
      this.changeBit = configuration.guardBits[guard];
      sure = error <= allowed + rounding;
    }
    return sure;
  }

  private allowedError({ currentGuards }: Configuration, guard: number): number {
    if ((currentGuards & (1 << guard)) === 0) return this.voltageTolerance;
    const kick = (this.voltageTolerance / TOLERANCE) * LARGEST_KICK;
    return Math.min(this.currentTolerance, kick / this.largestResistance);
  }

  /** A margin smaller than this has no sign. */
  private rounding(configuration: Configuration, guard: number): number {
    const inherent = configuration.currentGuards & (1 << guard) ? this.currentRounding : 0;
    const summing = 2 * CANCELLED * configuration.guards.size(guard, this.terms);
    return inherent + summing + 1e-6 * this.allowedError(configuration, guard);
  }

  /** The usual outcome of a gate edge, which saves trying others: the switch conducts, or else a diode. */
  private guess(before: number, gates: number, changed: number): number {
    let mode = (before & ((1 << GATE_SHIFT) - 1)) | (gates << GATE_SHIFT);
    for (let leg = 0; leg < 3; leg++) {
      const pair = 3 << (2 * leg);
      if ((changed & pair) === 0) continue;
      mode = (mode & ~(pair | (pair << DIODE_SHIFT))) | (gates & pair);
      const current = this.terms[4 * (CURRENT + leg)];
      if ((gates & pair) === 0 && Math.abs(current) > this.currentTolerance) {
        mode |= (current < 0 ? 1 : 2) << (DIODE_SHIFT + 2 * leg);
      }
    }
    return mode;
  }

  /** An inductor current with nowhere to go drives its terminal to a rail. */
  private forcedDiode({ inflows, inflowDiodes, dependents, dependentSums }: Configuration): number {
    const { terms } = this;
    let balanced = true;
    for (let island = 0; island < inflows.count; island++) {
      const inflow = inflows.value(island, terms);
      if (inflow === 0) continue;
      if (Math.abs(inflow) > INFLOW_TOLERANCES * this.currentTolerance)
        return inflowDiodes[island] << (inflow > 0 ? 0 : 1);
      balanced = false;
    }
    if (!balanced) {
      for (let i = 0; i < dependents.length; i++) terms[4 * dependents[i]] = dependentSums.value(i, terms);
    }
    return 0;
  }

  private violatedGuard(configuration: Configuration): number {
    const { guards } = configuration;
    for (let guard = 0; guard < guards.count; guard++) {
      const margin = guards.value(guard, this.terms);
      if (margin < 0 && margin < -this.rounding(configuration, guard)) return configuration.guardBits[guard];
      this.margins[guard] = margin;
    }
    return 0;
  }
}
