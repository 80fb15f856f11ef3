import { TURN } from '../motor/back-emf.ts';
import { cogging } from '../motor/cogging.ts';
import type { Position } from '../motor/position.ts';
import type { LoadModel } from '../parameters.ts';
import type { Setup } from '../setup.ts';
import { Wave } from '../wave.ts';
import { heldSpeed } from './dynamometer.ts';
import { fan } from './fan.ts';
import { leastInertia } from './least-inertia.ts';
import type { Load, ShaftPoint, VaryingTorque } from './load.ts';
import { endlessLine, lineAt, profileLine } from './profile.ts';
import { ripple } from './ripple.ts';
import { userModel } from './user-model.ts';

const LOADS: Load[] = [cogging, fan, ripple, userModel];

/** Gives the wave `slope`, plus the course of the parabola through three values at the start, middle and end. */
function bend(wave: Wave, slope: number, first: number, middle: number, last: number, length: number): void {
  wave.c1 = slope + (4 * middle - 3 * first - last) / length;
  wave.c2 = (2 * (first + last) - 4 * middle) / (length * length);
}

/** Everything that acts on the shaft but the windings' torque. Torques count against forward rotation. */
export class Loading {
  motorDry = 0;
  motorViscous = 0;
  loadDry = 0;
  loadViscous = 0;
  // The motor's and the load's together. Mobility is one over the inertia.
  mobility = 1;
  dry = 0;
  breakaway = 0;
  viscous = 0;

  polePairs = 1;
  /** The most periods per shaft turn that a piece must follow. */
  periods = 1;
  varies = false;
  /** The inertia had to be raised. */
  tooLight = false;
  /** In the planned piece, the load model has returned something that is not a finite number. */
  modelFailed = false;

  // These hold until `nextChange`.
  holds = false;
  heldSlope = 0;
  torqueSlope = 0;
  nextChange = Infinity;

  /** Over the planned piece, without dry and viscous friction. */
  readonly load = new Wave();
  readonly cogging = new Wave();

  private varying: VaryingTorque[] = [];
  private ramp = endlessLine(0, 0, 0);
  private profile = endlessLine(0, 0, 0);
  private readonly start: ShaftPoint = { time: 0, speed: 0, angle: 0, load: 0, cogging: 0 };
  private readonly middle: ShaftPoint = { ...this.start };
  private readonly end: ShaftPoint = { ...this.start };

  constructor(private readonly model: LoadModel | undefined) {}

  configure(setup: Setup): void {
    const { motor, load } = setup;
    this.motorDry = motor.friction;
    this.motorViscous = motor.damping;
    this.loadDry = load.friction;
    this.loadViscous = load.damping;
    const least = leastInertia(setup);
    this.tooLight = motor.inertia + load.inertia < least;
    this.mobility = 1 / Math.max(motor.inertia + load.inertia, least);
    this.dry = motor.friction + load.friction;
    this.breakaway = motor.friction + Math.max(load.friction, load.breakaway ?? 0);
    this.viscous = motor.damping + load.damping;
    this.polePairs = motor.polePairs;
    this.varying = LOADS.flatMap((kind) => kind(setup, this.model) ?? []);
    this.varies = this.varying.length > 0;
    // A torque ripple needs less care than the back-EMF, since the inertia smooths it.
    this.periods = Math.max(
      motor.polePairs,
      ...this.varying.map(({ periods }) => Math.abs(periods ?? 0) / 2),
    );
    this.ramp = endlessLine(setup.since, setup.loadTorque.value, setup.loadTorque.slope);
    this.load.set(0, 0, 0, 0);
    this.cogging.set(0, 0, 0, 0);
  }

  /** Moves on along the profiles. Returns the speed at which the shaft is held, if it is. */
  update(setup: Setup, time: number): number | undefined {
    const { torqueProfile } = setup.load;
    const held = heldSpeed(setup, time);
    this.profile = torqueProfile ? profileLine(torqueProfile, time) : endlessLine(0, 0, 0);
    this.load.c1 = this.torqueSlope = this.ramp.slope + this.profile.slope;
    this.holds = held !== undefined;
    this.heldSlope = held?.slope ?? 0;
    this.nextChange = Math.min(this.profile.end, held?.end ?? Infinity);
    return held && lineAt(held, time);
  }

  /** Writes the torques at the start of a piece. */
  begin(time: number, speed: number, position: Position): void {
    this.load.c0 = lineAt(this.ramp, time) + lineAt(this.profile, time);
    if (!this.varies) return;
    const { start } = this;
    this.modelFailed = false;
    start.time = time;
    start.speed = speed;
    start.angle = (position.turns * TURN + position.angle) / this.polePairs;
    this.sample(start);
    this.load.c0 += start.load;
    this.cogging.c0 = start.cogging;
  }

  /** Writes the rest of the torques' waves for a shaft with this speed. Needed only if `varies`. */
  plan(speed: Wave, length: number): void {
    const { start, middle, end } = this;
    this.sampleAhead(speed, length / 2, middle);
    this.sampleAhead(speed, length, end);
    bend(this.load, this.torqueSlope, start.load, middle.load, end.load, length);
    bend(this.cogging, 0, start.cogging, middle.cogging, end.cogging, length);
  }

  private sampleAhead(speed: Wave, s: number, point: ShaftPoint): void {
    speed.project(s);
    point.time = this.start.time + s;
    point.speed = speed.at(s);
    point.angle = this.start.angle + speed.mean * s;
    this.sample(point);
  }

  private sample(point: ShaftPoint): void {
    point.load = 0;
    point.cogging = 0;
    for (let i = 0; i < this.varying.length; i++) {
      const before: number = point.load;
      this.varying[i].add(point);
      if (Number.isFinite(point.load)) continue;
      point.load = before;
      this.modelFailed = true;
    }
  }
}
