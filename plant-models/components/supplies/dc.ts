import { currentIn, GROUND } from '../../network/netlist.ts';
import { addSource, type Supply } from './supply.ts';

/** A battery or a bench supply. */
export const dcSupply: Supply = {
  add(netlist, { supply, source: { voltage, slope }, since }) {
    const source = addSource(netlist, supply, {
      from: GROUND,
      to: netlist.upperRail,
      source: { value: voltage, slope, since, angularFrequency: 0 },
      oneWay: !supply.absorbs,
      limit: supply.currentLimit,
    });
    netlist.define('isupply', currentIn(source));
  },
  idleVoltage: ({ voltage }) => voltage,
};
