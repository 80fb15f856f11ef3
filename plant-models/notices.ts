import type { Cut } from './network/circuit.ts';
import type { PlantNotice } from './signals.ts';

const PREFIXES: [number, string][] = [
  [1e3, 'k'],
  [1, ''],
  [1e-3, 'm'],
  [1e-6, 'u'],
  [1e-9, 'n'],
];

/** Three digits and a prefix, such as `4.7 us`. */
export function shown(value: number, unit: string): string {
  const [size, prefix] = PREFIXES.find(([least]) => Math.abs(value) >= 0.9995 * least) ?? [1, ''];
  return `${Number((value / size).toPrecision(3))} ${prefix}${unit}`;
}

export function cutNotice(time: number, { path, current, energy }: Cut): PlantNotice {
  const message = `${shown(current, 'A')} in ${path} was cut; the arc took ${shown(energy, 'J')}`;
  return { time, kind: 'interrupted-current', message, value: current };
}

export const WARNINGS = {
  runaway:
    'The load has driven the rotor to two million electrical rpm, where the simulation holds it. Check the units of the load torque and the inertia.',
  tooLight:
    'The shaft would respond in under a microsecond, so the simulation gave it more inertia. Check the units of the inertia, the damping and ke.',
  loadModel: 'The load model returned something other than a finite number, which counts as no torque.',
  extrapolated:
    'The current has left the flux map. Beyond its edge the flux is extrapolated, so currents and torque there are a guess.',
  undecided:
    'The diodes did not settle on a state, and kept their last one for a moment. The waveforms around this time may be wrong.',
};
export type Warning = keyof typeof WARNINGS;
