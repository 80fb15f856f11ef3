import { TOLERANCE } from '../step-control.ts';
import { Wave } from '../wave.ts';
import { Configuration, type BoundGuard } from './configuration.ts';
import { DIODE_SHIFT, GATE_SHIFT, type Network } from './network.ts';
import { CANCELLED, CURRENT, LINK, type Variable } from './variables.ts';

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
  /** Of any inductor, at the start of the piece. The caller sets it. */
  largestCurrent = 0;
  /** After `search`: when the first guard fails, and the bit that then flips. */
  changeAt = Infinity;
  changeBit = 0;

  private readonly configurations = new Map<number, Configuration>();
  private readonly largestResistance: number;
  private readonly roundingPerVolt: number;
  private currentRounding = 0;
  private sure = true;
  private readonly link: Variable;
  private readonly margin = new Wave();

  constructor(
    private readonly network: Network,
    private readonly variables: Variable[],
  ) {
    this.link = variables[LINK];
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
    return this.configurations.get(mode) ?? this.derive(mode);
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
    for (const { margin } of configuration.nearGuards) margin.evaluate();
    return configuration;
  }

  /** Looks for the first guard to fail within `length`. False if one does but the piece is too coarse to say when. */
  search(configuration: Configuration, length: number): boolean {
    const { states } = configuration.equations;
    let safe = true;
    for (let i = 0; i < states.length; i++) {
      const { variable } = states[i];
      const reach = (variable.reach = variable.reachOver(length));
      if (i === 0 ? variable.c0 < reach : Math.abs(variable.c0) + reach > configuration.safeCurrent)
        safe = false;
    }
    const guards = safe ? configuration.nearGuards : configuration.guards;
    for (let i = 0; !safe && i < guards.length; i++) guards[i].margin.evaluate();
    this.sure = true;
    this.changeAt = Infinity;
    for (let i = 0; i < guards.length; i++) {
      if (!guards[i].margin.staysPositive()) this.searchClosely(guards[i], length);
    }
    return this.sure;
  }

  private searchClosely(guard: BoundGuard, length: number): void {
    // A margin that starts near zero must fall by more than its own error, so that a diode cannot flicker.
    const error = guard.margin.error();
    const allowed = this.allowedError(guard);
    const rounding = this.rounding(guard);
    const level = Math.min(0, guard.margin.start - Math.min(2 * error, allowed) - rounding);
    guard.margin.writeTo(this.margin);
    const at = this.margin.crossing(length, level, -1);
    if (at >= this.changeAt) return;
    this.changeAt = at;
    this.changeBit = guard.bit;
    this.sure = error <= allowed + rounding;
  }

  private derive(mode: number): Configuration {
    const configuration = new Configuration(this.network, mode, this.variables);
    this.configurations.set(mode, configuration);
    return configuration;
  }

  private allowedError({ isCurrent }: BoundGuard): number {
    if (!isCurrent) return this.voltageTolerance;
    const kick = (this.voltageTolerance / TOLERANCE) * LARGEST_KICK;
    return Math.min(this.currentTolerance, kick / this.largestResistance);
  }

  /** A margin smaller than this has no sign. */
  private rounding(guard: BoundGuard): number {
    const inherent = guard.isCurrent ? this.currentRounding : 0;
    return inherent + 2 * CANCELLED * guard.margin.size() + 1e-6 * this.allowedError(guard);
  }

  /** The usual outcome of a gate edge, which saves trying others: the switch conducts, or else a diode. */
  private guess(before: number, gates: number, changed: number): number {
    let mode = (before & ((1 << GATE_SHIFT) - 1)) | (gates << GATE_SHIFT);
    for (let leg = 0; leg < 3; leg++) {
      const pair = 3 << (2 * leg);
      if ((changed & pair) === 0) continue;
      mode = (mode & ~(pair | (pair << DIODE_SHIFT))) | (gates & pair);
      const current = this.variables[CURRENT + leg].c0;
      if ((gates & pair) === 0 && Math.abs(current) > this.currentTolerance) {
        mode |= (current < 0 ? 1 : 2) << (DIODE_SHIFT + 2 * leg);
      }
    }
    return mode;
  }

  /** An inductor current with nowhere to go drives its terminal to a rail. */
  private forcedDiode({ islands, dependents }: Configuration): number {
    let balanced = true;
    for (let i = 0; i < islands.length; i++) {
      const { inflow, diode } = islands[i];
      inflow.evaluate();
      if (inflow.start === 0) continue;
      if (Math.abs(inflow.start) > INFLOW_TOLERANCES * this.currentTolerance)
        return diode << (inflow.start > 0 ? 0 : 1);
      balanced = false;
    }
    for (let i = 0; !balanced && i < dependents.length; i++)
      dependents[i].formula.writeTo(dependents[i].variable);
    return 0;
  }

  private violatedGuard(configuration: Configuration): number {
    const safe = this.link.c0 >= 0 && this.largestCurrent < configuration.safeCurrent;
    const guards = safe ? configuration.nearGuards : configuration.guards;
    for (let i = 0; i < guards.length; i++) {
      const { margin } = guards[i];
      margin.evaluate();
      if (margin.start < 0 && margin.start < -this.rounding(guards[i])) return guards[i].bit;
    }
    return 0;
  }
}
