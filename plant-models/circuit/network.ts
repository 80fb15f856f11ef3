import type { AccountName } from '../ledger.ts';
import { GATES, SWITCHES } from '../parameters.ts';
import type { CircuitNode } from '../plant-fault.ts';
import type { Setup } from '../setup.ts';
import { CURRENT, DIODE_SHIFT, GATE_SHIFT } from '../solver/numbering.ts';

// Nodes 0 to 2 are the bridge's terminals. Those before BUS have unknown voltages.
export const STAR = 3;
export const BUS = 4;
export const GROUND = 5;
const NODES: Record<CircuitNode, number> = { a: 0, b: 1, c: 2, bus: BUS, ground: GROUND };

export const BRAKE_GATE = 1 << (GATE_SHIFT + GATES.indexOf('brake'));

/** Conducts from `from` to `to` behind `drop`, while its bit is in the mode. */
export interface Branch {
  from: number;
  to: number;
  resistance: number;
  drop: number;
  account: AccountName;
  /** Zero for a branch that always conducts. */
  bit: number;
  /** It starts and stops by itself, as its current and voltage change sign. */
  oneWay: boolean;
  /** The mode's bit without which it cannot start. */
  gate: number;
}

export interface Inductor {
  from: number;
  to: number;
  /** Its current's variable. */
  variable: number;
  inductance: number;
  copperResistance: number;
  faultResistance: number;
  /** In an open phase: it carries nothing. */
  open: boolean;
  /** The fault's id, for a short. */
  id?: number;
}

/** All that the circuit's equations depend on, as plain data. */
export interface Network {
  branches: Branch[];
  inductors: Inductor[];
  capacitance: number;
  source: { resistance: number; absorbs: boolean; limit: number | undefined; lost: boolean };
  brakeConductance: number;
}

// Beyond these bounds an element cannot be told from an ideal one, and the equations stay well conditioned.
const finite = (resistance: number): number => Math.min(Math.max(resistance, 1e-6), 1e8);
const LEAST_INDUCTANCE = 1e-11;

function bridge({ inverter }: Setup): Branch[] {
  const igbt = inverter.type === 'igbt';
  return SWITCHES.flatMap((_, place): Branch[] => {
    const terminal = place >> 1;
    const [upper, lower] = place % 2 === 0 ? [BUS, terminal] : [terminal, GROUND];
    return [
      {
        from: upper,
        to: lower,
        resistance: finite(inverter.onResistance),
        drop: igbt ? inverter.saturationVoltage : 0,
        account: 'switches',
        bit: 1 << place,
        oneWay: igbt,
        gate: 1 << (GATE_SHIFT + place),
      },
      {
        from: lower,
        to: upper,
        resistance: finite(inverter.diodeResistance),
        drop: inverter.diodeDrop,
        account: 'diodes',
        bit: 1 << (DIODE_SHIFT + place),
        oneWay: true,
        gate: 0,
      },
    ];
  });
}

/** `warming` is the windings' resistance over its value at ambient temperature. */
export function buildNetwork(setup: Setup, warming: number): Network {
  const { motor, supply, inverter } = setup;
  const branches = bridge(setup);
  const inductors = setup.leads.map((lead, phase): Inductor => ({
    from: phase,
    to: STAR,
    variable: CURRENT + phase,
    inductance: Math.max(motor.inductance / 2, LEAST_INDUCTANCE),
    copperResistance: (warming * motor.resistance) / 2,
    faultResistance: lead.resistance && finite(lead.resistance),
    open: lead.open,
  }));
  for (const { id, between, inductance, ...short } of setup.shorts) {
    const ends = { from: NODES[between[0]], to: NODES[between[1]] };
    const resistance = finite(short.resistance);
    // A time constant under a picosecond is as good as none.
    if (inductance < Math.max(LEAST_INDUCTANCE, resistance * 1e-12)) {
      branches.push({ ...ends, resistance, drop: 0, account: 'faults', bit: 0, oneWay: false, gate: 0 });
    } else {
      const variable = CURRENT + inductors.length;
      inductors.push({
        ...ends,
        variable,
        inductance,
        copperResistance: 0,
        faultResistance: resistance,
        open: false,
        id,
      });
    }
  }
  return {
    branches,
    inductors,
    capacitance: Math.max(supply.capacitance, 1e-9),
    source: {
      resistance: finite(supply.resistance),
      absorbs: supply.absorbs,
      limit: supply.currentLimit,
      lost: setup.source.lost,
    },
    brakeConductance: inverter.brakeResistance === undefined ? 0 : 1 / finite(inverter.brakeResistance),
  };
}
