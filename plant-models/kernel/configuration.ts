import { OUTPUTS } from '../solver/numbering.ts';
import type { Pair } from './arithmetic.ts';
import { Formula } from './formula.ts';
import { deriveConfiguration, deriveGains, deriveOutput } from './host.ts';
import { tables } from './memory.ts';
import { LEVELS, stepLength } from './step-control.ts';
import type { Variable } from './variables.ts';

/** The rate of change of one independent state: the link's voltage or an inductor's current. */
export class State extends Formula {
  variable: Variable;
  next: State | null = null;
  /**
   * With `start` for its c0, the cubic f in y' = A·y + f(s), where y is the change since the start of the piece.
   * The first of `low` is not used.
   */
  low: Pair;
  high: Pair;
  /** Its share in each winding's current. */
  shareA: f64 = 0;
  shareB: f64 = 0;
  shareC: f64 = 0;
  /** The most that one unit of it adds to a node's voltage. */
  voltageGain: f64 = 0;
}

/** An inductor current that follows from the states. */
export class Dependent extends Formula {
  variable: Variable;
  next: Dependent | null = null;
}

/** The net inductor current into an island, which must be zero for the mode to hold. */
export class Inflow extends Formula {
  /** The upper diode that it would open. The lower one is the next bit. */
  diode: i32 = 0;
  next: Inflow | null = null;
}

/** The mode holds while this is not negative. When it is, `bit` flips. */
export class Guard extends Formula {
  /** It is in amperes, otherwise in volts. */
  isCurrent: bool = false;
  bit: i32 = 0;
  next: Guard | null = null;
}

/** a·b times these weights are the watts that go to the accounts from copper to faults. */
export class Loss {
  copperAndSwitches: Pair;
  diodesAndBrake: Pair;
  faults: f64 = 0;
  a: Variable;
  b: Variable;
  next: Loss | null = null;
}

/** The equations of one mode. Room for its gains by level, and for its outputs, follows it in memory. */
export class Configuration {
  /** The inverse of the shortest time constant of a winding's current. */
  windingRate: f64 = 0;
  safeCurrent: f64 = 0;
  /** How much of `drawn` is per volt. */
  linkConductance: f64 = 0;
  mode: i32 = 0;
  /** The link first. */
  states: State;
  dependents: Dependent | null = null;
  inflows: Inflow | null = null;
  guards: Guard | null = null;
  /** Copies of the only ones that can fail while the link is not negative and all currents are below `safeCurrent`. */
  nearGuards: Guard | null = null;
  losses: Loss | null = null;
  /** What the bridge and the brake take from the link, and what the source gives it. */
  drawn: Formula;
  supplied: Formula;
  /** Another in the same bucket. */
  next: Configuration | null = null;
  sourceConnected: bool = false;
  /** The source, rather than a short, is what sets the link's voltage. */
  sourceHoldsLink: bool = false;

  /** Writes the dependent currents. */
  followStates(): void {
    for (let each = this.dependents; each; each = each!.next) each.writeTo(each.variable);
  }

  gains(level: i32): usize {
    const slot = changetype<usize>(this) + GAINS_AT + 4 * level;
    if (load<usize>(slot) === 0) store<usize>(slot, deriveGains(this.mode, stepLength(level)));
    return load<usize>(slot);
  }

  output(output: i32): Formula {
    const slot = changetype<usize>(this) + OUTPUTS_AT + 4 * output;
    if (load<usize>(slot) === 0) store<Formula>(slot, deriveOutput(this.mode, output));
    return load<Formula>(slot);
  }
}

const OUTPUTS_AT = (offsetof<Configuration>() + 3) & ~3;
const GAINS_AT = OUTPUTS_AT + 4 * OUTPUTS;
export const CONFIGURATION_SIZE = GAINS_AT + 4 * LEVELS;

const BUCKETS = 256;
const buckets = memory.data(4 * BUCKETS);

export function configurationOf(mode: i32): Configuration {
  // Fibonacci hashing.
  const bucket = buckets + 4 * ((mode * 0x61c88647) >>> 24);
  const first = load<Configuration | null>(bucket);
  for (let known = first; known; known = known!.next) if (known.mode === mode) return known;
  const derived = deriveConfiguration(mode);
  derived.next = first;
  store<Configuration>(bucket, derived);
  return derived;
}

export function dropConfigurations(): void {
  memory.fill(buckets, 0, 4 * BUCKETS);
  tables.top = tables.bottom;
}
