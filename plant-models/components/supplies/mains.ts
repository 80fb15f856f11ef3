import { currentIn, GROUND } from '../../network/netlist.ts';
import { addSource, type Supply } from './supply.ts';

/** As good as none beside any wiring. With less, the current of a stiff source would be lost in rounding. */
const DIODE_RESISTANCE = 1e-4;

/** One phase of the mains, through a bridge of four diodes. */
export const mainsSupply: Supply = {
  add(netlist, { supply, source: { voltage, slope }, since }) {
    const line = { live: netlist.node(true), neutral: netlist.node(true) };
    const angularFrequency = 2 * Math.PI * (supply.frequency ?? 0);
    addSource(netlist, supply, {
      from: line.neutral,
      to: line.live,
      source: { value: Math.SQRT2 * voltage, slope: Math.SQRT2 * slope, since, angularFrequency },
    });
    const diode = {
      account: 'supply',
      resistance: DIODE_RESISTANCE,
      drop: supply.diodeDrop,
      oneWay: true,
    } as const;
    for (const [name, node] of Object.entries(line)) {
      const upper = netlist.add({ name: `upper ${name} diode`, from: node, to: netlist.upperRail, ...diode });
      netlist.add({ name: `lower ${name} diode`, from: GROUND, to: node, ...diode });
      netlist.define('isupply', currentIn(upper));
    }
  },
  idleVoltage: ({ voltage, diodeDrop = 0 }) => Math.max(0, Math.SQRT2 * voltage - 2 * diodeDrop),
};
