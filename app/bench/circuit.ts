import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SWITCHES } from '../../plant-models/parameters.ts';
import { modulate, STEPS, type Modulation } from '../../plant-models/testing/modulation.ts';
import { DEGREE, drive, RPM } from '../../plant-models/testing/rig.ts';
import { runSpice, spiceCircuit } from '../../plant-models/testing/spice.ts';
import { medianOf, mediansInTurns, secondsFor, type Figure } from './figure.ts';
import { builtLibrary } from './timer.ts';

// Six-step at 16 kHz with dead time, on a held shaft. A step lasts 32 PWM periods, so that pulse sources can give the gates.
const RPM_HELD = 2500;
const PARAMETERS = drive({ load: { speed: RPM_HELD * RPM } });
const PWM: Modulation = {
  scheme: 'complementary',
  duty: 0.7,
  period: 62.5e-6,
  deadTime: 1e-6,
  angle: 30 * DEGREE,
  rate: PARAMETERS.motor.polePairs * RPM_HELD * RPM,
};
const STEP_TIME = (60 * DEGREE) / PWM.rate;
const EVERY = 50e-6;
/** Each is timed over about as long a run as makes its start-up negligible. */
const PEER_DURATION = 0.1;
const OUR_DURATION = 2;
const ROUNDS = 7;
const AGREEMENT = 0.01;
/** From coarse to fine: the first that agrees is timed. Coarser than the first, the gate edges set ngspice's steps. */
const SETTINGS = [
  { stepLimit: 50e-6, options: 'method=gear reltol=3e-2 trtol=50 vntol=1e-3 abstol=1e-4' },
  { stepLimit: 50e-6, options: 'method=gear' },
  { stepLimit: 5e-6, options: 'method=gear' },
];

function pulse(name: string, from: number, to: number, period: number): string {
  const edge = 10e-9;
  return `V${name} ${name} 0 PULSE(0 1 ${Math.max(0, from - edge / 2)} ${edge} ${edge} ${to - from - edge} ${period})`;
}

function gateSources(): string[] {
  const { period, duty, deadTime } = PWM;
  const [rise, fall] = [(period * (1 - duty)) / 2, (period * (1 + duty)) / 2];
  const during = (place: number, gate: string): string =>
    STEPS.flatMap((pair, step) => (pair[place] === gate ? [`v(step${step})`] : [])).join('+');
  return [
    pulse('upper', rise + deadTime, fall, period),
    pulse('gap', rise, fall + deadTime, period),
    ...STEPS.map((_, step) => pulse(`step${step}`, step * STEP_TIME, (step + 1) * STEP_TIME, 6 * STEP_TIME)),
    ...['a', 'b', 'c'].flatMap((leg) => [
      `Bg${leg}h g${leg}h 0 V=(${during(0, `${leg}h`)})*v(upper)`,
      `Bg${leg}l g${leg}l 0 V=(${during(0, `${leg}h`)})*(1-v(gap))+${during(1, `${leg}l`)}`,
    ]),
  ];
}

function writeScenario(folder: string): string {
  const { motor, supply, inverter } = PARAMETERS;
  const rows = modulate(PWM, OUR_DURATION).map(({ at, mask }) => [
    at.toFixed(8),
    ...SWITCHES.map((_, bit) => (mask >> bit) & 1),
  ]);
  writeFileSync(join(folder, 'gates.csv'), [['time [s]', ...SWITCHES], ...rows].join('\n'));
  const scenario = {
    version: 1,
    duration: `${OUR_DURATION} s`,
    gates: 'gates.csv',
    motor: {
      resistance: `${motor.resistance} ohm`,
      inductance: `${motor.inductance} H`,
      ke: `${motor.ke} V*s/rad`,
      polePairs: motor.polePairs,
      inertia: `${motor.inertia} kg*m^2`,
    },
    supply: {
      voltage: `${supply.voltage} V`,
      resistance: `${supply.resistance} ohm`,
      capacitance: `${supply.capacitance} F`,
    },
    inverter: {
      onResistance: `${inverter.onResistance} ohm`,
      diodeDrop: `${inverter.diodeDrop} V`,
      diodeResistance: `${inverter.diodeResistance} ohm`,
    },
    board: { pins: {} },
    load: { speed: `${RPM_HELD} rpm` },
    initial: { angle: `${PWM.angle} rad` },
    record: { every: `${EVERY} s`, signals: ['ia', 'ib', 'ic', 'vbus'] },
  };
  writeFileSync(join(folder, 'circuit.json'), JSON.stringify(scenario));
  return join(folder, 'circuit.json');
}

/** What it gives runs the circuit once, and returns the blocks of samples. */
async function prepareOurs(): Promise<() => Promise<Float64Array[][]>> {
  const { loadScenario, startRun } = await builtLibrary();
  const folder = mkdtempSync(join(tmpdir(), 'dyno08-bench-'));
  const scenario = await loadScenario(writeScenario(folder)).finally(() =>
    rmSync(folder, { recursive: true }),
  );
  return async () => {
    const blocks: Float64Array[][] = [];
    const run = await startRun(scenario);
    run.samples$.subscribe(({ values }) => blocks.push(values));
    await run.result;
    return blocks;
  };
}

/** The same circuit in ngspice, at the coarsest settings that stay within 1 % of peak. */
export async function circuit(): Promise<Figure[]> {
  const ours = await prepareOurs();
  const blocks = await ours();
  const currents = [0, 1, 2].map((phase) => blocks.flatMap((values) => [...values[phase]]));
  const peak = currents[0].reduce((most, current) => Math.max(most, Math.abs(current)), 0);
  const experiment = {
    parameters: PARAMETERS,
    initial: { angle: PWM.angle, speed: 0 },
    duration: PEER_DURATION,
    gates: [],
    faults: [],
  };
  const deck = spiceCircuit(experiment, gateSources());
  for (const { stepLimit, options } of SETTINGS) {
    const peer = (): number[][] =>
      runSpice(deck, { duration: PEER_DURATION, every: EVERY, stepLimit, options });
    const errors = peer().flatMap((row, sample) =>
      currents.map((phase, place) => Math.abs(row[place + 1] - phase[sample])),
    );
    const difference = Math.max(...errors) / peak;
    if (!(difference <= AGREEMENT)) continue;
    const [cost, peerCost] = await mediansInTurns(
      ROUNDS,
      async () => (await medianOf(7, () => secondsFor(ours))) / OUR_DURATION,
      async () => (await secondsFor(peer)) / PEER_DURATION,
    );
    const detail = `${(stepLimit * 1e6).toFixed(0)} µs step limit, ${options}; phase currents within ${(difference * 100).toFixed(2)} % of ours`;
    return [
      { name: 'ngspice, six-step circuit', value: peerCost, unit: 's per s', detail },
      { name: 'The same circuit from recorded gates', value: 1 / cost, unit: '× real time' },
      { name: 'The same circuit against ngspice', value: peerCost / cost, unit: '×' },
    ];
  }
  throw new Error('ngspice and Dyno08 disagree on the six-step circuit at every setting');
}
