import { CANCELLED, CURRENT, DIODE_SHIFT, GATE_SHIFT } from '../solver/numbering.ts';
import { Wave } from './wave.ts';
import { smaller } from './arithmetic.ts';
import { configurationOf, type Configuration, type Guard } from './configuration.ts';
import { gatherStarts } from './formula.ts';
import { drive } from './memory.ts';
import { TOLERANCE } from './step-control.ts';
import { link, variableAt } from './variables.ts';

// Errors are judged against no less than these, in volts and amperes.
const LEAST_VOLTAGE = 0.1;
const LEAST_CURRENT = 1e-3;
/** A net current into an island of up to this many tolerances is solver error, and is dropped. */
const INFLOW_TOLERANCES = 4;
/** A diode's current at turn-off may drive this share of the link voltage across the largest resistance. */
const LARGEST_KICK = 1e-3;
/** Flipping the first violated guard ends for a passive circuit; this bounds it under rounding too. */
const MOST_FLIPS = 64;

const margin = changetype<Wave>(memory.data(offsetof<Wave>()));

/** Decides which diodes and IGBTs conduct, and finds when that changes. */
class Conduction {
  /** The errors allowed in the piece, in volts and amperes. */
  voltageTolerance: f64 = 0;
  currentTolerance: f64 = 0;
  /** Of any inductor, at the start of the piece. The caller sets it. */
  largestCurrent: f64 = 0;
  /** After `search`: when the first guard fails, and the bit that then flips. */
  changeAt: f64 = 0;
  changeBit: i32 = 0;

  private sure: bool = false;
  private currentRounding: f64 = 0;

  /** Sets the tolerances for a piece with voltages and currents of these sizes. */
  scale(volts: f64, amperes: f64): void {
    // A current is derived as a difference of voltages over a resistance.
    this.currentRounding = ((2 * CANCELLED) / drive.leastResistance) * (volts + 1);
    this.voltageTolerance = TOLERANCE * (volts + LEAST_VOLTAGE);
    this.currentTolerance = TOLERANCE * (amperes + LEAST_CURRENT) + this.currentRounding;
  }

  /** The configuration that agrees with the gates and the state, starting from the mode that held before. */
  settle(before: i32, gates: i32): Configuration {
    const changed = (before >> GATE_SHIFT) ^ gates;
    let mode = changed ? this.guess(before, gates, changed) : before;
    for (let flips = 0; flips < MOST_FLIPS; flips++) {
      const configuration = configurationOf(mode);
      const bit = this.forcedDiode(configuration) || this.violatedGuard(configuration);
      if (bit === 0) return configuration;
      mode ^= bit;
    }
    const last = configurationOf(mode);
    for (let guard = last.nearGuards; guard; guard = guard!.next) guard.evaluate();
    return last;
  }

  /**
   * Looks for the first guard to fail within `length`, over which the variables have been bounded. False if one does
   * but the piece is too coarse to say when.
   */
  search(configuration: Configuration, length: f64): bool {
    let safe = !(link.c0 < link.reach);
    for (let state = configuration.states.next; state; state = state!.next)
      if (abs(state.variable.c0) + state.variable.reach > configuration.safeCurrent) safe = false;
    this.sure = true;
    this.changeAt = Infinity;
    for (let guard = safe ? configuration.nearGuards : configuration.guards; guard; guard = guard!.next) {
      if (!safe) guard.evaluate();
      if (!guard.staysPositive()) this.searchClosely(guard, length);
    }
    return this.sure;
  }

  private searchClosely(guard: Guard, length: f64): void {
    // A margin that starts near zero must fall by more than its own error, so that a diode cannot flicker.
    const error = guard.error();
    const allowed = this.allowedError(guard);
    const rounding = this.rounding(guard);
    const level = smaller(0, guard.start - smaller(2 * error, allowed) - rounding);
    guard.writeTo(margin);
    const at = margin.crossing(length, level, -1);
    if (at >= this.changeAt) return;
    this.changeAt = at;
    this.changeBit = guard.bit;
    this.sure = error <= allowed + rounding;
  }

  private allowedError(guard: Guard): f64 {
    if (!guard.isCurrent) return this.voltageTolerance;
    const kick = (this.voltageTolerance / TOLERANCE) * LARGEST_KICK;
    return smaller(this.currentTolerance, kick / drive.largestResistance);
  }

  /** A margin smaller than this has no sign. */
  private rounding(guard: Guard): f64 {
    const inherent = guard.isCurrent ? this.currentRounding : 0;
    return inherent + 2 * CANCELLED * guard.size() + 1e-6 * this.allowedError(guard);
  }

  /** The usual outcome of a gate edge, which saves trying others: the switch conducts, or else a diode. */
  private guess(before: i32, gates: i32, changed: i32): i32 {
    let mode = (before & ((1 << GATE_SHIFT) - 1)) | (gates << GATE_SHIFT);
    for (let leg = 0; leg < 3; leg++) {
      const pair = 3 << (2 * leg);
      if ((changed & pair) === 0) continue;
      mode = (mode & ~(pair | (pair << DIODE_SHIFT))) | (gates & pair);
      const current = variableAt(CURRENT + leg).c0;
      if ((gates & pair) === 0 && abs(current) > this.currentTolerance) {
        mode |= (current < 0 ? 1 : 2) << (DIODE_SHIFT + 2 * leg);
      }
    }
    return mode;
  }

  /** An inductor current with nowhere to go drives its terminal to a rail. */
  private forcedDiode(configuration: Configuration): i32 {
    let balanced = true;
    for (let inflow = configuration.inflows; inflow; inflow = inflow!.next) {
      const amperes = inflow.evaluate();
      if (amperes === 0) continue;
      if (abs(amperes) > INFLOW_TOLERANCES * this.currentTolerance)
        return inflow.diode << (amperes > 0 ? 0 : 1);
      balanced = false;
    }
    if (balanced) return 0;
    configuration.followStates();
    gatherStarts();
    return 0;
  }

  private violatedGuard(configuration: Configuration): i32 {
    const safe = link.c0 >= 0 && this.largestCurrent < configuration.safeCurrent;
    for (let guard = safe ? configuration.nearGuards : configuration.guards; guard; guard = guard!.next) {
      const start = guard.evaluate();
      if (start < 0 && start < -this.rounding(guard)) return guard.bit;
    }
    return 0;
  }
}

export const conduction = changetype<Conduction>(memory.data(offsetof<Conduction>()));
