import { expect, test } from 'vitest';
import type { Simulation } from './simulation.ts';
import { bench } from './testing/bench.ts';

/** [time, value] at the start and at each jump. */
function jumps(simulation: Simulation, name: string) {
  const probe = simulation.probe(name);
  const seen: number[][] = [];
  simulation.observe({
    probes: [probe],
    live: true,
    span: (start) => seen.push([start, probe.valueAt(start)]),
  });
  return seen;
}

test.each([
  [{ ATD0: { voltage: '1 V' } }, 'ATD0', 'V'],
  [{ ATD0: { voltage: '1 V' } }, 'PTB0', ''],
  [{ PTB0: { voltage: '1 V' } }, 'ATD0', 'V'],
  [{ PTB0: { voltage: '1 V' } }, 'PTB0', 'V'],
  [{ ATD0: { level: 1 } }, 'ATD0', ''],
  [{}, 'ATD0', 'V'],
  [{}, 'PTB0', ''],
  [{}, 'FAULT1', ''],
])('with the wires %j, pin.%s has the unit "%s"', async (pins, name, unit) => {
  expect((await bench(pins)).simulation.probe(`pin.${name}`).unit).toBe(unit);
});

test('an ADC pin that firmware drives has exact edges, as a level and as a voltage', async () => {
  const { simulation, drive } = await bench({ ATD0: { voltage: '1 V' } });
  const [level, volts] = ['pin.PTB0', 'pin.ATD0'].map((name) => jumps(simulation, name));
  drive('PTB0', 1, 1.0003e-3);
  drive('PTB0', 0, 1.0004e-3);
  simulation.runUntil(2e-3);
  expect(level.flat()).toEqual([0, 0, 1.0003e-3, 1, 1.0004e-3, 0]);
  expect(volts.flat()).toEqual([0, 1, 1.0003e-3, 5, 1.0004e-3, 0]);
});

test('a voltage that an event sets changes at the time of the event', async () => {
  const { simulation } = await bench({}, { events: [{ at: '0.0010003 s', set: { 'pin.ATD6': '1.5 V' } }] });
  const volts = jumps(simulation, 'pin.ATD6');
  simulation.runUntil(2e-3);
  expect(volts.flat()).toEqual([0, 0, 0.0010003, 1.5]);
});
