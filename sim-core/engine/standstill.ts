import { formatValue } from '../base/units/quantity.ts';
import type { Simulation } from './simulation.ts';

/** rpm. */
const STANDING = 1;
/** Amperes. */
const NO_CURRENT = 1e-3;

/** The likely reason that the motor does not turn, if it does not. */
export function explainStandstill(simulation: Simulation, speed: number): string | undefined {
  if (Math.abs(speed) >= STANDING) return undefined;
  const faults = simulation.activeFaults().map(({ fault }) => fault.fault);
  const idle = simulation.controller.explainIdle?.();
  // A held shaft is a common way to try firmware out, so it must not hide that the gates are not driven.
  const besides = idle ? ` ${idle}` : '';
  if (faults.includes('locked-rotor')) return `A fault locks the rotor.${besides}`;
  if (simulation.setting('load.speed') !== undefined || simulation.scenario.load.speedProfile) {
    return `The dynamometer holds the shaft still.${besides}`;
  }
  if (idle) return idle;
  const now = (name: string): number => Math.abs(simulation.probe(name).valueAt(simulation.time));
  const current = Math.max(now('ia'), now('ib'), now('ic'));
  const active = faults.length > 0 ? ` Active faults: ${faults.join(', ')}.` : '';
  if (current < NO_CURRENT) {
    return `No current flows in the windings: the duty may be zero, or the gates not wired as the firmware expects.${active}`;
  }
  return (
    `${formatValue(current, 'A')} flows, but its ${formatValue(Number(now('torque').toFixed(9)), 'N*m')} does not move the load: ` +
    `the duty may be too low, or the commutation may not match the rotor's angle.${active}`
  );
}
