import { Account } from '../ledger.ts';
import type { Loading } from '../loads/loading.ts';
import { Wave } from '../wave.ts';
import type { Position } from './position.ts';

/** Two million electrical rpm, in rad/s. No motor survives it, and following one beyond would take hours. */
const RUNAWAY = 2e6 * (Math.PI / 30);
/** A stuck shaft breaks away this far beyond its breakaway torque, so that rounding cannot make it flicker. */
const slack = (breakaway: number): number => 1e-7 * breakaway + 1e-12;

type Motion = 'turning' | 'stuck' | 'held' | 'runaway';
export type ShaftEvent = 'none' | 'edge' | 'stop' | 'breakaway';

/** J·ω' = T - friction - load, unless dry friction or a dynamometer holds the shaft. */
export class Shaft {
  speed = 0;

  // The planned piece. The shaft turns one way in it: `direction` is 1, -1, or 0 at rest.
  motion: Motion = 'stuck';
  direction = 0;
  /** The speed that the back-EMF is computed from, before the piece's torque is known, and how far off it ends. */
  readonly predicted = new Wave();
  speedError = 0;
  readonly speedWave = new Wave();
  readonly angleWave = new Wave();
  /** After `search`. */
  event: ShaftEvent = 'none';
  eventAt = Infinity;

  /** The torque that is left to turn the shaft. */
  private readonly net = new Wave();

  constructor(
    private readonly position: Position,
    private readonly loading: Loading,
  ) {}

  /** Decides how the shaft moves, from the windings' and the loads' torques at the start. */
  begin(torque: Wave): void {
    const { loading, speed } = this;
    const active = torque.c0 - loading.load.c0 - loading.cogging.c0;
    let acceleration = 0;
    if (loading.holds) {
      this.motion = 'held';
      acceleration = loading.heldSlope;
      this.direction = Math.sign(speed || acceleration) | 0;
    } else if (speed === 0 && Math.abs(active) <= loading.breakaway + slack(loading.breakaway) / 2) {
      this.motion = 'stuck';
      this.direction = 0;
    } else {
      this.direction = (speed === 0 ? active : speed) > 0 ? 1 : -1;
      acceleration = (active - this.direction * loading.dry - loading.viscous * speed) * loading.mobility;
      const lost = Math.abs(speed) * loading.polePairs > RUNAWAY && acceleration * speed > 0;
      this.motion = lost ? 'runaway' : 'turning';
      if (lost) acceleration = 0;
    }
    this.predicted.set(speed, acceleration, 0, 0);
  }

  /** Bends the predicted speed by the slope of the windings' torque. */
  predict(torque: Wave): void {
    if (this.motion !== 'turning') return;
    const { loading, predicted } = this;
    predicted.c2 =
      ((torque.c1 - loading.torqueSlope - loading.viscous * predicted.c1) * loading.mobility) / 2;
  }

  /** Finds speed and angle. The fourth power in each integral is folded in so that both ends stay exact. */
  solve(torque: Wave, length: number): void {
    const { loading, predicted } = this;
    if (loading.varies) loading.plan(predicted, length);
    const { load, cogging, viscous, mobility, polePairs } = loading;
    const n0 = torque.c0 - load.c0 - cogging.c0 - viscous * predicted.c0 - this.direction * loading.dry;
    const n1 = torque.c1 - load.c1 - cogging.c1 - viscous * predicted.c1;
    const n2 = torque.c2 - load.c2 - cogging.c2 - viscous * predicted.c2;
    let w2 = 0;
    let w3 = 0;
    if (this.motion === 'turning') {
      const fourth = (torque.c3 * length) / 4;
      w2 = mobility * (n1 / 2 - fourth * length);
      w3 = mobility * (n2 * (1 / 3) + 2 * fourth);
    } else {
      this.net.set(n0, n1, n2, torque.c3);
    }
    const { c0: w0, c1: w1 } = predicted;
    const fourth = (w3 * length) / 4;
    this.speedWave.set(w0, w1, w2, w3);
    this.angleWave.set(
      this.position.angle,
      polePairs * w0,
      polePairs * (w1 / 2 - fourth * length),
      polePairs * (w2 * (1 / 3) + 2 * fourth),
    );
    this.speedError = Math.abs(w2 - predicted.c2 + w3 * length) * length * length;
  }

  /** Looks for the first event within `length`. */
  search(length: number): void {
    const { direction, position, speedWave, angleWave } = this;
    this.eventAt = Infinity;
    if (this.motion === 'stuck') {
      const limit = this.loading.breakaway + slack(this.loading.breakaway);
      this.event = 'breakaway';
      this.eventAt = Math.min(this.net.crossing(length, limit, 1), this.net.crossing(length, -limit, -1));
    }
    if (direction === 0) return;
    if (Math.abs(speedWave.c0) < speedWave.reachOver(length)) {
      this.event = 'stop';
      this.eventAt = speedWave.crossing(length, 0, -direction);
      length = Math.min(length, this.eventAt);
    }
    const edge = direction > 0 ? position.upper : position.lower;
    if (direction * (angleWave.at(length) - edge) > 0) {
      this.event = 'edge';
      this.eventAt = Math.min(length, angleWave.crossing(length, edge, direction));
    }
  }

  /** Adds the energy that flows in the planned piece's first `length` seconds. */
  book(length: number, totals: Float64Array): void {
    if (this.direction === 0) return;
    const { loading, speedWave: speed } = this;
    speed.project(length);
    loading.load.project(length);
    const travel = this.direction * speed.mean * length;
    const drag = speed.meanProduct(speed) * length;
    totals[Account.friction] += loading.motorDry * travel + loading.motorViscous * drag;
    totals[Account.load] +=
      loading.loadDry * travel + loading.loadViscous * drag + loading.load.meanProduct(speed) * length;
    if (loading.varies || this.motion !== 'turning') this.bookRest(length, totals);
  }

  /** The kinetic energy `s` into the planned piece. */
  energy(s: number): number {
    return (s > 0 ? this.speedWave.at(s) : this.speed) ** 2 / (2 * this.loading.mobility);
  }

  advance(s: number, event: ShaftEvent): void {
    const speed = this.speedWave.at(s);
    this.speed = event === 'stop' || speed * this.direction < 0 ? 0 : speed;
    this.position.angle = this.angleWave.at(s);
    if (event === 'edge') this.position.cross(this.direction);
  }

  private bookRest(length: number, totals: Float64Array): void {
    const { loading, net, speedWave: speed } = this;
    loading.cogging.project(length);
    totals[Account.magnetic] += loading.cogging.meanProduct(speed) * length;
    if (this.motion === 'turning') return;
    // A dynamometer takes whatever torque is left over.
    net.project(length);
    totals[Account.load] += (net.meanProduct(speed) - (speed.c1 * speed.mean) / loading.mobility) * length;
  }
}
