import { cogging } from '../motor/cogging.ts';
import type { LoadModel } from '../parameters.ts';
import type { Setup } from '../setup.ts';
import { loads } from '../solver/kernel.ts';
import type { ShaftPoint } from '../solver/records.ts';
import { heldSpeed } from './dynamometer.ts';
import { fan } from './fan.ts';
import { leastInertia } from './least-inertia.ts';
import type { Load, VaryingTorque } from './load.ts';
import { endlessLine, lineAt, profileLine } from './profile.ts';
import { ripple } from './ripple.ts';
import { userModel } from './user-model.ts';

const LOADS: Load[] = [cogging, fan, ripple, userModel];

/** Tells the kernel of everything that acts on the shaft but the windings' torque. */
export class Loading {
  /** The load model has returned something that is not a finite number. The caller clears it. */
  modelFailed = false;
  /** Until then, the profiles are straight lines. */
  nextChange = Infinity;

  private varying: VaryingTorque[] = [];

  constructor(private readonly model: LoadModel | undefined) {}

  configure(setup: Setup): void {
    const { motor, load } = setup;
    loads.motorDry = motor.friction;
    loads.motorViscous = motor.damping;
    loads.loadDry = load.friction;
    loads.loadViscous = load.damping;
    const least = leastInertia(setup);
    loads.tooLight = Number(motor.inertia + load.inertia < least);
    loads.mobility = 1 / Math.max(motor.inertia + load.inertia, least);
    loads.dry = motor.friction + load.friction;
    loads.breakaway = motor.friction + Math.max(load.friction, load.breakaway ?? 0);
    loads.viscous = motor.damping + load.damping;
    this.varying = LOADS.flatMap((kind) => kind(setup, this.model) ?? []);
    loads.varies = Number(this.varying.length > 0);
    // A torque ripple needs less care than the back-EMF, since the inertia smooths it.
    loads.periods = Math.max(
      motor.polePairs,
      ...this.varying.map(({ periods }) => Math.abs(periods ?? 0) / 2),
    );
  }

  /** Moves on along the profiles. Returns the speed at which the shaft is held, if it is. */
  update(setup: Setup, time: number): number | undefined {
    const { torqueProfile } = setup.load;
    const held = heldSpeed(setup, time);
    const ramp = endlessLine(setup.since, setup.loadTorque.value, setup.loadTorque.slope);
    const profile = torqueProfile ? profileLine(torqueProfile, time) : endlessLine(0, 0, 0);
    // Not `time`, so that a restored run rounds alike.
    const since = Math.max(ramp.origin, profile.origin);
    loads.since = since;
    loads.torque = lineAt(ramp, since) + lineAt(profile, since);
    loads.torqueSlope = ramp.slope + profile.slope;
    loads.holds = Number(held !== undefined);
    loads.heldSlope = held?.slope ?? 0;
    this.nextChange = Math.min(profile.end, held?.end ?? Infinity);
    return held && lineAt(held, time);
  }

  /** Fills in the torques that depend on the shaft. */
  sample(point: ShaftPoint): void {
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
