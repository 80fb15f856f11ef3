import { GROUND, Netlist, voltageAt } from '../network/netlist.ts';
import { addInverter, type Inverter } from './inverter.ts';
import type { Machine } from './machines/machine.ts';
import { inductionMachine } from './machines/induction.ts';
import { addStator } from './machines/stator.ts';
import { synchronousMachine } from './machines/synchronous.ts';
import type { Setup } from './setup.ts';
import { dcSupply } from './supplies/dc.ts';
import { mainsSupply } from './supplies/mains.ts';

const SUPPLIES = { dc: dcSupply, mains: mainsSupply };

/** `warming` is the windings' resistance over its value as given. */
function machineOf({ motor, flux }: Setup, warming: number): Machine {
  return motor.type === 'induction'
    ? inductionMachine(motor, warming)
    : synchronousMachine(motor, warming, flux);
}

export interface Drive {
  netlist: Netlist;
  machine: Machine;
  inverter: Inverter;
}

/** Wires the components. The link starts at `vbus`, or else as its supply would leave it. */
export function buildDrive(setup: Setup, warming: number, vbus?: number): Drive {
  const { supply } = setup;
  const netlist = new Netlist();
  const kind = SUPPLIES[supply.type ?? 'dc'];
  if (!setup.source.lost) kind.add(netlist, setup);
  netlist.add({
    name: 'link',
    from: netlist.upperRail,
    to: GROUND,
    account: 'supply',
    capacitance: Math.max(supply.capacitance, 1e-9),
    resistance: supply.esr,
    initial: vbus ?? kind.idleVoltage(supply),
  });
  netlist.define('vbus', voltageAt(netlist.upperRail));
  const inverter = addInverter(netlist, setup);
  const machine = machineOf(setup, warming);
  addStator(netlist, inverter.terminals, machine, setup);
  return { netlist, machine, inverter };
}

/** The link's voltage with no load, which is what a motor's figures are worked out for. */
export function idleVoltage(supply: Setup['supply']): number {
  return SUPPLIES[supply.type ?? 'dc'].idleVoltage(supply);
}
