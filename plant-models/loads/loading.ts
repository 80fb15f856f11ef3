import { cubicAt, newCubic, setLine, type Cubic } from '../cubic.ts';
import { TURN } from '../motor/back-emf.ts';
import { cogging } from '../motor/cogging.ts';
import type { Position } from '../motor/position.ts';
import type { LoadModel } from '../parameters.ts';
import { integralOf } from '../quadrature.ts';
import type { Setup } from '../setup.ts';
import { heldSpeed } from './dynamometer.ts';
import { fan } from './fan.ts';
import type { Load, ShaftPoint, VaryingTorque } from './load.ts';
import { endlessLine, lineAt, profileLine } from './profile.ts';
import { ripple } from './ripple.ts';
import { userModel } from './user-model.ts';

const LOADS: Load[] = [cogging, fan, ripple, userModel];

/** Adds the parabola through three values, at the start, middle and end, less the first of them. */
function addBend(first: number, middle: number, last: number, length: number, out: Cubic): void {
  out[1] += (4 * middle - 3 * first - last) / length;
  out[2] += (2 * (first + last) - 4 * middle) / (length * length);
}

/** Everything that acts on the shaft but the windings' torque. Torques count against forward rotation. */
export class Loading {
  // The motor's and the load's together.
  inertia = 1;
  dry = 0;
  breakaway = 0;
  viscous = 0;
  polePairs = 1;
  /** The most periods per shaft turn in any torque, the windings' included. */
  periods = 1;
  varies = false;
  /** The load model has returned something that is not a finite number. */
  modelFailed = false;

  // These hold until `nextChange`.
  holds = false;
  heldSlope = 0;
  torqueSlope = 0;
  nextChange = Infinity;

  /** Over the planned piece, one for each account in the ledger. */
  readonly friction = newCubic();
  readonly load = newCubic();
  readonly cogging = newCubic();

  private varying: VaryingTorque[] = [];
  private ramp = endlessLine(0, 0, 0);
  private profile = endlessLine(0, 0, 0);
  private motorDry = 0;
  private motorViscous = 0;
  private readonly start: ShaftPoint = { time: 0, speed: 0, angle: 0, load: 0, cogging: 0 };
  private readonly middle: ShaftPoint = { ...this.start };
  private readonly end: ShaftPoint = { ...this.start };
  private startLoad = 0;

  constructor(private readonly model: LoadModel | undefined) {}

  configure(setup: Setup): void {
    const { motor, load } = setup;
    this.inertia = motor.inertia + load.inertia;
    this.motorDry = motor.friction;
    this.motorViscous = motor.damping;
    this.dry = motor.friction + load.friction;
    this.breakaway = motor.friction + Math.max(load.friction, load.breakaway ?? 0);
    this.viscous = motor.damping + load.damping;
    this.polePairs = motor.polePairs;
    this.varying = LOADS.flatMap((kind) => kind(setup, this.model) ?? []);
    this.varies = this.varying.length > 0;
    this.periods = Math.max(
      motor.polePairs,
      ...this.varying.map(({ periods }) => Math.abs(periods ?? 0) / 2),
    );
    this.ramp = endlessLine(setup.since, setup.loadTorque.value, setup.loadTorque.slope);
  }

  /** Moves on along the profiles. Returns the speed at which the shaft is held, if it is. */
  update(setup: Setup, time: number): number | undefined {
    const { torqueProfile } = setup.load;
    const held = heldSpeed(setup, time);
    this.profile = torqueProfile ? profileLine(torqueProfile, time) : endlessLine(0, 0, 0);
    this.torqueSlope = this.ramp.slope + this.profile.slope;
    this.holds = held !== undefined;
    this.heldSlope = held?.slope ?? 0;
    this.nextChange = Math.min(this.profile.end, held?.end ?? Infinity);
    return held && lineAt(held, time);
  }

  /** The torque at the start of a piece, without dry and viscous friction. */
  begin(time: number, speed: number, position: Position): number {
    const { start } = this;
    this.startLoad = lineAt(this.ramp, time) + lineAt(this.profile, time);
    if (!this.varies) return this.startLoad;
    start.time = time;
    start.speed = speed;
    start.angle = (position.turns * TURN + position.angle) / this.polePairs;
    this.sample(start);
    this.startLoad += start.load;
    return this.startLoad + start.cogging;
  }

  /** Writes the torques' cubics for a shaft with this speed and direction. */
  plan(speed: Cubic, direction: number, length: number): void {
    const { friction, load, motorViscous } = this;
    const loadViscous = this.viscous - motorViscous;
    for (let power = 0; power < 4; power++) {
      friction[power] = motorViscous * speed[power];
      load[power] = loadViscous * speed[power];
    }
    friction[0] += direction * this.motorDry;
    load[0] += direction * (this.dry - this.motorDry) + this.startLoad;
    load[1] += this.torqueSlope;
    setLine(this.cogging, 0, 0);
    if (this.varies) this.planVarying(speed, length);
  }

  private planVarying(speed: Cubic, length: number): void {
    const { start, middle, end } = this;
    this.sampleAhead(speed, length / 2, middle);
    this.sampleAhead(speed, length, end);
    this.cogging[0] = start.cogging;
    addBend(start.cogging, middle.cogging, end.cogging, length, this.cogging);
    addBend(start.load, middle.load, end.load, length, this.load);
  }

  private sampleAhead(speed: Cubic, s: number, point: ShaftPoint): void {
    point.time = this.start.time + s;
    point.speed = cubicAt(speed, s);
    point.angle = this.start.angle + integralOf(speed, s);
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
