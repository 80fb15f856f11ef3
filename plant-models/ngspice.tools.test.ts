import { describe, expect, it } from 'vitest';
import type { PlantFault } from './components/faults.ts';
import type { GateName, InitialConditions } from './parameters.ts';
import { runExperiment, type Experiment } from './testing/experiment.ts';
import { modulate, type Modulation } from './testing/modulation.ts';
import { DEGREE, drive, gateMask, RPM, type Changes } from './testing/rig.ts';
import { EDGE, runSpice, SPICE_SIGNALS, spiceCircuit } from './testing/spice.ts';

const SIGNALS = {
  ...SPICE_SIGNALS,
  torque: 'v(torque)',
  iturns: 'i(Vturns)',
  isource: 'i(Vsource)',
  vc: 'v(c)',
};
type Signal = keyof typeof SIGNALS;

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
const SATURATING: Changes = {
  motor: { shape: 'sine', ld: 0.35e-3, lq: 0.45e-3, saturation: { current: 8, north: 0.6, south: 0.9 } },
};
const RECTIFIED: Changes = drive(
  { supply: { type: 'mains', voltage: 230, frequency: 50, diodeDrop: 0.9, absorbs: false } },
  drive(MAINS),
);

interface Case extends Partial<Pick<Modulation, 'scheme' | 'duty' | 'period'>> {
  base: Changes;
  changes?: Changes;
  rpm: number;
  free?: true;
  /** From and until, in milliseconds. */
  faults?: [number, number, PlantFault][];
  brake?: [number, number];
  relay?: [number, number];
  /** In place of the modulation: from each time in milliseconds, the gates that are on. */
  gates?: [number, ...GateName[]][];
  initial?: Partial<InitialConditions>;
  /** In milliseconds. */
  duration?: number;
  /** Signals to compare besides the phase currents, the link voltage and the speed. */
  also?: Signal[];
}

const short = (between: string, resistance: number, inductance = 0) =>
  ({ fault: 'short', between: between.split('-'), resistance, inductance }) as PlantFault;

const DRIVES: Record<string, Case> = {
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

const turnShort = (phase: string, turns: number, resistance: number, inductance = 0) =>
  ({ fault: 'turn-short', phase, turns, resistance, inductance }) as PlantFault;

/** From a to b and back, with c floating. The magnet lies 20° off their axis, so that c shows the q axis too. */
const PULSES: Omit<Case, 'base'> = {
  rpm: 0,
  initial: { angle: 130 * DEGREE },
  duration: 2,
  gates: [[0.0507, 'ah', 'bl'], [0.5507], [1.0507, 'bh', 'al'], [1.5507]],
  also: ['torque', 'vc'],
};

const WINDINGS: Record<string, Case> = {
  'a short across a fifth of the turns, cleared under current': {
    base: SMALL,
    rpm: 2500,
    faults: [[0.5, 3.2, turnShort('a', 0.2, 0.02)]],
    also: ['torque', 'iturns'],
  },
  'a short with inductance across most turns of the floating phase': {
    base: DRONE,
    rpm: 9000,
    scheme: 'top',
    duration: 2,
    faults: [[0.02, 9, turnShort('c', 0.7, 0.03, 1e-6)]],
    also: ['torque', 'iturns'],
  },
  'shorted turns that brake a coasting rotor': {
    base: SMALL,
    changes: { motor: { shape: 'sine', polePairs: 4 } },
    rpm: 4000,
    free: true,
    gates: [[0, 'ah', 'bl'], [0.3007]],
    faults: [[1, 9, turnShort('b', 0.3, 0.005)]],
    also: ['torque', 'iturns'],
  },
  'pulses toward north and south in saturating iron': { base: SATURATING, ...PULSES },
  'the same pulses where the inductance rises toward south': {
    base: SATURATING,
    changes: { motor: { saturation: { current: 5, north: 0.45, south: 1.4 } } },
    ...PULSES,
  },
  'six-step in saturating iron': {
    base: SATURATING,
    changes: { motor: { polePairs: 5 } },
    rpm: 1200,
    duty: 0.9,
    free: true,
    also: ['torque'],
  },
  'saliency with a trapezoidal back-EMF': {
    base: SMALL,
    changes: { motor: { ld: 0.25e-3, lq: 0.6e-3, polePairs: 4 } },
    rpm: 2500,
    scheme: 'top',
    free: true,
    also: ['torque'],
  },
};

const MAINS_CYCLE: Case = { base: RECTIFIED, rpm: 2000, period: 250e-6, duration: 24 };

const SUPPLIES: Record<string, Case> = {
  'inrush through a precharge resistor and its relay, into a capacitor with resistance': {
    ...MAINS_CYCLE,
    changes: { supply: { inductance: 1e-3, prechargeResistance: 47, capacitance: 220e-6, esr: 0.4 } },
    initial: { vbus: 0 },
    relay: [13.1, 99],
    also: ['isource'],
  },
  'mains with no inductance': { ...MAINS_CYCLE, also: ['isource'] },
  'mains that sag near their crest and come back': {
    ...MAINS_CYCLE,
    changes: { supply: { frequency: 60, inductance: 2e-3 } },
    faults: [[3.7, 19.9, { fault: 'supply-sag', voltage: 140 }]],
    also: ['isource'],
  },
};

function experimentOf(written: Case): Experiment {
  const {
    base,
    changes,
    rpm,
    free,
    faults = [],
    scheme = 'complementary',
    duty = 0.7,
    period = 62.5e-6,
  } = written;
  const duration = (written.duration ?? 4) / 1e3;
  const speed = rpm * RPM;
  const parameters = drive({ load: free ? {} : { speed } }, drive(changes, drive(base)));
  const initial = { angle: 40 * DEGREE, speed, ...written.initial };
  const rate = speed * parameters.motor.polePairs;
  const gates =
    written.gates?.map(([at, ...on]) => ({ at: at / 1e3, mask: gateMask(...on) })) ??
    modulate({ scheme, duty, period, deadTime: 1e-6, angle: initial.angle, rate }, duration);
  for (const gate of ['brake', 'relay'] as const) {
    const [from, until] = written[gate] ?? [0, 0];
    for (const edge of gates) if (edge.at > from / 1e3 && edge.at < until / 1e3) edge.mask |= gateMask(gate);
  }
  // Off the grid of samples and gate edges.
  const timed = faults.map(([from, until, fault]) => ({
    at: from / 1e3 + 1.2345e-6,
    until: until / 1e3 + 1.2345e-6,
    fault,
  }));
  return { parameters, initial, duration, gates, faults: timed };
}

// ngspice takes at least this many `steps`, and solves each to within `vntol` volts.
describe.each([
  { group: 'drives', cases: DRIVES, steps: 100_000, vntol: 1e-5 },
  // Where ngspice solves for the currents from the flux, it cannot settle a floating terminal any closer.
  { group: 'windings', cases: WINDINGS, steps: 20_000, vntol: 1e-3 },
  { group: 'supplies', cases: SUPPLIES, steps: 40_000, vntol: 1e-5 },
])('$group against ngspice', ({ cases, steps, vntol }) => {
  it.each(Object.entries(cases))('%s', (_, written) => {
    const experiment = experimentOf(written);
    const options = `method=gear reltol=1e-5 abstol=1e-7 vntol=${vntol} itl4=500`;
    const { duration } = experiment;
    const names = [...Object.keys(SPICE_SIGNALS), ...(written.also ?? [])] as Signal[];
    const signals = names.map((name) => SIGNALS[name]);
    const settings = { duration, every: duration / 2000, stepLimit: duration / steps, options, signals };
    const circuit = [...spiceCircuit(experiment), 'Btorque torque 0 V=torque()'];
    // The drop across a capacitor's resistance jumps at a gate edge.
    const isAtEdge = (time: number) => experiment.gates.some(({ at }) => Math.abs(time - at) < 2 * EDGE);
    const rows = runSpice(circuit, settings)
      .slice(1, -1)
      .filter(([time]) => !isAtEdge(time));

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
    const peaks = names.map((_, i) => Math.max(...rows.map((values) => Math.abs(values[i + 1]))));
    // A phase that floats throughout is judged by the others' current.
    if (written.gates) peaks.fill(Math.max(...peaks.slice(0, 3)), 0, 3);
    names.forEach((name, i) => expect(errors[i], name).toBeLessThanOrEqual(0.001 * peaks[i]));
  });
});
