import { describe, expect, test } from 'vitest';
import { uniform } from '../base/random.ts';
import { parseEvent } from '../scenario/events.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { Assessment, finishLine } from './assessment.ts';
import { createSimulation, type Simulation } from './simulation.ts';
import { example, record } from './testing/bench.ts';

const SIGNALS = [
  'ia',
  'va',
  'ibus',
  'speed',
  'ah',
  'hallA',
  'pin.FAULT2',
  'pin.ATD3',
  'reg.PCNT',
  'reg.ADR',
  'fw.speed',
];

// Something of everything that has state: filters, noise, ramps, conditions with and without memory, a trip, a reset.
const busy = (): Promise<Scenario> =>
  example('speed-step', {
    duration: '60 ms',
    'board.extends': 'default',
    'board.pins.FAULT2': '{ compare: ibus, above: 8 A, hysteresis: 0.5 A, filter: 1 us }',
    'board.pins.ATD2': '{ sense: ibus, gain: 0.2 V/A, offset: 2.5 V, filter: 2 us, noise: 20 mV }',
    measure: '{ top: max(ia), register: mean(reg.PCNT), late: final(fw.speed) }',
    expect: '[count(trip) == 1, count(reset) == 1, count(fault) == 4]',
    events: `[
      { at: 0 ms, set: { fw.setpoint: 2000 } },
      { at: 5 ms, set: { load.torque: 10 mN*m, fw.kp: 60 }, ramp: 20 ms },
      { when: speed > 200 rpm, fault: hall-glitch, sensor: a, width: 3 us },
      { when: fw.speed > 300, set: { supply.voltage: 14 V }, for: 2 ms },
      { when: "i2t(ia) > 0.05 A^2*s", fault: analog-offset, pin: ATD2, voltage: 0.1 V },
      { at: 40 ms, fault: short, between: [a, b], resistance: 0.2 ohm, inductance: 10 uH, for: 5 ms },
      { at: 50 ms, fault: pin-pulse, pin: RST, level: 0, width: 100 us }]`,
  });

async function outcome(scenario: Scenario, drive?: (simulation: Simulation) => void, shortcuts = true) {
  const simulation = await createSimulation(scenario, { shortcuts });
  const assessment = new Assessment(simulation);
  const rows = record(simulation, SIGNALS, 20e-6, finishLine(scenario));
  drive?.(simulation);
  simulation.runUntil(finishLine(scenario));
  return { rows: rows(), result: assessment.result() };
}

describe('a run is the same to the last bit', async () => {
  const scenario = await busy();
  const plain = await outcome(scenario);

  test('and this one does everything that it was meant to', () => {
    expect(plain.result.expectations.map(({ passed, detail }) => passed || detail)).toEqual([
      true,
      true,
      true,
    ]);
    expect(plain.rows).toHaveLength(3001);
  });

  test('wherever it is paused, and whatever is looked at', async () => {
    const looked = await outcome(scenario, (simulation) => {
      record(simulation, ['reg.PCNT', 'reg.ADRH', 'reg.FSR', 'fw.duty', 'fw.speed', 'vn'], 1.7e-6);
      for (let i = 0; simulation.time < 0.059; i++) {
        simulation.runUntil(simulation.time + 1e-4 * uniform(1, 0, i) ** 3);
        simulation.conducting();
        simulation.balanceAt(simulation.time);
        simulation.probe('reg.SRSR').valueAt(simulation.time);
      }
    });
    expect(looked).toEqual(plain);
  });

  test('without the shortcuts', async () => {
    expect(await outcome(scenario, undefined, false)).toEqual(plain);
  });

  test('with nothing recorded', async () => {
    const simulation = await createSimulation(scenario);
    const assessment = new Assessment(simulation);
    simulation.runUntil(finishLine(scenario));
    expect(assessment.result()).toEqual(plain.result);
  });

  test('when it is handed from one simulation to another at any moment', async () => {
    const pair = [await createSimulation(scenario), await createSimulation(scenario)];
    const recordings = pair.map((simulation) => record(simulation, SIGNALS, 20e-6, finishLine(scenario)));
    for (let i = 0; pair[i % 2].time < finishLine(scenario); i++) {
      const [running, next] = [pair[i % 2], pair[1 - (i % 2)]];
      running.runUntil(running.time + 3e-4 * uniform(2, 0, i));
      next.restore(structuredClone(running.save()));
    }
    expect(recordings.flatMap((rows) => rows()).sort((a, b) => a[0] - b[0])).toEqual(plain.rows);
  });

  test('when what was done by hand is replayed', async () => {
    const made: Scenario['events'] = [];
    const byHand = await outcome(scenario, (simulation) => {
      for (const written of [
        { set: { 'fw.ki': 10 } },
        { set: { 'load.friction': '5 mN*m' }, for: '3 ms' },
        { clear: 'all' },
      ]) {
        simulation.runUntil(simulation.time + 0.01234567);
        made.push(simulation.apply(parseEvent(written)));
      }
    });
    expect(byHand.rows).not.toEqual(plain.rows);
    expect(await outcome({ ...scenario, events: [...scenario.events, ...made] })).toEqual(byHand);
  });
});
