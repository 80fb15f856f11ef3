import { Wave } from '../wave.ts';
import type { Configuration } from './configuration.ts';
import { drive, rotor } from './memory.ts';
import { sineAndCosine } from './sine.ts';
import { ea, eb, ec, ia, ib, ic } from './variables.ts';

// Couples circuit and shaft: e = k(θ)·ω and T = Σ k(θ)·i. Both are exact, in value and slope, at a piece's ends.

/** Of the 120° by which each phase lags the one before. */
const COS_LAG = -0.5;
const SIN_LAG = 0.8660254037844386;

/** One phase's k(θ), in V·s/rad or N·m/A, at the two ends of a piece. */
class Linkage {
  start: f64 = 0;
  /** dk/dθ at the start, per electrical radian. */
  gradient: f64 = 0;
  /** dk/dt. */
  startRate: f64 = 0;
  end: f64 = 0;
  endRate: f64 = 0;

  begin(start: f64, gradient: f64, emf: Wave): void {
    this.start = start;
    this.gradient = gradient;
    this.startRate = gradient * (drive.polePairs * rotor.speed);
    emf.c0 = start * rotor.speed;
  }

  /** Having turned by δ, k = start·cos δ + gradient·sin δ for a sine, and start + gradient·δ otherwise. */
  turn(cos: f64, sin: f64, bent: f64, turning: f64): void {
    this.end = this.start * cos + this.gradient * sin;
    this.endRate = (this.gradient * cos - this.start * bent) * turning;
  }

  writeEmf(speed: Wave, endSpeed: f64, endAcceleration: f64, rate: f64, emf: Wave): void {
    emf.c1 = this.startRate * speed.c0 + this.start * speed.c1;
    emf.aim(this.end * endSpeed, this.endRate * endSpeed + this.end * endAcceleration, rate);
  }

  startTorqueSlope(current: Wave): f64 {
    return this.startRate * current.c0 + this.start * current.c1;
  }

  endTorqueSlope(current: Wave, length: f64): f64 {
    return this.endRate * current.at(length) + this.end * current.slopeAt(length);
  }
}

const a = changetype<Linkage>(memory.data(offsetof<Linkage>()));
const b = changetype<Linkage>(memory.data(offsetof<Linkage>()));
const c = changetype<Linkage>(memory.data(offsetof<Linkage>()));
export const torque = changetype<Wave>(memory.data(offsetof<Wave>()));

/** Writes the back-EMFs at the start of the piece. */
export function beginEmf(): void {
  const ke = drive.ke;
  if (drive.isSine) {
    const both = sineAndCosine(rotor.angle);
    const sin = ke * f64x2.extract_lane(both, 0);
    const cos = ke * f64x2.extract_lane(both, 1);
    a.begin(sin, cos, ea);
    b.begin(sin * COS_LAG - cos * SIN_LAG, cos * COS_LAG + sin * SIN_LAG, eb);
    c.begin(-a.start - b.start, -a.gradient - b.gradient, ec);
  } else {
    const past = rotor.angle - rotor.from;
    a.begin(ke * (rotor.shapeA + rotor.slopeA * past), ke * rotor.slopeA, ea);
    b.begin(ke * (rotor.shapeB + rotor.slopeB * past), ke * rotor.slopeB, eb);
    c.begin(ke * (rotor.shapeC + rotor.slopeC * past), ke * rotor.slopeC, ec);
  }
}

/** Once the circuit has begun. */
export function beginTorque(): void {
  torque.c0 = a.start * ia.c0 + b.start * ib.c0 + c.start * ic.c0;
}

/** Guesses the torque's slope before the circuit is solved. A transient counts for the share that outlasts it. */
export function predictTorque(planned: Configuration, length: f64): void {
  let rate: f64 = 0;
  for (let state = planned.states.next; state; state = state!.next)
    rate += (state.shareA * a.start + state.shareB * b.start + state.shareC * c.start) * state.rate.start;
  const turning = a.startRate * ia.c0 + b.startRate * ib.c0 + c.startRate * ic.c0;
  torque.c1 = turning + rate * (3 / (3 + planned.windingRate * length));
}

/** `speed` is a parabola, and `rate` is one over the length. */
export function writeEmf(speed: Wave, length: f64, rate: f64): void {
  const endSpeed = speed.c0 + length * (speed.c1 + length * speed.c2);
  const endAcceleration = speed.c1 + 2 * length * speed.c2;
  const turned =
    drive.polePairs * length * (speed.c0 + length * (speed.c1 / 2 + length * speed.c2 * (1.0 / 3)));
  const turning = drive.polePairs * endSpeed;

  let cos: f64 = 1;
  let sin = turned;
  let bent: f64 = 0;
  if (drive.isSine) {
    const square = turned * turned;
    cos = 1 + square * (-0.5 + square * (1.0 / 24 - square * (1.0 / 720)));
    sin = bent = turned * (1 + square * (-1.0 / 6 + square * (1.0 / 120)));
  }
  a.turn(cos, sin, bent, turning);
  b.turn(cos, sin, bent, turning);
  c.turn(cos, sin, bent, turning);
  a.writeEmf(speed, endSpeed, endAcceleration, rate, ea);
  b.writeEmf(speed, endSpeed, endAcceleration, rate, eb);
  c.writeEmf(speed, endSpeed, endAcceleration, rate, ec);
}

/** After `writeEmf` and the circuit's solution. */
export function findTorque(length: f64, rate: f64): void {
  const end = a.end * ia.at(length) + b.end * ib.at(length) + c.end * ic.at(length);
  const endSlope = a.endTorqueSlope(ia, length) + b.endTorqueSlope(ib, length) + c.endTorqueSlope(ic, length);
  torque.c1 = a.startTorqueSlope(ia) + b.startTorqueSlope(ib) + c.startTorqueSlope(ic);
  torque.aim(end, endSlope, rate);
}
