import type { LoadModel } from '../../parameters.ts';
import type { Loads, ShaftPoint } from '../../solver/records.ts';
import type { Machine } from '../machines/machine.ts';
import type { Setup } from '../setup.ts';
import { endlessLine, lineAt, profileLine, type Line } from './profile.ts';

/** A torque that is neither constant nor proportional to speed. */
interface VaryingTorque {
  /** Periods per shaft turn, if it repeats: steps are kept short enough to follow them. */
  periods?: number;
  add(shaft: ShaftPoint): void;
}

/** Each gives nothing where the setup has none of its kind. */
const VARYING: ((setup: Setup, model: LoadModel | undefined) => VaryingTorque | undefined)[] = [
  // The magnets' pull on the teeth. The shaft rests at angle 0, and once in every period from there.
  ({ motor: { cogging }, flux }) =>
    cogging && {
      periods: cogging.periods,
      add(shaft) {
        shaft.cogging += flux * flux * cogging.torque * Math.sin(cogging.periods * shaft.angle);
      },
    },
  ({ load: { fan } }) =>
    fan === 0
      ? undefined
      : {
          add(shaft) {
            shaft.load += fan * shaft.speed * Math.abs(shaft.speed);
          },
        },
  ({ load: { ripple } }) =>
    ripple && {
      periods: ripple.periods,
      add(shaft) {
        shaft.load += ripple.torque * Math.sin(ripple.periods * shaft.angle + ripple.phase);
      },
    },
  (_setup, model) =>
    model && {
      add(shaft) {
        shaft.load += model(shaft.time, shaft.speed, shaft.angle);
      },
    },
];

/** No motion of the shaft is followed that is faster than this, in seconds. */
const SHORTEST = 1e-6;

/**
 * The inertia below which damping, fan, cogging or back-EMF would move the shaft faster than that. No real
 * rotor is so light, but a slip of the unit gives one, and following it would never end.
 */
function leastInertia({ motor, supply, load }: Setup, machine: Machine): number {
  const { cogging } = motor;
  const stallCurrent = supply.voltage / (2 * machine.resistance);
  const ke = machine.ratedKe;
  const largestTorque = ke * stallCurrent + Math.abs(load.torque);
  const stiffness =
    (cogging ? cogging.torque * cogging.periods : 0) +
    (load.ripple ? Math.abs(load.ripple.torque) * load.ripple.periods : 0);
  const damping =
    motor.damping +
    load.damping +
    2 * Math.sqrt(load.fan * largestTorque) +
    (ke * ke) / (2 * (machine.resistance + machine.inductance / SHORTEST));
  return SHORTEST * (damping + SHORTEST * stiffness);
}

/** The speed at which the shaft is held from `time` on, or undefined if it is free. */
function heldSpeed({ locked, load, since, heldSpeedSlope }: Setup, time: number): Line | undefined {
  if (locked) return endlessLine(since, 0, 0);
  if (load.speed !== undefined && !Number.isNaN(load.speed))
    return endlessLine(since, load.speed, heldSpeedSlope);
  return load.speedProfile && profileLine(load.speedProfile, time);
}

/** Everything that acts on the shaft but the windings' torque. */
export class Loading {
  /** The load model has returned something that is not a finite number. The caller clears it. */
  modelFailed = false;
  /** Until then, the profiles are straight lines. */
  nextChange = Infinity;
  /** The rotor's and the load's. */
  inertia = 0;

  private varying: VaryingTorque[] = [];

  constructor(private readonly model: LoadModel | undefined) {}

  configure(setup: Setup, machine: Machine): Partial<Loads> {
    const { motor, load } = setup;
    const least = leastInertia(setup, machine);
    this.inertia = Math.max(motor.inertia + load.inertia, least);
    this.varying = VARYING.flatMap((kind) => kind(setup, this.model) ?? []);
    return {
      motorDry: motor.friction,
      motorViscous: motor.damping,
      loadDry: load.friction,
      loadViscous: load.damping,
      tooLight: Number(motor.inertia + load.inertia < least),
      inverseInertia: 1 / this.inertia,
      dry: motor.friction + load.friction,
      breakaway: motor.friction + Math.max(load.friction, load.breakaway ?? 0),
      viscous: motor.damping + load.damping,
      varies: Number(this.varying.length > 0),
      // A torque ripple needs less care than the back-EMF, since the inertia smooths it.
      periods: Math.max(motor.polePairs, ...this.varying.map(({ periods }) => Math.abs(periods ?? 0) / 2)),
    };
  }

  /** Moves on along the profiles. `held` is the speed at which the shaft is held, if it is. */
  update(setup: Setup, time: number): { loads: Partial<Loads>; held: number | undefined } {
    const { torqueProfile } = setup.load;
    const held = heldSpeed(setup, time);
    const ramp = endlessLine(setup.since, setup.loadTorque.value, setup.loadTorque.slope);
    const profile = torqueProfile ? profileLine(torqueProfile, time) : endlessLine(0, 0, 0);
    // Not `time`, so that a restored run rounds alike.
    const since = Math.max(ramp.origin, profile.origin);
    this.nextChange = Math.min(profile.end, held?.end ?? Infinity);
    const loads = {
      since,
      torque: lineAt(ramp, since) + lineAt(profile, since),
      torqueSlope: ramp.slope + profile.slope,
      holds: Number(held !== undefined),
      heldSlope: held?.slope ?? 0,
    };
    return { loads, held: held && lineAt(held, time) };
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
