import { MOST_WINDINGS, Reaction, REACTION_VOLTAGE, REACTION_INDUCTANCE, REACTION_SIZE } from '../records.ts';
import { first, larger, second } from './arithmetic.ts';
import type { Gains } from './collocation.ts';
import type { Configuration } from './configuration.ts';
import { react } from './host.ts';
import { lastingMatrix, solve, type Matrix } from './matrix.ts';
import { airGap, numberAt, reaction, rotor, setNumber } from './memory.ts';
import { coilAt, netlist } from './netlist.ts';
import { sineAndCosine } from './sine.ts';
import { Variable, VARIABLE_SIZE } from './variable.ts';

// The netlist gives each winding a constant inductance. Whatever a machine's flux does beyond that and its magnets is
// its armature reaction: a voltage u = ΔL·di/dt + g in series, where ΔL and g depend on currents and rotor. Over a step
// u is a cubic through four instants, found by simplified Newton iteration around the circuit's cached gains.

/** The torque that comes with it. */
export const reactionTorque = changetype<Variable>(memory.data(offsetof<Variable>()));

/** For each of the three later instants: the cubic that is 1 there, and 0 at the others and at the start. */
const bases = memory.data(3 * VARIABLE_SIZE);
const instants = memory.data(3 * 8);
const slopeCubics = memory.data(MOST_WINDINGS * VARIABLE_SIZE);
const slopes = memory.data(8 * MOST_WINDINGS);
const residuals = memory.data(8 * MOST_WINDINGS);
/** The machine's answer for the start of the step. */
const atStart = memory.data(8 * REACTION_SIZE);

function cubicIn(list: usize, index: i32): Variable {
  return changetype<Variable>(list + index * VARIABLE_SIZE);
}

/** ΔL in a machine's answer. */
export function extraInductance(answer: usize, winding: i32, other: i32): f64 {
  return numberAt(answer, REACTION_INDUCTANCE + MOST_WINDINGS * winding + other);
}

/** Asks the machine, for the currents that have been written. The angle is electrical. */
export function askMachine(angle: f64, speed: f64): void {
  const turn = sineAndCosine(angle);
  setNumber(reaction, Reaction.sin, first(turn));
  setNumber(reaction, Reaction.cos, second(turn));
  setNumber(reaction, Reaction.speed, airGap.polePairs * speed);
  react();
}

class ArmatureReaction {
  /** (I + ΔL·Y)⁻¹ at the start of the step, for the admittance Y: the change in u that removes a residual. */
  private correction: Matrix;
  private correctedFor: Matrix | null = null;
  private jacobian: Matrix;

  /** The machine's data did not reach to the currents at the start of the step. */
  get extrapolated(): bool {
    return numberAt(atStart, Reaction.extrapolated) !== 0;
  }

  reset(): void {
    this.correction = lastingMatrix(netlist.windings, netlist.windings);
    this.jacobian = lastingMatrix(netlist.windings, netlist.windings);
    memory.fill(reaction, 0, 8 * REACTION_SIZE);
  }

  /** Needs the currents at the start of the step. */
  begin(): void {
    for (let k = 0; k < netlist.windings; k++)
      setNumber(reaction, Reaction.currents + k, coilAt(k).current.c0);
    askMachine(rotor.angle, rotor.speed);
    memory.copy(atStart, reaction, 8 * REACTION_SIZE);
    reactionTorque.set(numberAt(atStart, Reaction.torque), 0, 0, 0);
    this.correctedFor = null;
  }

  /** Writes the windings' voltages at the start of the step, in this configuration. */
  settle(configuration: Configuration): void {
    const windings = netlist.windings;
    for (let k = 0; k < windings; k++) {
      const coil = coilAt(k);
      coil.c0 = numberAt(atStart, REACTION_VOLTAGE + k);
      coil.voltage.c0 = coil.emf.c0 + coil.c0;
    }
    if (!airGap.variesInductance) return;
    this.prepare(configuration.admittance);
    for (let port = configuration.ports, k = 0; port; port = port!.next, k++)
      setNumber(slopes, k, port.slope.evaluate());
    for (let k = 0; k < windings; k++) setNumber(residuals, k, inducedVoltage(atStart, k));
    for (let k = 0; k < windings; k++) {
      const coil = coilAt(k);
      coil.c0 += this.corrected(k);
      coil.voltage.c0 = coil.emf.c0 + coil.c0;
    }
  }

  /** Starts the iteration for a step, from a reaction that stays as it is. */
  guess(gains: Gains, length: f64): void {
    const early = gains.scheme.early * length;
    const late = gains.scheme.late * length;
    setBasis(0, early, late, length);
    setBasis(1, late, early, length);
    setBasis(2, length, early, late);
    for (let k = 0; k < netlist.windings; k++) coilAt(k).set(coilAt(k).c0, 0, 0, 0);
    if (airGap.variesInductance) this.prepare(gains.admittance);
  }

  writeVoltages(): void {
    for (let k = 0; k < netlist.windings; k++) {
      const coil = coilAt(k);
      coil.voltage.setPairs(coil.emf.low, coil.emf.high);
      coil.voltage.add(1, coil);
    }
  }

  /** One iteration, once the states are solved for a shaft with this speed. Returns the largest change in volts. */
  improve(configuration: Configuration, speed: Variable): f64 {
    const windings = netlist.windings;
    const varies = airGap.variesInductance !== 0;
    if (varies)
      for (let port = configuration.ports, k = 0; port; port = port!.next, k++)
        port.slope.writeTo(cubicIn(slopeCubics, k));
    const startTorque = reactionTorque.c0;
    reactionTorque.set(startTorque, 0, 0, 0);

    let largest: f64 = 0;
    for (let instant = 0; instant < 3; instant++) {
      const s = numberAt(instants, instant);
      const basis = cubicIn(bases, instant);
      for (let k = 0; k < windings; k++) {
        setNumber(reaction, Reaction.currents + k, coilAt(k).current.at(s));
        if (varies) setNumber(slopes, k, cubicIn(slopeCubics, k).at(s));
      }
      askMachine(rotor.angle + airGap.polePairs * s * speed.parabolaMean(s), speed.at(s));
      reactionTorque.add(numberAt(reaction, Reaction.torque) - startTorque, basis);
      for (let k = 0; k < windings; k++) {
        const wanted = numberAt(reaction, REACTION_VOLTAGE + k) + (varies ? inducedVoltage(reaction, k) : 0);
        setNumber(residuals, k, wanted - coilAt(k).at(s));
      }
      for (let k = 0; k < windings; k++) {
        const change = varies ? this.corrected(k) : numberAt(residuals, k);
        coilAt(k).add(change, basis);
        // Written so that a change which is not a number comes out on top.
        largest = larger(abs(change), largest);
      }
    }
    return largest;
  }

  /** The size of the reaction at the start, in volts. */
  size(): f64 {
    let largest: f64 = 0;
    for (let k = 0; k < netlist.windings; k++) largest = larger(largest, abs(coilAt(k).c0));
    return largest;
  }

  private prepare(admittance: Matrix): void {
    if (this.correctedFor === admittance) return;
    this.correctedFor = admittance;
    const jacobian = this.jacobian;
    for (let k = 0; k < jacobian.rows; k++) {
      for (let j = 0; j < jacobian.rows; j++) {
        let entry: f64 = k === j ? 1 : 0;
        for (let i = 0; i < jacobian.rows; i++) entry += extraInductance(atStart, k, i) * admittance.at(i, j);
        jacobian.set(k, j, entry);
      }
    }
    solve(jacobian, this.correction.setIdentity());
  }

  private corrected(winding: i32): f64 {
    const row = this.correction.row(winding);
    let change: f64 = 0;
    for (let k = 0; k < netlist.windings; k++) change += numberAt(row, k) * numberAt(residuals, k);
    return change;
  }
}

/** ΔL·di/dt for the `slopes`. */
function inducedVoltage(answer: usize, winding: i32): f64 {
  let volts: f64 = 0;
  for (let k = 0; k < netlist.windings; k++)
    volts += extraInductance(answer, winding, k) * numberAt(slopes, k);
  return volts;
}

function setBasis(instant: i32, s: f64, one: f64, other: f64): void {
  const scale = 1 / (s * (s - one) * (s - other));
  setNumber(instants, instant, s);
  cubicIn(bases, instant).set(0, scale * one * other, -scale * (one + other), scale);
}

export const armature = changetype<ArmatureReaction>(memory.data(offsetof<ArmatureReaction>()));
