import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FLOATING } from '../../mcu/controller.ts';
import { bench, record } from '../../engine/testing/bench.ts';
import { csvHeader, csvRows } from './csv.ts';
import { Envelope } from './envelope.ts';
import { VcdWriter } from './vcd.ts';

const cell = (value: number, time = 0) =>
  Buffer.from(csvRows({ time: Float64Array.of(time), values: [Float64Array.of(value)] }))
    .toString()
    .trim();

test('a number is written to seven digits, and a whole one in full', () => {
  const property = fc.property(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -12, max: 8 }),
    (any, power) => {
      for (const value of [any, Math.sin(any) * 10 ** power].filter(
        (each) => Math.abs(each) > 1e-300 && Math.abs(each) < 1e300,
      )) {
        const text = cell(value).slice(2);
        expect(text).toMatch(/^-?\d+(\.\d+)?(e[+-]\d+)?$/);
        expect(Math.abs(Number(text) / value - 1)).toBeLessThan(5.0001e-7);
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 2000 });
  expect([4294967295, -0, 0.25, -9.99999999, NaN, -Infinity].map((value) => cell(value).slice(2))).toEqual([
    '4294967295',
    '0',
    '0.25',
    '-10',
    'NaN',
    'NaN',
  ]);
  expect([3 * 5e-6, 3600 + 125e-9].map((time) => cell(1, time))).toEqual(['0.000015,1', '3600.000000125,1']);
});

test("the header gives units, and keeps a user's unit in its cell", () => {
  const signals = [
    { name: 'ia', unit: 'A' },
    { name: 'ah', unit: '' },
    { name: 'fw.x', unit: 'a,=1+"1"' },
  ];
  expect(csvHeader(signals)).toBe('time [s],ia [A],ah,"fw.x [a,=1+""1""]"\n');
});

test('a sample on an edge shows the value after it, however the two times were rounded', async () => {
  const { simulation, drive } = await bench({});
  const rows = record(simulation, ['ah'], 1e-5);
  for (let k = 1; k <= 500; k++) drive('PWM1', k % 2 ? 1 : 0, k / 1e5);
  simulation.runUntil(500.5e-5);
  expect(rows().map(([, level]) => level)).toEqual(Array.from({ length: 501 }, (_, k) => k % 2));
});

test('a VCD has digital edges at their exact times, between the samples', async () => {
  const { simulation, drive } = await bench({});
  let text = '';
  const writer = new VcdWriter(
    ['ah', 'vbus'].map((name) => simulation.probe(name)),
    1e-3,
    (bytes) => (text += Buffer.from(bytes)),
  );
  simulation.observe(writer);
  drive('PWM1', 1, 1.234125e-3);
  drive('PWM1', 0, 1.23425e-3);
  simulation.runUntil(2.5e-3);
  writer.flush();
  const [header, body] = text.split('$enddefinitions $end\n');
  expect(header).toContain(
    '$timescale 1 ps $end\n$scope module dyno08 $end\n$var wire 1 A ah $end\n$var real 64 B vbus $end',
  );
  expect(body.trim().split('\n')).toEqual([
    '#0',
    '0A',
    'r12 B',
    '#1000000000',
    '#1234125000',
    '1A',
    '#1234250000',
    '0A',
    '#2000000000',
  ]);
});

test('an envelope keeps a spike that is far narrower than its slices', async () => {
  const { simulation, drive } = await bench({});
  const envelope = new Envelope(simulation.probe('ah'), 0.01, 4);
  simulation.observe(envelope, 0.01);
  drive('PWM1', 1, 6e-3);
  drive('PWM1', 0, 6e-3 + 1e-9);
  simulation.runUntil(0.01);
  expect([[...envelope.min], [...envelope.max]]).toEqual([
    [0, 0, 0, 0],
    [0, 0, 1, 0],
  ]);
});

test('a VCD shows a pin as z while nothing drives it', async () => {
  const events = [{ at: '3 ms', set: { 'pin.PTA0': 0 }, for: '1 ms' }];
  const { simulation, drive } = await bench({ PTA1: 'hallA' }, { events });
  let text = '';
  const probes = ['pin.PWM1', 'pin.PTA0', 'pin.PTA1', 'ah'].map((name) => simulation.probe(name));
  const writer = new VcdWriter(probes, 1, (bytes) => (text += Buffer.from(bytes)));
  simulation.observe(writer);
  drive('PWM1', 0, 1e-3);
  drive('PWM1', FLOATING, 2e-3);
  simulation.runUntil(5e-3);
  writer.flush();
  expect(text.split('$enddefinitions $end\n')[1].trim().replaceAll('\n', ' ')).toBe(
    '#0 zA zB 0C 0D #1000000000 0A #2000000000 zA #3000000000 0B #4000000000 zB',
  );
});
