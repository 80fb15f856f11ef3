import {
  currentIn,
  finite,
  LEAST_INDUCTANCE,
  noticeable,
  valueOf,
  voltageAt,
  type Netlist,
  type Placed,
  type Term,
} from '../../network/netlist.ts';
import { PHASES } from '../../parameters.ts';
import { CommonVariable } from '../../solver/records.ts';
import type { Setup, TurnShort } from '../setup.ts';
import { alphaOf, betaOf, type Machine, type RotorSignals } from './machine.ts';

/** Three leads to a star of three windings, and the machine's signals. */
export function addStator(netlist: Netlist, terminals: number[], machine: Machine, setup: Setup): void {
  const star = netlist.node();
  const currents: Term[][] = [];
  const voltages: Term[][] = [];
  const windings = PHASES.map((phase, place) => {
    const { open, resistance, turnShort } = setup.phases[place];
    const end = open || resistance > 0 ? netlist.node() : terminals[place];
    if (!open && resistance > 0) {
      const lead = { from: terminals[place], to: end, resistance: finite(resistance) };
      netlist.add({ name: `lead ${phase}`, account: 'faults', ...lead });
    }
    const winding = netlist.addWinding(
      {
        name: `winding ${phase}`,
        path: `phase ${phase}`,
        isCutOff: open,
        from: end,
        to: star,
        account: 'copper',
        resistance: machine.resistance + (machine.addedResistance ?? 0),
        inductance: Math.max(machine.inductance, LEAST_INDUCTANCE),
      },
      machine.reaction !== undefined,
    );
    currents[place] = [currentIn(winding)];
    if (turnShort) currents[place].push(currentIn(addTurnShort(netlist, winding, machine, turnShort)));
    voltages[place] = [voltageAt(end)];
    netlist.define(`i${phase}`, ...currents[place]);
    netlist.watchPeak(`i${phase}`, 'phase');
    return winding;
  });

  const rotor = machine.addRotor(netlist, windings);
  PHASES.forEach((phase, place) => netlist.define(`e${phase}`, rotor.emf[place]));
  netlist.define('vn', voltageAt(star));
  for (const signal of ['speed', 'angle', 'torque'] as const)
    netlist.define(signal, valueOf(CommonVariable[signal]));
  deriveDq(netlist, 'i', currents, rotor);
  deriveDq(netlist, 'v', voltages, rotor);
}

/**
 * With a share μ of its turns shorted, a winding is an autotransformer. It then acts as a whole winding, which carries
 * the net ampere-turns, and beside it the short's loop over μ², which carries μ times the short's current.
 */
function addTurnShort(netlist: Netlist, winding: Placed, machine: Machine, short: TurnShort): Placed {
  const { id, turns } = short;
  const { from, to } = winding.element;
  const middle = netlist.node();
  const copper = (machine.resistance * (1 - turns)) / turns;
  netlist.add({ name: `turns ${id}`, from, to: middle, account: 'copper', resistance: copper });
  const resistance = finite(short.resistance) / turns ** 2;
  const inductance = noticeable(short.inductance / turns ** 2, resistance + copper);
  const path = 'a short between turns';
  const loop = netlist.add({
    name: `short ${id}`,
    path,
    from: middle,
    to,
    account: 'faults',
    resistance,
    inductance,
  });
  netlist.define('iturns', currentIn(loop, 1 / turns));
  return loop;
}

/** Park's transform. */
function deriveDq(netlist: Netlist, quantity: 'i' | 'v', phases: Term[][], rotor: RotorSignals): void {
  const outputs = [...phases, ...rotor.axisTerms.map((term) => [term])].map((sum) => netlist.output(...sum));
  const along =
    (turn: number) =>
    (values: Float64Array): number => {
      const angle = rotor.axisAngle(values, phases.length) + turn;
      return alphaOf(values) * Math.cos(angle) + betaOf(values) * Math.sin(angle);
    };
  netlist.derive(`${quantity}d`, { outputs, at: along(0) });
  netlist.derive(`${quantity}q`, { outputs, at: along(Math.PI / 2) });
}
