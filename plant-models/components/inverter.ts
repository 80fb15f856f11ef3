import {
  currentIn,
  finite,
  GROUND,
  noticeable,
  voltageAt,
  type Netlist,
  type Placed,
} from '../network/netlist.ts';
import { PHASES, SWITCHES } from '../parameters.ts';
import type { CircuitNode, Setup } from './setup.ts';

const SHUNTS = ['shuntA', 'shuntB', 'shuntC'] as const;

export interface Inverter {
  /** Nodes, by phase. */
  terminals: number[];
  // As in SWITCHES.
  switches: Placed[];
  diodes: Placed[];
  /** Outputs: each switch's forward current. */
  switchCurrents: number[];
}

/** The bridge behind the link's shunt, the brake before it, and any shorts at the bridge. */
export function addInverter(netlist: Netlist, setup: Setup): Inverter {
  const { inverter } = setup;
  const link = netlist.upperRail;
  const bus = netlist.node();
  netlist.define('ibus', currentIn(netlist.add({ name: 'shunt', from: link, to: bus, account: 'switches' })));
  netlist.watchPeak('ibus', 'link');
  if (inverter.brakeResistance !== undefined) {
    const resistance = finite(inverter.brakeResistance);
    netlist.add({ name: 'brake', from: link, to: GROUND, account: 'brake', resistance, gate: 'brake' });
  }

  const terminals = PHASES.map(() => netlist.node(true));
  const isIgbt = inverter.type === 'igbt';
  const switches: Placed[] = [];
  const diodes: Placed[] = [];
  SWITCHES.forEach((name, place) => {
    const terminal = terminals[place >> 1];
    const [upper, lower] = place % 2 === 0 ? [bus, terminal] : [terminal, GROUND];
    switches[place] = netlist.add({
      name,
      from: upper,
      to: lower,
      account: 'switches',
      resistance: finite(inverter.onResistance),
      drop: isIgbt ? inverter.saturationVoltage : 0,
      gate: name,
      oneWay: isIgbt,
    });
    diodes[place] = netlist.add({
      name: `${name} diode`,
      from: lower,
      to: upper,
      account: 'diodes',
      resistance: finite(inverter.diodeResistance),
      drop: inverter.diodeDrop,
      oneWay: true,
    });
  });
  PHASES.forEach((phase, leg) => {
    netlist.define(`v${phase}`, voltageAt(terminals[leg]));
    netlist.define(SHUNTS[leg], currentIn(switches[2 * leg + 1]), currentIn(diodes[2 * leg + 1], -1));
  });

  const [a, b, c] = terminals;
  addShorts(netlist, setup, { a, b, c, bus, ground: GROUND });
  return {
    terminals,
    switches,
    diodes,
    switchCurrents: switches.map((each) => netlist.output(currentIn(each))),
  };
}

function addShorts(netlist: Netlist, { shorts }: Setup, nodes: Record<CircuitNode, number>): void {
  // Those without inductance are joined, so that any number of them cost no more than ten.
  const conductances = new Map<string, { from: number; to: number; conductance: number }>();
  for (const { id, between, ...short } of shorts) {
    const [from, to] = between.map((node) => nodes[node]);
    const resistance = finite(short.resistance);
    const inductance = noticeable(short.inductance, resistance);
    if (inductance > 0) {
      netlist.add({
        name: `short ${id}`,
        path: 'a short',
        from,
        to,
        account: 'faults',
        resistance,
        inductance,
      });
      continue;
    }
    const name = `short ${between.toSorted().join()}`;
    conductances.set(name, {
      from,
      to,
      conductance: (conductances.get(name)?.conductance ?? 0) + 1 / resistance,
    });
  }
  for (const [name, { from, to, conductance }] of conductances)
    netlist.add({ name, from, to, account: 'faults', resistance: 1 / conductance });
}
