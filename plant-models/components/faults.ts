import { PHASES, SWITCHES, type Phase, type SwitchName } from '../parameters.ts';
import type { CircuitNode, HallDisturbance, Setup } from './setup.ts';

export type PlantFault =
  | { fault: 'short'; between: [CircuitNode, CircuitNode]; resistance: number; inductance: number }
  /** `turns` is the share of the phase's turns that the short bridges. */
  | { fault: 'turn-short'; phase: Phase; turns: number; resistance: number; inductance: number }
  | { fault: 'switch-open' | 'switch-closed'; switch: SwitchName }
  | { fault: 'open-phase'; phase: Phase }
  | { fault: 'resistive-connection'; phase: Phase; resistance: number }
  /** The source takes this voltage. */
  | { fault: 'supply-sag' | 'supply-surge'; voltage: number }
  | { fault: 'supply-loss' }
  | { fault: 'locked-rotor' }
  /** Adds to the load, against forward rotation. */
  | { fault: 'load-shock'; torque: number }
  /** `strength` is the share of the flux that is left, 0 to 1. */
  | { fault: 'weak-magnets'; strength: number }
  | { fault: 'hall-stuck'; sensor: Phase; level: 0 | 1 }
  | { fault: 'hall-swapped'; sensors: [Phase, Phase] }
  /** Electrical angle; all three sensors unless one is named. */
  | { fault: 'hall-shifted'; sensor?: Phase; angle: number }
  /** Inverts the sensor for `width`, from the fault's start and then once per `every`. */
  | { fault: 'hall-glitch'; sensor: Phase; width: number; every?: number };

/** The id tells a fault that goes on from one that is new, so that a short keeps its current. */
export interface ActiveFault<Fault = PlantFault> {
  id: number;
  since: number;
  fault: Fault;
}

/** Each is a state of the circuit, and the cost of a step grows with the square of their number. */
export const MOST_INDUCTIVE_SHORTS = 100;

/** What a fault does to the plant while it lasts. Its consequences follow from the equations. */
type Effect<Kind extends PlantFault['fault']> = (
  setup: Setup,
  active: ActiveFault<PlantFault & { fault: Kind }>,
) => void;

const bitOf = (sensor: Phase): number => 1 << PHASES.indexOf(sensor);

/** The switch ignores its gate; its diode still works. */
const failedSwitch: Effect<'switch-open' | 'switch-closed'> = (setup, { fault }) => {
  const bit = 1 << SWITCHES.indexOf(fault.switch);
  setup.forcedOn &= ~bit;
  setup.forcedOff &= ~bit;
  if (fault.fault === 'switch-closed') setup.forcedOn |= bit;
  else setup.forcedOff |= bit;
};

/** The source steps; the link follows through whatever lies between. */
const supplyVoltage: Effect<'supply-sag' | 'supply-surge'> = ({ source }, { fault }) => {
  source.voltage = fault.voltage;
  source.slope = 0;
};

function glitch(bit: number, since: number, width: number, every: number | undefined): HallDisturbance {
  const startOf = (pulse: number): number => since + pulse * (every ?? 0);
  /** The last pulse that has begun. The quotient's rounding may put it one off. */
  const pulseAt = (time: number): number => {
    if (!every) return 0;
    const pulse = Math.round((time - since) / every);
    return startOf(pulse) <= time ? pulse : pulse - 1;
  };
  return {
    apply: (levels, time) => (time < startOf(pulseAt(time)) + width ? levels ^ bit : levels),
    nextChange(time) {
      const pulse = pulseAt(time);
      const changes = [startOf(pulse) + width, startOf(pulse + 1)];
      return Math.min(...changes.filter((change) => change > time));
    },
  };
}

const EFFECTS: { [Kind in PlantFault['fault']]: Effect<Kind> } = {
  short({ shorts }, { id, fault: { between, resistance, inductance } }) {
    if (between[0] !== between[1]) shorts.push({ id, between, resistance, inductance });
  },
  'turn-short'({ phases }, { id, fault: { phase, turns, resistance, inductance } }) {
    phases[PHASES.indexOf(phase)].turnShort = { id, turns, resistance, inductance };
  },
  'switch-open': failedSwitch,
  'switch-closed': failedSwitch,
  'open-phase'({ phases }, { fault }) {
    phases[PHASES.indexOf(fault.phase)].open = true;
  },
  'resistive-connection'({ phases }, { fault }) {
    phases[PHASES.indexOf(fault.phase)].resistance += fault.resistance;
  },
  'supply-sag': supplyVoltage,
  'supply-surge': supplyVoltage,
  // Disconnected, not shorted: the link capacitor keeps its charge.
  'supply-loss'({ source }) {
    source.lost = true;
  },
  // The shaft stops at once, even against a dynamometer.
  'locked-rotor'(setup) {
    setup.locked = true;
  },
  'load-shock'({ loadTorque }, { fault }) {
    loadTorque.value += fault.torque;
  },
  'weak-magnets'(setup, { fault }) {
    setup.flux *= fault.strength;
  },
  'hall-stuck'({ hallDisturbances }, { fault }) {
    const bit = bitOf(fault.sensor);
    hallDisturbances.push({ apply: (levels) => (fault.level ? levels | bit : levels & ~bit) });
  },
  'hall-swapped'({ hallDisturbances }, { fault }) {
    const [first, second] = fault.sensors.map(bitOf);
    hallDisturbances.push({
      apply: (levels) => (!(levels & first) === !(levels & second) ? levels : levels ^ first ^ second),
    });
  },
  'hall-shifted'({ hallShifts }, { fault }) {
    PHASES.forEach((sensor, place) => {
      if ((fault.sensor ?? sensor) === sensor) hallShifts[place] += fault.angle;
    });
  },
  'hall-glitch'({ hallDisturbances }, { since, fault: { sensor, width, every } }) {
    hallDisturbances.push(glitch(bitOf(sensor), since, width, every));
  },
};

/** Faults act in the order given, so where two contradict each other the later one decides. */
export function applyFaults(setup: Setup, faults: readonly ActiveFault[]): Setup {
  for (const active of faults) (EFFECTS[active.fault.fault] as Effect<PlantFault['fault']>)(setup, active);
  return setup;
}
