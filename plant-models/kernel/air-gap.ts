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
import { drive, rotor } from './memory.ts';
import { sineAndCosine } from './sine.ts';
import { ea, eb, ec, ia, ib, ic } from './variables.ts';
import { Wave } from './wave.ts';

// Couples circuit and shaft: e = k(θ)·ω and T = Σ k(θ)·i. Both are exact, in value and slope, at a piece's ends.
//
// Once the rotor has turned by δ, a phase has k = k₀·cos δ + k₀'·sin δ for a sine, and k₀·1 + k₀'·δ otherwise.
// That is the dot product of two pairs: the phase's own (k₀, k₀'), and a `turn` that all phases share.

/** Of the 120° by which each phase lags the one before. */
const COS_LAG = -0.5;
const SIN_LAG = 0.8660254037844386;

class Linkage {
  /** k₀ in V·s/rad or N·m/A, and k₀' per electrical radian. */
  a: Pair;
  b: Pair;
  c: Pair;
  /** At the end of the piece, and its rate of change there. */
  turn: Pair;
  turnRate: Pair;
  /** Σ (k₀, k₀')·i at the start. */
  startTorque: Pair;

  /** Σ (k₀, k₀') times a number for each phase. */
  weigh(a: f64, b: f64, c: f64): Pair {
    return plus(plus(scaled(a, this.a), scaled(b, this.b)), scaled(c, this.c));
  }
}

const linkage = changetype<Linkage>(memory.data(offsetof<Linkage>()));
export const torque = changetype<Wave>(memory.data(offsetof<Wave>()));

/** Writes the back-EMFs at the start of the piece. */
export function beginEmf(): void {
  if (drive.isSine) {
    const a = scaled(drive.ke, sineAndCosine(rotor.angle));
    const inPhase = scaled(COS_LAG, a);
    const across = times(pair(-SIN_LAG, SIN_LAG), pair(second(a), first(a)));
    linkage.a = a;
    linkage.b = plus(inPhase, across);
    linkage.c = minus(inPhase, across);
  } else {
    const past = rotor.angle - rotor.from;
    linkage.a = scaled(drive.ke, pair(rotor.shapeA + rotor.slopeA * past, rotor.slopeA));
    linkage.b = scaled(drive.ke, pair(rotor.shapeB + rotor.slopeB * past, rotor.slopeB));
    linkage.c = scaled(drive.ke, pair(rotor.shapeC + rotor.slopeC * past, rotor.slopeC));
  }
  ea.c0 = first(linkage.a) * rotor.speed;
  eb.c0 = first(linkage.b) * rotor.speed;
  ec.c0 = first(linkage.c) * rotor.speed;
}

/** Once the circuit has begun. */
export function beginTorque(): void {
  linkage.startTorque = linkage.weigh(ia.c0, ib.c0, ic.c0);
  torque.c0 = first(linkage.startTorque);
}

/** Guesses the torque's slope before the circuit is solved. A transient counts for the share that outlasts it. */
export function predictTorque(planned: Configuration, length: f64): void {
  let rate: f64 = 0;
  for (let state = planned.states.next; state; state = state!.next)
    rate += first(linkage.weigh(state.shareA, state.shareB, state.shareC)) * state.start;
  torque.c1 = slopeFromTurning() + rate * (3 / (3 + planned.windingRate * length));
}

/** The torque's slope at the start, if the currents stood still. */
function slopeFromTurning(): f64 {
  return second(linkage.startTorque) * (drive.polePairs * rotor.speed);
}

/** `speed` is a parabola, and `rate` is one over the length. */
export function writeEmf(speed: Wave, length: f64, rate: f64): void {
  const endSpeed = speed.c0 + length * (speed.c1 + length * speed.c2);
  const endAcceleration = speed.c1 + 2 * length * speed.c2;
  turnBy(drive.polePairs * length * speed.parabolaMean(length), drive.polePairs * endSpeed);

  // The two cubics of turn·ω.
  const c0 = pair(speed.c0, 0);
  const c1 = pair(speed.c1, drive.polePairs * speed.c0 * speed.c0);
  const end = scaled(endSpeed, linkage.turn);
  const endSlope = plus(scaled(endSpeed, linkage.turnRate), scaled(endAcceleration, linkage.turn));
  const chord = minus(scaled(rate, minus(end, c0)), c1);
  const bend = minus(endSlope, c1);
  const c2 = scaled(rate, minus(scaled(3, chord), bend));
  const c3 = scaled(rate * rate, minus(bend, plus(chord, chord)));

  ea.setPairs(mix(linkage.a, c0, c1), mix(linkage.a, c2, c3));
  eb.setPairs(mix(linkage.b, c0, c1), mix(linkage.b, c2, c3));
  ec.setPairs(mix(linkage.c, c0, c1), mix(linkage.c, c2, c3));
}

/** Both are electrical: the angle, and its rate of change at the end. */
function turnBy(angle: f64, turning: f64): void {
  if (drive.isSine) {
    const square = both(angle * angle);
    const higher = plus(pair(1.0 / 24, 1.0 / 120), times(square, pair(-1.0 / 720, -1.0 / 5040)));
    const series = plus(both(1), times(square, plus(pair(-1.0 / 2, -1.0 / 6), times(square, higher))));
    const turn = times(pair(1, angle), series);
    linkage.turn = turn;
    linkage.turnRate = scaled(turning, pair(-second(turn), first(turn)));
  } else {
    linkage.turn = pair(1, angle);
    linkage.turnRate = pair(0, turning);
  }
}

/** The dot products of `k` with two pairs. */
function mix(k: Pair, one: Pair, other: Pair): Pair {
  return plus(scaled(first(k), firsts(one, other)), scaled(second(k), seconds(one, other)));
}

/** After `writeEmf` and the circuit's solution. */
export function findTorque(length: f64, rate: f64): void {
  const c1 = linkage.weigh(ia.c1, ib.c1, ic.c1);
  const c2 = scaled(length, linkage.weigh(ia.c2, ib.c2, ic.c2));
  const c3 = scaled(length * length, linkage.weigh(ia.c3, ib.c3, ic.c3));
  const sum = plus(linkage.startTorque, scaled(length, plus(plus(c1, c2), c3)));
  const sumSlope = plus(plus(c1, plus(c2, c2)), scaled(3, c3));

  const start = first(linkage.startTorque);
  const slope = first(c1) + slopeFromTurning();
  const chord = (total(times(linkage.turn, sum)) - start) * rate - slope;
  const bend = total(plus(times(linkage.turnRate, sum), times(linkage.turn, sumSlope))) - slope;
  torque.set(start, slope, (3 * chord - bend) * rate, (bend - 2 * chord) * rate * rate);
}
