import type { Network } from '../circuit/network.ts';
import { PHASES } from '../parameters.ts';
import { Circuit, magneticEnergy } from './circuit.ts';
import { progress, totals } from './kernel.ts';
import { Account, ALL_SWITCHES, GATE_SHIFT } from './numbering.ts';

/** A current that was stopped at once because its path was opened. */
export interface Cut {
  path: string;
  current: number;
  energy: number;
}

/** Less than a microampere is not worth a word. */
const LEAST_CUT = 1e-6;

/** The windings that stay connected keep the flux of the loop that they form. */
function cutWindings({ inductors }: Network, values: number[]): void {
  const closed = [0, 1, 2].filter((phase) => !inductors[phase].open);
  const mean = closed.reduce((sum, phase) => sum + values[1 + phase], 0) / closed.length;
  for (let phase = 0; phase < 3; phase++)
    values[1 + phase] = closed.includes(phase) ? values[1 + phase] - mean : 0;
}

/**
 * Carries a circuit's state over to another network. An opened path is an ideal arc: its current stops at
 * once, and the magnetic energy that this frees goes to the faults' account.
 */
export function rewire(old: Circuit, network: Network): { circuit: Circuit; cuts: Cut[] } {
  const values = old.values();
  const before = old.network.inductors;
  const cuts: Cut[] = [];

  const opened = [0, 1, 2].filter((phase) => network.inductors[phase].open && !before[phase].open);
  if (opened.length > 0) {
    const currents = opened.map((phase) => values[1 + phase]);
    const stored = magneticEnergy(old.network, values);
    cutWindings(network, values);
    const energy = stored - magneticEnergy(old.network, values);
    const path = `phase ${opened.map((phase) => PHASES[phase]).join(' and ')}`;
    cuts.push({ path, current: Math.max(...currents.map(Math.abs)), energy });
  }
  before.forEach(({ id, inductance }, place) => {
    if (network.inductors.some((inductor) => inductor.id === id)) return;
    const current = Math.abs(values[1 + place]);
    cuts.push({ path: 'a short', current, energy: (inductance * current ** 2) / 2 });
  });

  const shorts = network.inductors.slice(3).map(({ id }) => {
    const place = before.findIndex((inductor) => inductor.id === id);
    return place < 0 ? 0 : values[1 + place];
  });
  // Every gated switch conducts at first: an IGBT that must not is stopped by its guard.
  progress.mode |= (progress.mode >> GATE_SHIFT) & ALL_SWITCHES;

  // Giving L or C another value is no flow of energy, so the stores' accounts keep only what flowed.
  old.bookStored(0, 1);
  const circuit = new Circuit(network, [...values.slice(0, 4), ...shorts]);
  circuit.bookStored(0, -1);
  for (const { energy } of cuts) {
    totals[Account.magnetic] -= energy;
    totals[Account.faults] += energy;
  }
  return { circuit, cuts: cuts.filter(({ current }) => current >= LEAST_CUT) };
}
