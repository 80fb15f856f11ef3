import { describe, expect, test } from 'vitest';
import { COIL_FILES, coilCurrent, driveFiles, openStudy, varying } from '../testing/coil.ts';
import { TimeLeft } from '../time-left.ts';
import type { Pool } from '../trial.ts';
import { headerLine, parseHeaderLine, parseRowLine, rowLine } from './csv.ts';
import { SweepPlan, type SweepRequest } from './plan.ts';
import { Summariser } from './summary.ts';
import type { Column, Row } from './table.ts';

async function planned(
  vary: Record<string, string>,
  more: SweepRequest = {},
  own: Record<string, string> = COIL_FILES,
) {
  const study = await openStudy(own);
  return { ...study, plan: await SweepPlan.create(study.subject, { vary: varying(vary), ...more }) };
}

const numbers = ({ size }: SweepPlan) => Array.from({ length: size }, (_, i) => i + 1);

async function valuesOf(path: string, text: string, more: SweepRequest = {}, own?: Record<string, string>) {
  const { plan } = await planned({ [path]: text }, more, own);
  return numbers(plan).map((row) => String(plan.settings(row)[path]));
}

async function rowsOf(plan: SweepPlan, pool: Pool): Promise<Row[]> {
  const rows: Row[] = [];
  await plan.run(numbers(plan), pool, (row) => (rows[row.number - 1] = row));
  return rows;
}

describe('lists and ranges', () => {
  test.each([
    ['supply.voltage', '6 V, 12 V', ['6 V', '12 V']],
    ['supply.voltage', '6V,12V', ['6V', '12V']],
    ['supply.voltage', '6, 9, 12 V', ['6 V', '9 V', '12 V']],
    ['supply.voltage', '[6 V, 500 mV]', ['6 V', '500 mV']],
    ['motor.inductance', '0,56 mH, 1 mH', ['0,56 mH', '1 mH']],
    ['motor.inductance', '0,56 mH; 1,5 mH', ['0,56 mH', '1,5 mH']],
    ['motor.shape', 'sine,trapezoid', ['sine', 'trapezoid']],
    ['initial.angle', '0..180 deg step 60 deg', ['0 deg', '60 deg', '120 deg', '180 deg']],
    ['initial.angle', '-30° .. 40° step 30', ['-30 °', '0 °', '30 °']],
    ['supply.voltage', '0.1 V .. 0.3 V step 100 mV', ['0.1 V', '0.2 V', '0.3 V']],
    ['supply.voltage', '12..6 V in 3', ['12 V', '9 V', '6 V']],
    ['motor.inductance', '100 µH .. 10 mH in 3 log', ['100 μH', '1000 μH', '10000 μH']],
    ['motor.polePairs', '1..3 in 7', ['1', '2', '3']],
    ['measure.current', 'max(ia, 0, 1 ms), min(ia)', ['max(ia, 0, 1 ms)', 'min(ia)']],
  ])('%s = %s', async (path, text, values) => {
    expect(await valuesOf(path, text)).toEqual(values);
  });

  test('a variable takes only the values that its type holds', async () => {
    expect(await valuesOf('fw.ki', '1..100 in 4 log', {}, driveFiles())).toEqual(['1', '5', '22', '100']);
    expect(await valuesOf('fw.current_limit', '1..2 A in 4', {}, driveFiles())).toEqual([
      '1 A',
      '1.3 A',
      '1.7 A',
      '2 A',
    ]);
  });

  test.each([
    ['motor.inductance', '0,56 mH', /--vary motor.inductance: .*ambiguous/],
    ['motor.resistanse', '1 ohm, 2 ohm', /--vary motor.resistanse: .*Did you mean "resistance"/],
    ['motor.resistance', '1, 2', /ambiguous without a unit/],
    ['motor.resistance', '1..2 V in 2', /not a resistance/],
    ['motor.resistance', '1..2 ohm', /add "in 5"/],
    ['motor.resistance', '1..2 ohm step 0', /zero/],
    ['motor.resistance', '0..2 ohm in 3 log', /zero/],
    ['motor.resistance', '1 ohm,, 2 ohm', /lacks a value/],
    ['motor.resistance', '+-10', /ambiguous/],
    ['load.torque', '+-10 %', /nothing to vary/],
    ['motor.resistance', '1..2 ohm step 1e-12 ohm', /limit is 1,000,000/],
  ])('%s = %s is refused', async (path, text, message) => {
    await expect(planned({ [path]: text })).rejects.toThrow(message);
  });

  test('the size of a grid is limited', async () => {
    const vary = { 'supply.voltage': '1..2 V in 2000', 'motor.resistance': '1..2 ohm in 2000' };
    await expect(planned(vary)).rejects.toThrow(/4,000,000 runs/);
  });
});

describe('random values', () => {
  const drawn = async (...args: Parameters<typeof valuesOf>) => (await valuesOf(...args)).map(parseFloat);
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  const deviation = (values: number[], centre: number) =>
    Math.sqrt(mean(values.map((x) => (x - centre) ** 2)));

  test.each([
    ['±10 %', 0.2 / Math.sqrt(3)],
    ['2 ohm +/-200 mohm', 0.2 / Math.sqrt(3)],
    ['random 1.8 .. 2.2 ohm', 0.2 / Math.sqrt(3)],
    // Cutting a normal distribution off at three deviations leaves 98.66 % of one.
    ['+-10 % normal', (0.2 / 3) * 0.9866],
  ])('%s stays within its bounds, with its spread', async (text, spread) => {
    const values = await drawn('motor.resistance', text, { samples: 4000 });
    expect(Math.min(...values)).toBeGreaterThanOrEqual(1.8);
    expect(Math.max(...values)).toBeLessThanOrEqual(2.2);
    expect(mean(values)).toBeCloseTo(2, 2);
    expect(deviation(values, 2) / spread).toBeCloseTo(1, 1);
  });

  test("a tolerance finds a preset's value, a default and a variable's", async () => {
    const around = async (path: string) => mean(await drawn(path, '+-2 %', { samples: 200 }, driveFiles()));
    expect(await around('motor.resistance')).toBeCloseTo(1.2, 2);
    expect((await around('inverter.diodeDrop')) / 800).toBeCloseTo(1, 2);
    expect(new Set(await drawn('fw.kp', '+-2 %', { samples: 50 }, driveFiles()))).toEqual(
      new Set([49, 50, 51]),
    );
    await expect(around('fw.ki')).rejects.toThrow(/gives no value for fw.ki/);
  });

  test('draws follow the seed, and neither the other axes nor each other', async () => {
    const alone = await valuesOf('motor.resistance', '+-10 %', { samples: 3, seed: 5 });
    const vary = {
      'supply.voltage': '2 V +-10 %',
      'initial.angle': '0, 60 deg',
      'motor.resistance': '+-10 %',
    };
    const { plan } = await planned(vary, { samples: 3, seed: 5 });
    const column = (path: string) => numbers(plan).map((row) => String(plan.settings(row)[path]));
    expect(column('motor.resistance')).toEqual([...alone, ...alone]);
    expect(column('supply.voltage').map(parseFloat)).not.toEqual(column('motor.resistance').map(parseFloat));
    expect(await valuesOf('motor.resistance', '+-10 %', { samples: 3, seed: 6 })).not.toEqual(alone);
  });
});

describe('rows', () => {
  const grid = { 'supply.voltage': '6, 12 V', 'motor.resistance': '1 ohm, -1 ohm, 2000 mohm' };

  test('each has its closed form, and a bad one does not end the rest', async () => {
    const { plan, pool } = await planned(grid);
    const rows = await rowsOf(plan, pool());
    expect(rows.map(({ result }) => result)).toEqual(['pass', 'error', 'pass', 'fail', 'error', 'pass']);
    expect(rows[1].note).toMatch(/motor.resistance/);
    for (const { cells } of rows.filter(({ result }) => result !== 'error')) {
      const [volts, ohms, current] = cells as number[];
      expect(current / coilCurrent(volts, ohms)).toBeCloseTo(1, 2);
    }
    expect(rows[3].cells.at(-1)).toMatch(/^measured 7\.5\d* A at 1 ms, limit < 6 A/);
    expect(await rowsOf(plan, pool(3))).toEqual(rows);

    const summariser = new Summariser(plan.columns);
    rows.forEach((row) => summariser.add(row));
    expect(summariser.summary()).toMatchObject({
      counts: { pass: 3, fail: 1, error: 2, crash: 0 },
      figures: expect.arrayContaining([
        expect.objectContaining({
          name: 'current',
          min: expect.objectContaining({ row: 3 }),
          max: { row: 4, at: [12, 1], value: rows[3].cells[2] },
        }),
      ]),
      failures: [{ expression: 'current < 6 A', count: 1, groups: [{ label: '12 V', row: 4 }] }],
      errors: [{ count: 2, row: 2 }],
    });
  });

  test("a fault's kind brings its parameters and drops the old ones", async () => {
    const section = `sweep:
  vary:
    events.0.fault: [supply-loss, { fault: open-phase, phase: c }, { fault: short, between: [b, ground] }]
    events.0.at: [1 ms, 2 ms]`;
    const { plan, subject } = await planned({}, {}, driveFiles(section));
    const events = await Promise.all(
      [1, 4, 5].map(async (row) => (await subject.load(plan.settings(row))).events[0]),
    );
    expect(events).toEqual([
      { at: 0.001, fault: 'supply-loss' },
      { at: 0.002, fault: 'open-phase', phase: 'c' },
      { at: 0.001, fault: 'short', between: ['b', 'ground'], resistance: 3, inductance: 0 },
    ]);
  });

  test('files in a list count from the scenario, reach the workers, and are part of the stamp', async () => {
    const own = (gates: string) => ({
      ...COIL_FILES,
      'coil.yaml': `${COIL_FILES['coil.yaml']}sweep: { vary: { gates: [gates.csv, other.csv] } }`,
      'other.csv': `time [s],ah,al,bh,bl,ch,cl\n0,${gates}\n`,
    });
    const [reversed, open] = [
      await planned({}, {}, own('0,1,1,0,0,0')),
      await planned({}, {}, own('0,0,0,0,0,0')),
    ];
    const currents = (await rowsOf(reversed.plan, reversed.pool())).map(({ cells }) => cells[1]);
    expect(currents).toEqual([1, -1].map((sign) => expect.closeTo(sign * coilCurrent(12, 2), 1)));
    expect(reversed.plan.stamp(reversed.files.record, '1')).not.toEqual(
      open.plan.stamp(open.files.record, '1'),
    );
  });

  test('no more are started once it is cancelled', async () => {
    const { plan, pool } = await planned({ 'supply.voltage': '1..100 V in 100' });
    const [controller, done] = [new AbortController(), [] as Row[]];
    const finished = (row: Row) => done.push(row) === 3 && controller.abort();
    await expect(plan.run(numbers(plan), pool(), finished, controller.signal)).rejects.toThrow(/abort/);
    expect(done).toHaveLength(3);
  });
});

test('CSV keeps text as text and numbers as numbers, and reads back', () => {
  const columns: Column[] = [
    { role: 'varied', name: 'name', unit: '' },
    { role: 'figure', name: '=HYPERLINK("x")', unit: 'A' },
    { role: 'expectation', name: '-min(ia, 0, 1 ms) < 9 A', unit: '' },
  ];
  const stamp = { identity: '0123456789ab', size: 9 };
  const row: Row = { number: 7, result: 'fail', cells: ['@SUM(A1);=1+1', -2.5e-7, ' +cmd'], note: '-1, "2"' };
  expect(headerLine(columns)).toBe(
    `row,result,set name,"'=HYPERLINK(""x"") [A]","expect -min(ia, 0, 1 ms) < 9 A",note,sweep\n`,
  );
  expect(rowLine(row, stamp)).toBe(`7,fail,"'@SUM(A1);'=1+1",-2.5e-7,' +cmd,"'-1, ""2""",0123456789ab/9\n`);
  expect(parseHeaderLine(headerLine(columns))).toEqual(columns);
  expect(parseRowLine(rowLine(row, stamp), columns)).toEqual({ row, stamp });
  expect(rowLine({ ...row, note: 'two\nlines' }, stamp)).toMatch(/^.*two lines.*\n$/);
  expect(parseRowLine(rowLine(row, stamp).slice(0, -8), columns)).toBeUndefined();
});

test('the time left follows the pace since the first run ended', () => {
  const clock = new TimeLeft();
  expect(clock.describe(501, 1000, 60_000)).toBe('');
  expect(clock.describe(521, 1000, 62_000)).toBe('48 s left');
  expect(clock.describe(521, 100_000, 62_000)).toBe('2 h 46 min left');
});
