import { expect, test } from 'vitest';
import { expectNear } from '../../plant-models/testing/expectations.ts';
import { Assessment, finishLine } from './assessment.ts';
import { bench, RL } from './testing/bench.ts';

const CAGE = 'induction-2200w-230v';
const MAINS = { type: 'mains', voltage: '230 V' };
/** At 150°, A+B- lies along the d axis, so that id is 2/√3 of ia. */
const SALIENT = {
  motor: { ...RL.motor, inductance: undefined, ld: '1 mH', lq: '3 mH' },
  initial: { angle: '150 deg' },
};
const FINAL_ID = (2 / Math.sqrt(3)) * 6;

async function measures(changes: Record<string, unknown>) {
  const { simulation, energise } = await bench({}, changes);
  const assessment = new Assessment(simulation);
  energise(0);
  simulation.runUntil(finishLine(simulation.scenario));
  return assessment.result().measures.map(({ value }) => value ?? NaN);
}

test("a comparator follows a signal in the rotor's frame", async () => {
  const { edges, energise } = await bench({ FAULT2: { compare: 'id', above: `${FINAL_ID / 2} A` } }, SALIENT);
  energise(0);
  expectNear(edges('FAULT2').at(-1)![0], 1e-3 * Math.LN2);
});

test('a measure keeps a name that a signal has too, unless it is of that signal', async () => {
  const measure = { iq: '3 A', offset: 'final(ia - iq)', id: 'final(id)', peak: 'max(id)' };
  const [, offset, id, peak] = await measures({ ...SALIENT, measure });
  expectNear(offset, 3, 1e-3);
  expectNear(id, FINAL_ID);
  expectNear(peak, FINAL_ID);
});

test("an induction motor's values can be set while it runs", async () => {
  const events = [
    { at: '1 ms', set: { 'motor.statorResistance': '3 ohm', 'motor.magnetizingInductance': '1 mH' } },
  ];
  const [current] = await measures({
    motor: CAGE,
    duration: '50 ms',
    events,
    measure: { current: 'final(ia)' },
  });
  expectNear(current, 2);
});

test.each([
  [
    { motor: CAGE, events: [{ at: '1 ms', fault: 'weak-magnets', strength: 0.5 }] },
    'An induction motor has no magnets to weaken',
  ],
  [{ motor: CAGE, events: [{ at: '1 ms', set: { 'motor.kt': '1 Nm/A' } }] }, 'cannot be set'],
  [{ motor: CAGE, measure: { distortion: 'thd(ia)' } }, 'rotor slips'],
  [{ supply: MAINS, measure: { distortion: 'thd(isource)' } }, 'the mains keep their own time'],
  [
    { supply: MAINS, events: [{ at: '1 ms', set: { 'supply.frequency': '60 Hz' } }] },
    'Set it for the whole run',
  ],
  [
    { ...SALIENT, events: [{ at: '1 ms', set: { 'motor.inductance': '1 mH' } }] },
    'has ld and lq in its place',
  ],
  [
    { events: Array(101).fill({ at: '0 ms', fault: 'short', between: ['a', 'b'], inductance: '1 uH' }) },
    'more than 100 shorts',
  ],
])('what a drive cannot do is refused with the reason (%#)', async (changes, reason) => {
  await expect(measures(changes)).rejects.toThrow(reason);
});
