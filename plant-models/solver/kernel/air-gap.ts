import {
  both,
  first,
  firsts,
  minus,
  pair,
  plus,
  scaled,
  second,
  seconds,
  times,
  total,
  type Pair,
} from './arithmetic.ts';
import type { Configuration } from './configuration.ts';
import { addEnergy, gaussPoints } from './energy.ts';
import { airGap, rotor } from './memory.ts';
import { coilAt, netlist } from './netlist.ts';
import { reactionTorque } from './reaction.ts';
import { sineAndCosine } from './sine.ts';
import { speed, torque, type Variable } from './variable.ts';

// Couples windings and shaft through the magnets: e = k(θ)·ω and T = Σ k(θ)·i. Both are exact, in value and slope, at a
// step's ends. The armature reaction's torque adds to that.
//
// Once the rotor has turned by δ, a winding has k = k₀·cos δ + k₀'·sin δ for a sine, and k₀·1 + k₀'·δ otherwise. That
// is the dot product of two pairs: its own `linkage` (k₀ in V·s/rad, and k₀' per electrical radian), and a `turn`.

class Magnets {
  /** At the end of the step, and its rate of change there. */
  turn: Pair;
  turnRate: Pair;
  /** Σ (k₀, k₀')·i at the start. */
  startTorque: Pair;
  /** Σ k₀·di/dt at the start. */
  currentsSlope: f64 = 0;
}
const magnets = changetype<Magnets>(memory.data(offsetof<Magnets>()));

export function setShape(winding: i32, shape: f64, slope: f64): void {
  coilAt(winding).shape = shape;
  coilAt(winding).slope = slope;
}

/** Writes the back-EMFs at the start of the step. */
export function beginEmf(): void {
  const ke = airGap.ke;
  const ofShape = scaled(ke, airGap.isSine ? sineAndCosine(rotor.angle) : pair(1, 0));
  const ofSlope = airGap.isSine
    ? pair(second(ofShape), -first(ofShape))
    : pair(ke * (rotor.angle - rotor.from), ke);
  for (let k = 0; k < netlist.windings; k++) {
    const coil = coilAt(k);
    const linkage = plus(scaled(coil.shape, ofShape), scaled(coil.slope, ofSlope));
    coil.linkage = linkage;
    coil.emf.c0 = first(linkage) * rotor.speed;
  }
}

/** Once the circuit has begun. */
export function beginTorque(trial: Configuration): void {
  let sum = both(0);
  let slope: f64 = 0;
  for (let port = trial.ports, k = 0; port; port = port!.next, k++) {
    const coil = coilAt(k);
    sum = plus(sum, scaled(coil.current.c0, coil.linkage));
    slope += first(coil.linkage) * port.rate();
  }
  magnets.startTorque = sum;
  magnets.currentsSlope = slope;
  torque.c0 = first(sum) + (airGap.reacts ? reactionTorque.c0 : 0);
}

/** Guesses the slope of the magnets' torque. A transient counts for the share that outlasts it. */
export function predictTorqueSlope(trial: Configuration, length: f64): f64 {
  return slopeFromTurning() + magnets.currentsSlope * (3 / (3 + trial.windingRate * length));
}

/** The torque's slope at the start, if the currents stood still. */
function slopeFromTurning(): f64 {
  return second(magnets.startTorque) * (airGap.polePairs * rotor.speed);
}

/** `predicted` is the speed as a parabola, and `rate` is one over the length. */
export function writeEmf(predicted: Variable, length: f64, rate: f64): void {
  const endSpeed = predicted.c0 + length * (predicted.c1 + length * predicted.c2);
  const endAcceleration = predicted.c1 + 2 * length * predicted.c2;
  turnBy(airGap.polePairs * length * predicted.parabolaMean(length), airGap.polePairs * endSpeed);

  // The two cubics of turn·ω.
  const c0 = pair(predicted.c0, 0);
  const c1 = pair(predicted.c1, airGap.polePairs * predicted.c0 * predicted.c0);
  const end = scaled(endSpeed, magnets.turn);
  const endSlope = plus(scaled(endSpeed, magnets.turnRate), scaled(endAcceleration, magnets.turn));
  const chord = minus(scaled(rate, minus(end, c0)), c1);
  const bend = minus(endSlope, c1);
  const c2 = scaled(rate, minus(scaled(3, chord), bend));
  const c3 = scaled(rate * rate, minus(bend, plus(chord, chord)));

  for (let k = 0; k < netlist.windings; k++) {
    const coil = coilAt(k);
    coil.emf.setPairs(mix(coil.linkage, c0, c1), mix(coil.linkage, c2, c3));
  }
}

/** Both are electrical: the angle, and its rate of change at the end. */
function turnBy(angle: f64, turning: f64): void {
  if (airGap.isSine) {
    const square = both(angle * angle);
    const higher = plus(pair(1.0 / 24, 1.0 / 120), times(square, pair(-1.0 / 720, -1.0 / 5040)));
    const series = plus(both(1), times(square, plus(pair(-1.0 / 2, -1.0 / 6), times(square, higher))));
    const turn = times(pair(1, angle), series);
    magnets.turn = turn;
    magnets.turnRate = scaled(turning, pair(-second(turn), first(turn)));
  } else {
    magnets.turn = pair(1, angle);
    magnets.turnRate = pair(0, turning);
  }
}

/** The dot products of `k` with two pairs. */
function mix(k: Pair, one: Pair, other: Pair): Pair {
  return plus(scaled(first(k), firsts(one, other)), scaled(second(k), seconds(one, other)));
}

/** After `writeEmf` and the circuit's solution. */
export function findTorque(length: f64, rate: f64): void {
  let c1 = both(0);
  let c2 = both(0);
  let c3 = both(0);
  for (let k = 0; k < netlist.windings; k++) {
    const coil = coilAt(k);
    c1 = plus(c1, scaled(coil.current.c1, coil.linkage));
    c2 = plus(c2, scaled(coil.current.c2, coil.linkage));
    c3 = plus(c3, scaled(coil.current.c3, coil.linkage));
  }
  c2 = scaled(length, c2);
  c3 = scaled(length * length, c3);
  const sum = plus(magnets.startTorque, scaled(length, plus(plus(c1, c2), c3)));
  const sumSlope = plus(plus(c1, plus(c2, c2)), scaled(3, c3));
  const endSlope = total(plus(times(magnets.turnRate, sum), times(magnets.turn, sumSlope)));
  const end = total(times(magnets.turn, sum));
  torque.setHermite(first(magnets.startTorque), first(c1) + slopeFromTurning(), end, endSlope, rate);
  if (airGap.reacts) torque.add(1, reactionTorque);
}

/** Once the currents are sampled: the reaction's power that does not reach the shaft is stored or lost in the machine. */
export function integrateReaction(length: f64): void {
  const points = gaussPoints(length);
  let watts = scaled(-1, times(reactionTorque.sample(points), speed.sample(points)));
  for (let k = 0; k < netlist.windings; k++)
    watts = plus(watts, times(coilAt(k).sample(points), coilAt(k).current.samples));
  addEnergy(i32(airGap.account), watts, length);
}
