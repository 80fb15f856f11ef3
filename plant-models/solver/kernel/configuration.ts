import type { Account } from '../records.ts';
import { Formula } from './formula.ts';
import type { Matrix } from './matrix.ts';
import type { Variable } from './variable.ts';

/** The rate of change of one independent state: a capacitor's voltage or an inductor's current. */
export class State extends Formula {
  variable: Variable;
  /** With `start` for its c0, the cubic f in y' = A·y + f(s), where y is the change since the start of the step. */
  forcing: Variable;
  /** The most that one unit of it adds to a node's voltage. */
  voltageGain: f64 = 0;
  next: State | null = null;
}

/** The current that a capacitor gives to everything but a source. */
export class Capacitor extends Formula {
  voltage: Variable;
  /** C·dv/dt, from the voltage's cubic. */
  current: Variable;
  capacitance: f64 = 0;
  /** How much of the formula is per volt. */
  conductance: f64 = 0;
  /** A source, rather than a short, is what sets its voltage. */
  isHeld: bool = false;
  next: Capacitor | null = null;
}

/** An inductor current that follows from the states. */
export class Dependent extends Formula {
  variable: Variable;
  next: Dependent | null = null;
}

/** The net inductor current into an island, which must be zero for the mode to hold. */
export class Inflow extends Formula {
  /** The bit of the diode that it would open if positive, and if negative. */
  outlet: i32 = 0;
  inlet: i32 = 0;
  next: Inflow | null = null;
}

/** The mode holds while this is not negative. When it is, `bit` flips. */
export class Guard extends Formula {
  /** It is in amperes, otherwise in volts. */
  isCurrent: bool = false;
  /** It is a current that inductors alone carry. */
  isInductive: bool = false;
  bit: i32 = 0;
  next: Guard | null = null;
  nextNear: Guard | null = null;
}

/** A current i, of which (resistance·i + drop)·i watts are lost, and source·i are given. */
export class Loss extends Formula {
  resistance: f64 = 0;
  drop: f64 = 0;
  account: Account = 0;
  source: Variable | null = null;
  next: Loss | null = null;
}

/** A winding's current, in terms of the states. */
export class Port extends Formula {
  /** Its di/dt, where the armature reaction depends on it. */
  slope: Formula;
  next: Port | null = null;
}

export class Output extends Formula {
  /** Its cubic, and the trial step for which that was worked out: Infinity if it is one of the netlist's variables. */
  value: Variable;
  knownUntil: f64 = 0;
}

/** The equations of one mode. */
export class Configuration {
  mode: i32 = 0;
  /** The inverse of the shortest time constant of a winding's current. */
  windingRate: f64 = 0;
  safeCurrent: f64 = 0;
  states: State | null = null;
  stateCount: i32 = 0;
  capacitors: Capacitor | null = null;
  dependents: Dependent | null = null;
  inflows: Inflow | null = null;
  guards: Guard | null = null;
  /** The only ones that can fail while no capacitor's voltage is negative and all currents are below `safeCurrent`. */
  nearGuards: Guard | null = null;
  losses: Loss | null = null;
  ports: Port | null = null;
  /** See `windingAdmittance`. Only where the inductance varies. */
  admittance: Matrix;
  /** Lists of pointers: to each output, and to the gains for each step size once they are derived. */
  outputs: usize = 0;
  gains: usize = 0;
  /** Another in the same bucket. */
  next: Configuration | null = null;

  /** Writes the dependent currents. */
  followStates(): void {
    for (let each = this.dependents; each; each = each!.next) each.writeTo(each.variable);
  }

  output(output: i32): Output {
    return load<Output>(this.outputs + 4 * output);
  }
}
