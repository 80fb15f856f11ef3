import { Account } from '../records.ts';
import { both, larger, minus, plus, scaled, times } from './arithmetic.ts';
import { addEnergy, gaussPoints } from './energy.ts';
import { addLoadJump, beginLoads, cogging, loadTorque, writeLoads } from './load-torques.ts';
import { airGap, loads, rotor } from './memory.ts';
import { angle, speed, torque, Variable } from './variable.ts';

/** Two million electrical rpm, in rad/s. No motor survives it, and following one beyond would take hours. */
const RUNAWAY = 2e6 * (Math.PI / 30);

/** A stuck shaft breaks away this far beyond its breakaway torque, so that rounding cannot make it flicker. */
function slack(breakaway: f64): f64 {
  return 1e-7 * breakaway + 1e-12;
}

// prettier-ignore
export enum Motion { Turning, Stuck, Held, Runaway }
// prettier-ignore
export enum ShaftEvent { None, Edge, Stop, Breakaway }

/** The speed that the back-EMF is computed from, before the step's torque is known. */
export const predicted = changetype<Variable>(memory.data(offsetof<Variable>()));
/** The torque that is left to turn the shaft. */
const net = changetype<Variable>(memory.data(offsetof<Variable>()));

/** J·ω' = T - friction - load, unless dry friction or a dynamometer holds the shaft. */
class Shaft {
  /** The shaft turns one way in the trial step: 1, -1, or 0 at rest. */
  direction: f64 = 0;
  /** How far off the predicted speed ends. */
  speedError: f64 = 0;
  /** After `search`. */
  eventAt: f64 = 0;
  event: ShaftEvent = ShaftEvent.None;
  motion: Motion = Motion.Turning;
  private breakaway: f64 = 0;

  /** Decides how the shaft moves, from the windings' and the loads' torques at the start. */
  begin(time: f64): void {
    const now = rotor.speed;
    const jump = beginLoads(time);
    this.breakaway = larger(loads.breakaway + jump, 0);
    const active = torque.c0 - loadTorque.c0 - cogging.c0;
    let acceleration: f64 = 0;
    if (loads.holds) {
      this.motion = Motion.Held;
      acceleration = loads.heldSlope;
      const leading = now === 0 ? acceleration : now;
      this.direction = leading > 0 ? 1 : leading < 0 ? -1 : 0;
    } else if (now === 0 && abs(active) <= this.breakaway + slack(this.breakaway) / 2) {
      this.motion = Motion.Stuck;
      this.direction = 0;
    } else {
      this.direction = (now === 0 ? active : now) > 0 ? 1 : -1;
      acceleration =
        (active - this.direction * (loads.dry + jump) - loads.viscous * now) * loads.inverseInertia;
      const lost = abs(now) * airGap.polePairs > RUNAWAY && acceleration * now > 0;
      this.motion = lost ? Motion.Runaway : Motion.Turning;
      if (lost) acceleration = 0;
    }
    if (jump !== 0) addLoadJump(this.direction * jump);
    predicted.set(now, acceleration, 0, 0);
  }

  /** One over the time constant of viscous friction. Over longer steps than that, the speed would swing. */
  dampingRate(): f64 {
    return this.motion === Motion.Turning ? loads.viscous * loads.inverseInertia : 0;
  }

  /** Bends the predicted speed by the slope of the windings' torque. */
  predict(torqueSlope: f64): void {
    if (this.motion !== Motion.Turning) return;
    predicted.c2 =
      ((torqueSlope - loads.torqueSlope - loads.viscous * predicted.c1) * loads.inverseInertia) / 2;
  }

  /** Finds speed and angle. The fourth power in each integral is folded in so that both ends stay exact. */
  solve(length: f64): void {
    if (loads.varies) writeLoads(predicted, this.direction, length);
    const viscous = loads.viscous;
    const n1 = torque.c1 - loadTorque.c1 - cogging.c1 - viscous * predicted.c1;
    const n2 = torque.c2 - loadTorque.c2 - cogging.c2 - viscous * predicted.c2;
    let w2: f64 = 0;
    let w3: f64 = 0;
    if (this.motion === Motion.Turning) {
      const fourth = (torque.c3 * length) / 4;
      w2 = loads.inverseInertia * (n1 / 2 - fourth * length);
      w3 = loads.inverseInertia * (n2 * (1.0 / 3) + 2 * fourth);
    } else {
      const n0 = torque.c0 - loadTorque.c0 - cogging.c0 - viscous * predicted.c0 - this.direction * loads.dry;
      net.set(n0, n1, n2, torque.c3);
    }
    const fourth = (w3 * length) / 4;
    speed.set(predicted.c0, predicted.c1, w2, w3);
    angle.set(
      rotor.angle,
      airGap.polePairs * predicted.c0,
      airGap.polePairs * (predicted.c1 / 2 - fourth * length),
      airGap.polePairs * (w2 * (1.0 / 3) + 2 * fourth),
    );
    this.speedError = abs(w2 - predicted.c2 + w3 * length) * length * length;
  }

  /** Looks for the first event within `length`. */
  search(length: f64): void {
    const direction = this.direction;
    this.eventAt = Infinity;
    speed.bound(length);
    if (this.motion === Motion.Stuck) {
      const limit = this.breakaway + slack(this.breakaway);
      this.event = ShaftEvent.Breakaway;
      this.eventAt = min(net.crossing(length, limit, 1), net.crossing(length, -limit, -1));
    }
    if (direction === 0) return;
    if (abs(speed.c0) < speed.excursion) {
      this.event = ShaftEvent.Stop;
      this.eventAt = speed.crossing(length, 0, -direction);
      length = min(length, this.eventAt);
    }
    const edge = direction > 0 ? rotor.upper : rotor.lower;
    if (direction * (angle.at(length) - edge) > 0) {
      this.event = ShaftEvent.Edge;
      this.eventAt = min(length, angle.crossing(length, edge, direction));
    }
  }

  /** Adds the energy that flows in the trial step's first `length` seconds. */
  integrate(length: f64): void {
    if (this.direction === 0) return;
    const points = gaussPoints(length);
    const speeds = speed.sample(points);
    const friction = plus(both(this.direction * loads.motorDry), scaled(loads.motorViscous, speeds));
    let load = plus(both(this.direction * loads.loadDry), scaled(loads.loadViscous, speeds));
    load = plus(load, loadTorque.sample(points));
    // A dynamometer takes whatever torque is left over.
    if (this.motion !== Motion.Turning)
      load = plus(load, minus(net.sample(points), both(speed.c1 / loads.inverseInertia)));
    addEnergy(Account.friction, times(friction, speeds), length);
    addEnergy(Account.load, times(load, speeds), length);
    if (loads.varies) addEnergy(Account.magnetic, times(cogging.sample(points), speeds), length);
  }

  advance(s: f64, event: ShaftEvent): void {
    const reached = speed.at(s);
    rotor.speed = event === ShaftEvent.Stop || reached * this.direction < 0 ? 0 : reached;
    rotor.angle = angle.at(s);
  }
}

export const shaft = changetype<Shaft>(memory.data(offsetof<Shaft>()));
