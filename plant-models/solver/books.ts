import { kernel, loads, peaks, rotor, totals } from './kernel.ts';

export const kineticEnergy = (speed = rotor.speed): number => speed ** 2 / (2 * loads.mobility);

/** Lets `read` see totals and peaks as they will be `s` into the planned piece, and then puts them back. */
export function bookedAhead<Reading>(s: number, read: () => Reading): Reading {
  const kept = totals.slice();
  const { phase, link } = peaks;
  kernel.book(s);
  const reading = read();
  totals.set(kept);
  peaks.phase = phase;
  peaks.link = link;
  return reading;
}
