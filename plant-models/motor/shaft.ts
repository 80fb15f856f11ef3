import { cubicAt, firstCrossing, integrateCubic, newCubic, setLine, type Cubic } from '../cubic.ts';
import { Account } from '../ledger.ts';
import type { Loading } from '../loads/loading.ts';
import { integralOf, integralOfProduct } from '../quadrature.ts';
import type { Position } from './position.ts';

/** Two million electrical rpm, in rad/s. No motor survives it, and following one beyond would take hours. */
const RUNAWAY = 2e6 * (Math.PI / 30);
/** A stuck shaft breaks away this far beyond its breakaway torque, so that rounding cannot make it flicker. */
const slack = (breakaway: number): number => 1e-7 * breakaway + 1e-12;

export const Motion = { turning: 0, stuck: 1, held: 2, runaway: 3 } as const;
export const ShaftEvent = { none: 0, edge: 1, stop: 2, breakaway: 3 } as const;

/** J·ω' = T - friction - load, unless dry friction or a dynamometer holds the shaft. */
export class Shaft {
  speed = 0;

  // The planned piece. The shaft turns one way in it: `direction` is 1, -1, or 0 at rest.
  motion: number = Motion.stuck;
  direction = 0;
  event: number = ShaftEvent.none;
  /** The speed that the back-EMF is computed from, before the piece's torque is known. */
  readonly predicted = newCubic();
  readonly speedCubic = newCubic();
  readonly angleCubic = newCubic();

  /** The torque that is left to turn the shaft. */
  private readonly net = newCubic();

  constructor(
    private readonly position: Position,
    private readonly loading: Loading,
  ) {}

  /** Decides how the shaft moves, given the electromagnetic torque at the start. */
  begin(time: number, torque: number): void {
    const { loading, speed } = this;
    const active = torque - loading.begin(time, speed, this.position);
    let acceleration = 0;
    if (loading.holds) {
      this.motion = Motion.held;
      acceleration = loading.heldSlope;
      this.direction = Math.sign(speed || acceleration);
    } else if (speed === 0 && Math.abs(active) <= loading.breakaway + slack(loading.breakaway) / 2) {
      this.motion = Motion.stuck;
      this.direction = 0;
    } else {
      this.direction = (speed || active) > 0 ? 1 : -1;
      acceleration = (active - this.direction * loading.dry - loading.viscous * speed) / loading.inertia;
      const lost = Math.abs(speed) * loading.polePairs > RUNAWAY && acceleration * speed > 0;
      this.motion = lost ? Motion.runaway : Motion.turning;
      if (lost) acceleration = 0;
    }
    setLine(this.predicted, speed, acceleration);
  }

  /** How far the shaft may turn in `length` seconds. */
  sweep(length: number): number {
    return length * (Math.abs(this.speed) + length * Math.abs(this.predicted[1]));
  }

  /** `torqueRate` is the electromagnetic torque's slope at the start. */
  predict(torqueRate: number): void {
    if (this.motion !== Motion.turning) return;
    const { loading, predicted } = this;
    predicted[2] =
      (torqueRate - loading.torqueSlope - loading.viscous * predicted[1]) / (2 * loading.inertia);
  }

  /** Finds speed and angle under this torque. Returns how far the predicted speed is off at the end. */
  solve(torque: Cubic, length: number): number {
    const { loading, net, predicted, speedCubic } = this;
    loading.plan(predicted, this.direction, length);
    const { friction, load, cogging } = loading;
    for (let power = 0; power < 4; power++)
      net[power] = torque[power] - friction[power] - load[power] - cogging[power];
    if (this.motion === Motion.turning)
      integrateCubic(this.speed, 1 / loading.inertia, net, length, speedCubic);
    else setLine(speedCubic, this.speed, predicted[1]);
    integrateCubic(this.position.angle, loading.polePairs, speedCubic, length, this.angleCubic);
    return Math.abs(cubicAt(speedCubic, length) - cubicAt(predicted, length));
  }

  /** When the first event happens within `length`, or Infinity; `event` says which. */
  search(length: number): number {
    const { direction, position } = this;
    if (direction === 0) {
      if (this.motion !== Motion.stuck) return Infinity;
      const limit = this.loading.breakaway + slack(this.loading.breakaway);
      this.event = ShaftEvent.breakaway;
      return Math.min(firstCrossing(this.net, length, limit, 1), firstCrossing(this.net, length, -limit, -1));
    }
    const stop = firstCrossing(this.speedCubic, length, 0, -direction);
    const edge = direction > 0 ? position.upper : position.lower;
    const arrival = firstCrossing(this.angleCubic, Math.min(stop, length), edge, direction);
    this.event = arrival < stop ? ShaftEvent.edge : ShaftEvent.stop;
    return Math.min(arrival, stop);
  }

  /** Adds the energy that flows in the planned piece's first `length` seconds. */
  book(length: number, totals: Float64Array): void {
    if (this.direction === 0) return;
    const { loading, speedCubic } = this;
    totals[Account.friction] += integralOfProduct(loading.friction, speedCubic, length);
    totals[Account.load] += integralOfProduct(loading.load, speedCubic, length);
    if (loading.varies) totals[Account.magnetic] += integralOfProduct(loading.cogging, speedCubic, length);
    if (this.motion === Motion.turning) return;
    // A dynamometer takes whatever torque is left over.
    const accelerating = loading.inertia * speedCubic[1] * integralOf(speedCubic, length);
    totals[Account.load] += integralOfProduct(this.net, speedCubic, length) - accelerating;
  }

  /** The kinetic energy `s` into the planned piece. */
  energy(s: number): number {
    return (this.loading.inertia * (s > 0 ? cubicAt(this.speedCubic, s) : this.speed) ** 2) / 2;
  }

  advance(s: number, event: number): void {
    const speed = cubicAt(this.speedCubic, s);
    this.speed = event === ShaftEvent.stop || speed * this.direction < 0 ? 0 : speed;
    this.position.angle = cubicAt(this.angleCubic, s);
    if (event === ShaftEvent.edge) this.position.cross(this.direction);
  }
}
