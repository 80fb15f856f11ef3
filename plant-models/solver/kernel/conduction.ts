import { smaller } from './arithmetic.ts';
import type { Configuration, Guard } from './configuration.ts';
import { configurationOf } from './equations.ts';
import { CANCELLED } from './matrix.ts';
import { airGap, constants } from './memory.ts';
import { commutationOf, netlist } from './netlist.ts';
import { armature } from './reaction.ts';
import { TOLERANCE } from './step-control.ts';
import { Kind, Variable } from './variable.ts';

// Errors are judged against no less than these, in volts and amperes.
const LEAST_VOLTAGE = 0.1;
const LEAST_CURRENT = 1e-3;
/** A net current into an island of up to this many tolerances is solver error, and is dropped. */
const INFLOW_TOLERANCES = 4;
/** A diode's current at turn-off may drive this share of the link voltage across the largest resistance. */
const LARGEST_KICK = 1e-3;
/** A slope counts only beyond this share of its terms' sizes. */
const LEAST_FALL = 1e-9;
/** Flipping the first violated guard ends for a passive circuit; this bounds it under rounding too. */
const MOST_FLIPS = 64;

const margin = changetype<Variable>(memory.data(offsetof<Variable>()));

/** Decides which one-way branches conduct, and finds when that changes. */
class Conduction {
  /** The errors allowed in the step, in volts and amperes. */
  voltageTolerance: f64 = 0;
  currentTolerance: f64 = 0;
  /** After `search`: when the first guard fails, and the bit that then flips. */
  changeAt: f64 = 0;
  changeBit: i32 = 0;

  private sure: bool = false;
  private currentRounding: f64 = 0;

  /** Sets the tolerances for a step with voltages and currents of these sizes. */
  scale(volts: f64, amperes: f64): void {
    // A current is derived as a difference of voltages over a resistance.
    this.currentRounding = ((2 * CANCELLED) / constants.leastResistance) * (volts + 1);
    this.voltageTolerance = TOLERANCE * (volts + LEAST_VOLTAGE);
    this.currentTolerance = TOLERANCE * (amperes + LEAST_CURRENT) + this.currentRounding;
  }

  /**
   * The configuration that agrees with the gates and the state, starting from the mode that held before. No inductor
   * carries more than `amperes`, which is infinite if a capacitor's voltage is negative.
   */
  settle(before: i32, gates: i32, amperes: f64): Configuration {
    let mode = guess(before, gates & netlist.gates);
    for (let flips = 0; flips < MOST_FLIPS; flips++) {
      const configuration = configurationOf(mode);
      const bit = this.forcedDiode(configuration) || this.violatedGuard(configuration, amperes);
      if (bit === 0) return configuration;
      mode ^= bit;
    }
    const last = configurationOf(mode);
    if (airGap.reacts) armature.settle(last);
    for (let guard = last.nearGuards; guard; guard = guard!.nextNear) guard.evaluate();
    return last;
  }

  /**
   * Looks for the first guard to fail within `length`, over which the variables have been bounded. False if one does
   * but the step is too coarse to say when.
   */
  search(configuration: Configuration, length: f64): bool {
    let safe = true;
    for (let state = configuration.states; state; state = state!.next) {
      const variable = state.variable;
      const isUnsafe =
        variable.kind === Kind.Current
          ? abs(variable.c0) + variable.excursion > configuration.safeCurrent
          : variable.c0 < variable.excursion;
      if (isUnsafe) safe = false;
    }
    this.sure = true;
    this.changeAt = Infinity;
    for (let guard = firstGuard(configuration, safe); guard; guard = nextGuard(guard!, safe)) {
      if (!safe) guard.evaluate();
      if (!(guard.start >= guard.excursion())) this.searchClosely(guard, length);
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
    return smaller(this.currentTolerance, kick / constants.largestResistance);
  }

  /** A margin smaller than this has no sign. */
  private rounding(guard: Guard): f64 {
    const inherent = guard.isCurrent ? this.currentRounding : 0;
    return inherent + 2 * CANCELLED * guard.size() + 1e-6 * this.allowedError(guard);
  }

  /** An inductor current with nowhere to go drives its node until a diode opens. */
  private forcedDiode(configuration: Configuration): i32 {
    let balanced = true;
    for (let inflow = configuration.inflows; inflow; inflow = inflow!.next) {
      const amperes = inflow.evaluate();
      if (amperes === 0) continue;
      const diode = amperes > 0 ? inflow.outlet : inflow.inlet;
      if (diode && abs(amperes) > INFLOW_TOLERANCES * this.currentTolerance) return diode;
      balanced = false;
    }
    if (!balanced)
      for (let each = configuration.dependents; each; each = each!.next) each.variable.c0 = each.evaluate();
    return 0;
  }

  private violatedGuard(configuration: Configuration, amperes: f64): i32 {
    if (airGap.reacts) armature.settle(configuration);
    const safe = amperes < configuration.safeCurrent;
    for (let guard = firstGuard(configuration, safe); guard; guard = nextGuard(guard!, safe)) {
      const start = guard.evaluate();
      if (start < 0 && start < -this.rounding(guard)) return guard.bit;
      // Where several diodes meet at no current, only the slopes tell which of them conduct.
      if (guard.isInductive && start <= this.currentTolerance && this.isFalling(guard, configuration))
        return guard.bit;
    }
    return 0;
  }

  /** True for a current that is as good as none, and falls faster than rounding could make it. */
  private isFalling(guard: Guard, configuration: Configuration): bool {
    if (guard.start > this.allowedError(guard)) return false;
    let rate: f64 = 0;
    for (let state = configuration.states; state; state = state!.next) {
      const weight = guard.weightOf(state.variable);
      rate += weight * state.evaluate() + abs(weight) * LEAST_FALL * state.size();
    }
    return rate < 0;
  }
}

function firstGuard(configuration: Configuration, onlyNear: bool): Guard | null {
  return onlyNear ? configuration.nearGuards : configuration.guards;
}

function nextGuard(guard: Guard, onlyNear: bool): Guard | null {
  return onlyNear ? guard.nextNear : guard.next;
}

/** The usual outcome of gate edges, which saves trying others: the switch takes over from the diodes at its node. */
function guess(before: i32, gates: i32): i32 {
  const changed = (before & netlist.gates) ^ gates;
  let clears = 0;
  let sets = 0;
  for (let rest = changed; rest; rest &= rest - 1) {
    const commutation = commutationOf(ctz(rest));
    clears |= commutation.clears;
    if (gates & rest & -rest) sets |= commutation.sets;
  }
  return ((before ^ changed) & ~clears) | sets;
}

export const conduction = changetype<Conduction>(memory.data(offsetof<Conduction>()));
