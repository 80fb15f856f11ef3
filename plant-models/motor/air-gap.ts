import type { Circuit } from '../circuit/circuit.ts';
import type { Setup } from '../setup.ts';
import { Wave } from '../wave.ts';
import { PHASE_LAG, SINE_AMPLITUDE } from './back-emf.ts';
import type { Position } from './position.ts';

const COS_LAG = Math.cos(PHASE_LAG);
const SIN_LAG = Math.sin(PHASE_LAG);

/** One phase's k(θ), in V·s/rad or N·m/A, at the two ends of a piece. */
class Linkage {
  start = 0;
  /** dk/dθ at the start, per electrical radian. */
  gradient = 0;
  /** dk/dt. */
  startRate = 0;
  end = 0;
  endRate = 0;
}

/** Couples circuit and shaft: e = k(θ)·ω and T = Σ k(θ)·i. Both are exact, in value and slope, at a piece's ends. */
export class AirGap {
  readonly torque = new Wave();

  private readonly a = new Linkage();
  private readonly b = new Linkage();
  private readonly c = new Linkage();
  private ke = 0;
  private polePairs = 1;
  private isSine = false;

  configure({ motor, flux }: Setup): void {
    this.ke = motor.ke * flux;
    this.polePairs = motor.polePairs;
    this.isSine = motor.shape === 'sine';
  }

  /** Writes the back-EMFs at the start of the piece. */
  begin(position: Position, speed: number, circuit: Circuit): void {
    const { a, b, c, ke } = this;
    if (this.isSine) {
      const sin = ke * SINE_AMPLITUDE * Math.sin(position.angle);
      const cos = ke * SINE_AMPLITUDE * Math.cos(position.angle);
      a.start = sin;
      b.start = sin * COS_LAG - cos * SIN_LAG;
      a.gradient = cos;
      b.gradient = cos * COS_LAG + sin * SIN_LAG;
      c.start = -a.start - b.start;
      c.gradient = -a.gradient - b.gradient;
    } else {
      const { from, shapes } = position.here;
      const past = position.angle - from;
      a.start = ke * (shapes[0] + shapes[1] * past);
      a.gradient = ke * shapes[1];
      b.start = ke * (shapes[2] + shapes[3] * past);
      b.gradient = ke * shapes[3];
      c.start = ke * (shapes[4] + shapes[5] * past);
      c.gradient = ke * shapes[5];
    }
    const turning = this.polePairs * speed;
    a.startRate = a.gradient * turning;
    b.startRate = b.gradient * turning;
    c.startRate = c.gradient * turning;
    circuit.ea.c0 = a.start * speed;
    circuit.eb.c0 = b.start * speed;
    circuit.ec.c0 = c.start * speed;
  }

  /** Once the circuit has begun. */
  beginTorque({ ia, ib, ic }: Circuit): void {
    this.torque.c0 = this.a.start * ia.c0 + this.b.start * ib.c0 + this.c.start * ic.c0;
  }

  /** Guesses the torque's slope before the circuit is solved. A transient counts for the share that outlasts it. */
  predictTorque({ ia, ib, ic, planned }: Circuit, length: number): void {
    const { a, b, c } = this;
    const { states, windingRate } = planned.equations;
    let rate = 0;
    for (let i = 1; i < states.length; i++) {
      const state = states[i];
      rate += (state.shareA * a.start + state.shareB * b.start + state.shareC * c.start) * state.rate.start;
    }
    const turning = a.startRate * ia.c0 + b.startRate * ib.c0 + c.startRate * ic.c0;
    this.torque.c1 = turning + (3 * rate) / (3 + windingRate * length);
  }

  /** `speed` is a parabola. */
  writeEmf(speed: Wave, length: number, circuit: Circuit): void {
    const { c0, c1, c2 } = speed;
    const endSpeed = c0 + length * (c1 + length * c2);
    const endAcceleration = c1 + 2 * length * c2;
    const turned = this.polePairs * length * (c0 + length * (c1 / 2 + length * c2 * (1 / 3)));
    const turning = this.polePairs * endSpeed;
    const rate = 1 / length;

    // Having turned by δ, k = start·cos δ + gradient·sin δ for a sine, and start + gradient·δ otherwise.
    let cos = 1;
    let sin = turned;
    let bent = 0;
    if (this.isSine) {
      const square = turned * turned;
      cos = 1 + square * (-1 / 2 + square * (1 / 24 - square * (1 / 720)));
      sin = bent = turned * (1 + square * (-1 / 6 + square * (1 / 120)));
    }
    for (let phase = 0; phase < 3; phase++) {
      const k = phase === 0 ? this.a : phase === 1 ? this.b : this.c;
      const emf = phase === 0 ? circuit.ea : phase === 1 ? circuit.eb : circuit.ec;
      k.end = k.start * cos + k.gradient * sin;
      k.endRate = (k.gradient * cos - k.start * bent) * turning;
      emf.c1 = k.startRate * c0 + k.start * c1;
      emf.aim(k.end * endSpeed, k.endRate * endSpeed + k.end * endAcceleration, rate);
    }
  }

  /** After `writeEmf` and the circuit's solution. */
  findTorque(length: number, circuit: Circuit): void {
    let startSlope = 0;
    let end = 0;
    let endSlope = 0;
    for (let phase = 0; phase < 3; phase++) {
      const k = phase === 0 ? this.a : phase === 1 ? this.b : this.c;
      const current = phase === 0 ? circuit.ia : phase === 1 ? circuit.ib : circuit.ic;
      const last = current.at(length);
      startSlope += k.startRate * current.c0 + k.start * current.c1;
      end += k.end * last;
      endSlope += k.endRate * last + k.end * current.slopeAt(length);
    }
    this.torque.c1 = startSlope;
    this.torque.aim(end, endSlope, 1 / length);
  }
}
