import { describe, expect, it } from 'vitest';
import type { PlantFault } from './plant-fault.ts';
import { runExperiment, type Experiment } from './testing/experiment.ts';
import { modulate, type Modulation } from './testing/modulation.ts';
import { DEGREE, drive, gateMask, RPM, type Changes } from './testing/rig.ts';
import { runSpice, SPICE_SIGNALS, spiceCircuit } from './testing/spice.ts';

const DURATION = 4e-3;

const DRONE: Changes = {
  motor: { resistance: 0.06, inductance: 20e-6, ke: 1 / (1400 * RPM), polePairs: 7, inertia: 2e-6 },
  supply: { voltage: 14.8, resistance: 0.015, capacitance: 330e-6 },
  inverter: { onResistance: 0.004, diodeDrop: 0.7, diodeResistance: 0.005 },
};
const HUB: Changes = {
  motor: { resistance: 0.3, inductance: 0.6e-3, ke: 0.9, polePairs: 14, inertia: 2e-3 },
  supply: { voltage: 48, resistance: 0.2, capacitance: 2200e-6 },
  inverter: { onResistance: 0.01 },
};
const MAINS: Changes = {
  motor: { resistance: 14, inductance: 40e-3, ke: 0.7, shape: 'sine', polePairs: 3, inertia: 3e-5 },
  supply: { voltage: 325, resistance: 2, capacitance: 47e-6 },
  inverter: {
    type: 'igbt',
    saturationVoltage: 1.4,
    onResistance: 0.08,
    diodeDrop: 1.1,
    diodeResistance: 0.05,
  },
};
const TINY: Changes = {
  motor: {
    resistance: 8,
    inductance: 60e-6,
    ke: 0.002,
    shape: 'sine',
    polePairs: 1,
    inertia: 2e-9,
    friction: 2e-5,
    damping: 0,
  },
  supply: { voltage: 5, resistance: 0.5, capacitance: 10e-6 },
  inverter: { onResistance: 0.3, diodeDrop: 0.4, diodeResistance: 0.2 },
};
const SMALL: Changes = {};

interface Case extends Partial<Pick<Modulation, 'scheme' | 'duty' | 'period'>> {
  base: Changes;
  changes?: Changes;
  rpm: number;
  free?: true;
  /** From and until, in milliseconds. */
  faults?: [number, number, PlantFault][];
  brake?: [number, number];
}

const short = (between: string, resistance: number, inductance = 0) =>
  ({ fault: 'short', between: between.split('-'), resistance, inductance }) as PlantFault;

const CASES: Record<string, Case> = {
  'a 20 µH drone motor at 32 kHz': { base: DRONE, rpm: 11000, period: 31.25e-6 },
  'a 14 pole-pair hub motor in reverse': { base: HUB, rpm: -200, scheme: 'hard', duty: 0.3 },
  'IGBTs at 325 V under sine PWM': { base: MAINS, rpm: 2400, scheme: 'sine', duty: 0.85, free: true },
  'IGBTs in discontinuous conduction': { base: MAINS, rpm: 3000, scheme: 'top', duty: 0.5 },
  'a 5 V motor with a time constant of 7.5 µs': { base: TINY, rpm: 8000, scheme: 'top', free: true },
  'a back-EMF table': {
    base: SMALL,
    changes: {
      motor: {
        shape: 'table',
        polePairs: 6,
        table: [0, 0.3, 0.55, 0.6, 0.45, 0.2, 0, -0.3, -0.55, -0.6, -0.45, -0.2],
      },
    },
    rpm: 2500,
  },
  'a fan, a compressor and cogging': {
    base: SMALL,
    changes: {
      motor: { cogging: { torque: 0.01, periods: 24 } },
      load: { fan: 5e-7, inertia: 1e-6, friction: 0.005, ripple: { torque: 0.05, periods: 2, phase: 1 } },
    },
    rpm: 2500,
    free: true,
  },
  'a 1 mΩ short with no inductance from b to c': {
    base: SMALL,
    rpm: 2500,
    faults: [[0.7, 3.1, short('b-c', 1e-3)]],
  },
  'a short from c to the bus, cleared under current': {
    base: HUB,
    rpm: 250,
    faults: [[0.5, 2.5, short('c-bus', 0.05, 20e-6)]],
  },
  'a short of the link that rings into the diodes': {
    base: SMALL,
    rpm: 2500,
    faults: [[1, 2, short('bus-ground', 0.01, 2e-6)]],
  },
  'three shorts at once': {
    base: DRONE,
    rpm: 9000,
    scheme: 'top',
    faults: [
      [0.5, 3, short('a-c', 0.5, 3e-6)],
      [1, 9, short('b-ground', 2)],
      [1.5, 3.5, short('a-b', 0.1, 1e-6)],
    ],
  },
  'a 2 kΩ leak to ground on IGBTs': {
    base: MAINS,
    rpm: 2000,
    scheme: 'top',
    faults: [[0.4, 9, short('c-ground', 2000)]],
  },
  'a phase that opens under current and closes again': {
    base: SMALL,
    rpm: 1500,
    scheme: 'sine',
    faults: [[1.2013, 2.8, { fault: 'open-phase', phase: 'a' }]],
  },
  'a poor contact and weak magnets': {
    base: HUB,
    rpm: 250,
    faults: [
      [1, 3, { fault: 'resistive-connection', phase: 'a', resistance: 1.5 }],
      [2, 9, { fault: 'weak-magnets', strength: 0.6 }],
    ],
  },
  'one switch stuck on and another open': {
    base: DRONE,
    rpm: 9000,
    faults: [
      [0.8, 2, { fault: 'switch-closed', switch: 'ch' }],
      [1.5, 9, { fault: 'switch-open', switch: 'al' }],
    ],
  },
  'a limited supply that sags, surges and is lost': {
    base: SMALL,
    changes: { supply: { currentLimit: 2, absorbs: false, capacitance: 100e-6 } },
    rpm: 1500,
    faults: [
      [0.8, 1.4, { fault: 'supply-sag', voltage: 10 }],
      [1.9, 2.6, { fault: 'supply-surge', voltage: 40 }],
      [3, 9, { fault: 'supply-loss' }],
    ],
  },
  'braking into a chopper': {
    base: SMALL,
    changes: { supply: { absorbs: false, capacitance: 100e-6 }, inverter: { brakeResistance: 10 } },
    rpm: 5000,
    duty: 0.5,
    brake: [2, 3],
  },
};

function experimentOf({ base, changes, rpm, free, faults = [], brake, ...modulation }: Case): Experiment {
  const speed = rpm * RPM;
  const parameters = drive({ load: free ? {} : { speed } }, drive(changes, drive(base)));
  const angle = 40 * DEGREE;
  const rate = speed * parameters.motor.polePairs;
  const gates = modulate(
    { scheme: 'complementary', duty: 0.7, period: 62.5e-6, deadTime: 1e-6, angle, rate, ...modulation },
    DURATION,
  );
  for (const edge of gates) {
    if (brake && edge.at > brake[0] / 1e3 && edge.at < brake[1] / 1e3) edge.mask |= gateMask('brake');
  }
  // Off the grid of samples and gate edges.
  const timed = faults.map(([from, until, fault]) => ({
    at: from / 1e3 + 1.2345e-6,
    until: until / 1e3 + 1.2345e-6,
    fault,
  }));
  return { parameters, initial: { angle, speed }, duration: DURATION, gates, faults: timed };
}

describe('against ngspice', () => {
  it.each(Object.entries(CASES))('%s', (_, written) => {
    const experiment = experimentOf(written);
    const options = 'method=gear reltol=1e-5 abstol=1e-7 vntol=1e-5 itl4=500';
    const settings = { duration: DURATION, every: 2e-6, stepLimit: 4e-8, options };
    const rows = runSpice(spiceCircuit(experiment), settings).slice(1, -1);

    const names = Object.keys(SPICE_SIGNALS) as (keyof typeof SPICE_SIGNALS)[];
    const errors = names.map(() => 0);
    let row = 0;
    runExperiment(experiment, (rig, end) => {
      for (; row < rows.length && rows[row][0] < end; row++) {
        const [time, ...values] = rows[row];
        names.forEach(
          (name, i) => (errors[i] = Math.max(errors[i], Math.abs(rig.value(name, time) - values[i]))),
        );
      }
    });
    expect(row).toBeGreaterThan(1900);
    const shares = errors.map(
      (error, i) => error / Math.max(...rows.map((values) => Math.abs(values[i + 1]))),
    );
    names.forEach((name, i) => expect(shares[i], name).toBeLessThan(0.001));
  });
});
