import {
  currentIn,
  finite,
  noticeable,
  valueOf,
  type Element,
  type Netlist,
  type Placed,
} from '../../network/netlist.ts';
import type { SupplyParameters } from '../../parameters.ts';
import type { Setup } from '../setup.ts';

/** What feeds the link capacitor, between the netlist's ground and its upper rail. */
export interface Supply {
  /** It defines `isupply`. */
  add(netlist: Netlist, setup: Setup): void;
  /** What the link settles at with no load. */
  idleVoltage(supply: SupplyParameters): number;
}

/** The source with its resistance and inductance, and behind them any precharge resistor with its relay. */
export function addSource(
  netlist: Netlist,
  supply: SupplyParameters,
  own: Pick<Element, 'from' | 'to' | 'source' | 'oneWay' | 'limit'>,
): Placed {
  let { to } = own;
  if (supply.prechargeResistance !== undefined) {
    const ends = { from: netlist.node(), to, account: 'supply' } as const;
    netlist.add({ name: 'precharge resistor', ...ends, resistance: finite(supply.prechargeResistance) });
    netlist.add({ name: 'relay', ...ends, resistance: finite(0), gate: 'relay' });
    to = ends.from;
  }
  const resistance = finite(supply.resistance);
  const inductance = noticeable(supply.inductance ?? 0, resistance);
  const path = "the supply's inductance";
  const source = netlist.add({ name: 'source', path, account: 'supply', ...own, to, resistance, inductance });
  netlist.define('vsource', valueOf(source.branch.voltage));
  netlist.define('isource', currentIn(source));
  return source;
}
