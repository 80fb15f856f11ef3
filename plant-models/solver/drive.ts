import { SINE_AMPLITUDE } from '../motor/back-emf.ts';
import type { Setup } from '../setup.ts';
import { drive } from './kernel.ts';

/** Tells the kernel of source and motor. */
export function describeDrive({ source, since, motor, flux }: Setup): void {
  const isSine = motor.shape === 'sine';
  drive.sourceVoltage = source.voltage;
  drive.sourceSlope = source.slope;
  drive.since = since;
  drive.resistance = motor.resistance;
  drive.inductance = motor.inductance;
  drive.ratedKe = motor.ke;
  drive.ke = motor.ke * flux * (isSine ? SINE_AMPLITUDE : 1);
  drive.isSine = Number(isSine);
  drive.polePairs = motor.polePairs;
}
