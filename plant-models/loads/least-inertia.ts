import type { Setup } from '../setup.ts';

/** No motion of the shaft is followed that is faster than this, in seconds. */
const SHORTEST = 1e-6;

/**
 * The inertia below which damping, fan, cogging or back-EMF would move the shaft faster than that. No real
 * rotor is so light, but a slip of the unit gives one, and following it would never end.
 */
export function leastInertia({ motor, supply, load }: Setup): number {
  const { ke, resistance, inductance, cogging } = motor;
  const largestTorque = (ke * supply.voltage) / resistance + Math.abs(load.torque);
  const stiffness =
    (cogging ? cogging.torque * cogging.periods : 0) +
    (load.ripple ? Math.abs(load.ripple.torque) * load.ripple.periods : 0);
  const damping =
    motor.damping +
    load.damping +
    2 * Math.sqrt(load.fan * largestTorque) +
    (ke * ke) / (resistance + inductance / SHORTEST);
  return SHORTEST * (damping + SHORTEST * stiffness);
}
