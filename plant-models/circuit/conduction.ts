import { firstCrossing, newCubic } from '../cubic.ts';
import { Configuration } from './configuration.ts';
import { DIODE_SHIFT, GATE_SHIFT, type Network } from './network.ts';
import { CURRENT } from './variables.ts';

/** A net current into an island of up to this many bands is solver error, and is dropped. */
const INFLOW_BANDS = 4;
/** Flipping the first violated guard ends for a passive circuit; this bounds it under rounding too. */
const MOST_FLIPS = 64;

/** Decides which diodes and IGBTs conduct, and finds when that changes. */
export class Conduction {
  /** Margins closer to zero than this count as zero: volts, then amperes. */
  readonly bands = new Float64Array(2);
  /** After `search`: when the first guard fails, and the bit that then flips. */
  changeAt = Infinity;
  changeBit = 0;

  private readonly configurations = new Map<number, Configuration>();
  private readonly margins = new Float64Array(16);
  private readonly margin = newCubic();

  constructor(
    private readonly network: Network,
    private readonly terms: Float64Array,
  ) {}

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
      if (bit === 0) break;
      configuration = this.configuration(configuration.mode ^ bit);
    }
    return configuration;
  }

  /**
   * Looks for the first guard to fail within `length`. `reaches` and `errors` bound each variable's
   * movement and error. False if one fails but the piece is too coarse to say when.
   */
  search(
    { guards, guardUnits, guardBits }: Configuration,
    length: number,
    reaches: Float64Array,
    errors: Float64Array,
  ): boolean {
    let sure = true;
    this.changeAt = Infinity;
    for (let guard = 0; guard < guards.count; guard++) {
      const start = this.margins[guard];
      if (start >= guards.bound(guard, reaches)) continue;
      // A margin that starts at zero must move a whole band, so that a diode cannot flicker.
      const band = this.bands[guardUnits[guard]];
      const level = start > band ? 0 : start > 0 ? start - band : -band;
      guards.cubic(guard, this.terms, this.margin, 0);
      const at = firstCrossing(this.margin, length, level, -1);
      if (at >= this.changeAt) continue;
      this.changeAt = at;
      this.changeBit = guardBits[guard];
      sure = guards.bound(guard, errors) <= band;
    }
    return sure;
  }

  /** The usual outcome of a gate edge, which saves trying others: the switch conducts, or else a diode. */
  private guess(before: number, gates: number, changed: number): number {
    let mode = (before & ((1 << GATE_SHIFT) - 1)) | (gates << GATE_SHIFT);
    for (let leg = 0; leg < 3; leg++) {
      const pair = 3 << (2 * leg);
      if ((changed & pair) === 0) continue;
      mode = (mode & ~(pair | (pair << DIODE_SHIFT))) | (gates & pair);
      const current = this.terms[4 * (CURRENT + leg)];
      if ((gates & pair) === 0 && Math.abs(current) > this.bands[1]) {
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
      if (Math.abs(inflow) > INFLOW_BANDS * this.bands[1])
        return inflowDiodes[island] << (inflow > 0 ? 0 : 1);
      if (inflow !== 0) balanced = false;
    }
    if (!balanced) {
      for (let i = 0; i < dependents.length; i++) terms[4 * dependents[i]] = dependentSums.value(i, terms);
    }
    return 0;
  }

  private violatedGuard({ guards, guardUnits, guardBits }: Configuration): number {
    for (let guard = 0; guard < guards.count; guard++) {
      const margin = guards.value(guard, this.terms);
      if (margin < -this.bands[guardUnits[guard]]) return guardBits[guard];
      this.margins[guard] = margin;
    }
    return 0;
  }
}
