import { describe, expect, test } from 'vitest';
import { COIL_FILES, coilCurrent, driveFiles, openStudy, varying } from '../testing/coil.ts';
import type { Outcome, Pool, Settings } from '../trial.ts';
import { describeTuning } from './describe.ts';
import { planTune, type TuneRequest } from './plan.ts';
import { OBJECTIVE } from './score.ts';
import { tune } from './tune.ts';

const minimise = (text: string) => ({ text, place: { file: '--minimise' } });

async function planned(
  own: Record<string, string>,
  vary: Record<string, string>,
  objective: string,
  more: TuneRequest = {},
) {
  const study = await openStudy(own);
  return {
    ...study,
    plan: await planTune([study.subject], { vary: varying(vary), minimise: minimise(objective), ...more }),
  };
}

/** Answers by formula, after a delay that shuffles the order. The one expectation is `level < 1`. */
function formulaPool(
  size: number,
  formula: (kp: number, ki: number) => { cost?: number; level?: number },
  asked: Settings[] = [],
): Pool {
  return {
    size,
    async run({ set = {} }): Promise<Outcome> {
      asked.push(set);
      const { cost, level = 0 } = formula(Number(set['fw.kp'] ?? 50), Number(set['fw.ki'] ?? 40));
      for (let i = (asked.length * 7) % (3 * size); i > 0; i--) await Promise.resolve();
      return {
        passed: level < 1,
        measures: [{ name: OBJECTIVE, expression: '', unit: '', value: cost }],
        expectations: [
          { expression: 'level < 1', passed: level < 1, measured: level, limit: 1, unit: '', detail: '' },
        ],
        ...{ peakPhaseCurrent: 0, peakLinkCurrent: 0, finalSpeed: 0, trips: 0, warnings: [] },
      };
    },
  };
}

describe('the search', () => {
  const gains = { 'fw.kp': '1..2000', 'fw.ki': '0..500' };
  const valley = (kp: number, ki: number) =>
    Math.log(kp / 300) ** 2 + 4 * Math.log((ki + 1) / (kp / 10 + 1)) ** 2;

  test.each([1, 2, 3])(
    'finds the bottom of a slanted valley, trying only whole numbers in bounds, seed %d',
    async (seed) => {
      const { plan } = await planned(driveFiles(), gains, 'max(ia)', { seed });
      const asked: Settings[] = [];
      const result = await tune(
        plan,
        formulaPool(2, (kp, ki) => ({ cost: valley(kp, ki) }), asked),
      );
      expect(result).toMatchObject({ passed: true, improved: true, tried: 160 });
      expect(Math.abs(Math.log(result.values[0].after / 300))).toBeLessThan(0.15);
      expect(Math.abs(Math.log(result.values[1].after / 30))).toBeLessThan(0.15);
      const tried = asked.slice(1, -1).map((set) => [set['fw.kp'], set['fw.ki']].map(Number));
      expect(
        tried.filter(
          ([kp, ki]) => !(kp % 1 === 0 && ki % 1 === 0 && kp >= 1 && kp <= 2000 && ki >= 0 && ki <= 500),
        ),
      ).toEqual([]);
      expect(new Set(tried.map(String)).size).toBe(160);
    },
  );

  test('stops at an expectation, and keeps away from where the objective is undefined', async () => {
    const { plan } = await planned(driveFiles(), gains, 'max(ia)');
    const formula = (kp: number, ki: number) => ({ cost: ki > 100 ? undefined : -kp - ki, level: kp / 200 });
    const result = await tune(plan, formulaPool(1, formula));
    const [kp, ki] = result.values.map(({ after }) => after);
    expect([kp < 200, ki <= 100, kp + ki > 285]).toEqual([true, true, true]);
    expect(await tune(plan, formulaPool(5, formula))).toEqual(result);
  });

  test('feels its way into a small region where the expectations hold', async () => {
    const { plan } = await planned(driveFiles(), gains, 'max(ia)');
    const result = await tune(
      plan,
      formulaPool(1, (kp, ki) => ({ cost: 0, level: 20 * valley(kp, ki) })),
    );
    expect(result.passed).toBe(true);
  });

  test('tries everything if that is no more than it may', async () => {
    const { plan } = await planned(driveFiles(), { kp: '0..30', ki: '3..6' }, 'max(ia)');
    const result = await tune(
      plan,
      formulaPool(1, (kp, ki) => ({ cost: Number(kp !== 17 || ki !== 6) })),
    );
    expect(result).toMatchObject({ tried: 124, set: { 'fw.kp': '17', 'fw.ki': '6' } });
    expect(result.values.map(({ atBound }) => atBound)).toEqual([false, true]);
  });

  test('says so when nothing meets the expectations, or nothing is better', async () => {
    const { plan } = await planned(driveFiles(), { 'fw.kp': '1..2000' }, 'max(ia)', { runs: 20 });
    const hopeless = await tune(
      plan,
      formulaPool(1, () => ({ cost: 1, level: 2 })),
    );
    expect([hopeless.passed, describeTuning(hopeless)]).toEqual([
      false,
      expect.stringMatching(/^None of 20 .* meets/),
    ]);
    const flat = await tune(
      plan,
      formulaPool(1, () => ({ cost: 1 })),
    );
    expect(flat).toMatchObject({ passed: true, improved: false, set: { 'fw.kp': '50' } });
  });
});

describe('on the simulator', () => {
  const withSection = (section: string) => ({
    ...COIL_FILES,
    'coil.yaml': `${COIL_FILES['coil.yaml']}tune: ${section}`,
  });
  const highest = (ohms: number) => 6 / coilCurrent(1, ohms);

  test('every searched case limits the result', async () => {
    const own = withSection('{ cases: [{ motor.resistance: 1 ohm }] }');
    const { plan, pool } = await planned(own, { 'supply.voltage': '5..24 V' }, '-current', { runs: 60 });
    const { passed, values } = await tune(plan, pool());
    expect([passed, values[0].before]).toEqual([true, 12]);
    expect(values[0].after / highest(1)).toBeCloseTo(1, 1.7);
  });

  test('a verifying case judges the result, and does not steer it', async () => {
    const own = withSection('{ verify: [{ motor.resistance: 1 ohm }] }');
    const { plan, pool } = await planned(own, { 'supply.voltage': '5..24 V' }, '-current', { runs: 60 });
    const result = await tune(plan, pool());
    expect(result.values[0].after / highest(2)).toBeCloseTo(1, 1.7);
    expect(result.passed).toBe(false);
    expect(describeTuning(result)).toMatch(/where the search did not look/);
  });

  test("C gets the stored number, and a variable's value before comes from the firmware", async () => {
    const objective = 'abs(final(fw.current_limit) - 2.3 A)';
    const { plan, pool } = await planned(driveFiles(), { 'fw.current_limit': '2.04..2.5' }, objective);
    const { values, tried } = await tune(plan, pool());
    expect(tried).toBe(5);
    expect(values).toMatchObject([
      { before: 5, after: 2.3, unit: 'A', c: 'current_limit = 23; /* 2.3 A */' },
    ]);
  });
});

test.each([
  [{ 'fw.kp': '1..70000' }, 'max(ia)', /--vary fw.kp: kp holds 0 to 65535/],
  [{ 'fw.kp': '1.2..1.8' }, 'max(ia)', /fewer than two/],
  [{ 'fw.kp': '40' }, 'max(ia)', /not a range/],
  [{ 'fw.kpp': '1..9' }, 'max(ia)', /Did you mean/],
  [{ 'fw.kp': '1..9' }, 'max(sped)', /^--minimise: .*Did you mean "speed"/],
  [{ 'fw.kp': '1..9' }, 'speed', /changes during the run/],
  [{}, 'max(ia)', /Say what to vary/],
])('%o with %s is refused before any run', async (vary, objective, message) => {
  await expect(planned(driveFiles(), vary, objective)).rejects.toThrow(message);
});

test.each([
  ['3 A', true],
  ['1 A', false],
])(
  'tuning for a settling time within %s of a 4 A step says whether the band is too wide',
  async (band, wide) => {
    const { plan, pool } = await planned(
      COIL_FILES,
      { 'supply.voltage': '10 V..12 V' },
      `settlingTime(ia, 4 A, ${band})`,
    );
    expect(describeTuning(await tune(plan, pool())).includes('a settling band is half its step')).toBe(wide);
  },
);
