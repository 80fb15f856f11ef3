import { equationsOf, type Equations } from '../circuit/equations.ts';
import type { Network } from '../circuit/network.ts';
import { drive, kernel, progress, totals, type Address } from './kernel.ts';
import { Account, SOURCE_BLOCKED, SOURCE_LIMITED, type Output } from './numbering.ts';
import { writeConfiguration, writeFormula, writeGains } from './tables.ts';

/** Sets the kernel up for one network, and derives that network's equations as the kernel asks for them. */
export class Circuit {
  private readonly equations: Equations;

  /** `values` are the link voltage, then the inductors' currents in the network's order. */
  constructor(
    readonly network: Network,
    values: readonly number[],
  ) {
    const { branches, inductors, source, capacitance } = network;
    this.equations = equationsOf(network);
    kernel.resetCircuit(inductors.length);
    values.forEach((value, store) => kernel.setStored(store, value));

    const resistances = branches.map(({ resistance }) => resistance);
    drive.leastResistance = Math.min(...resistances);
    drive.largestResistance = Math.max(...resistances, ...inductors.map((each) => each.faultResistance));
    drive.sourceResistance = source.resistance;
    drive.capacitance = capacitance;
    if (source.absorbs || source.lost) progress.mode &= ~SOURCE_BLOCKED;
    if (source.limit === undefined || source.lost) progress.mode &= ~SOURCE_LIMITED;
  }

  deriveConfiguration(mode: number): Address {
    return writeConfiguration(this.equations.configuration(mode));
  }

  deriveGains(mode: number, length: number): Address {
    return writeGains(this.equations.gains(mode, length));
  }

  deriveOutput(mode: number, output: Output): Address {
    return writeFormula(this.equations.configuration(mode).output(output));
  }

  /** As in the constructor, `s` into the planned piece. */
  values(s = 0): number[] {
    return Array.from({ length: 1 + this.network.inductors.length }, (_, store) =>
      s > 0 ? kernel.storedAfter(store, s) : kernel.stored(store),
    );
  }

  /** Adds `sign` times the energy in the capacitor and the inductors, `s` into the planned piece. */
  bookStored(s: number, sign: number): void {
    const values = this.values(s);
    totals[Account.link] += (sign * this.network.capacitance * values[0] ** 2) / 2;
    totals[Account.magnetic] += sign * magneticEnergy(this.network, values);
  }
}

/** `values` as for a Circuit. */
export function magneticEnergy({ inductors }: Network, values: number[]): number {
  return inductors.reduce((sum, { inductance }, place) => sum + (inductance * values[1 + place] ** 2) / 2, 0);
}
