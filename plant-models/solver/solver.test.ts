import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ANALOG_SIGNALS } from '../signals.ts';
import { runExperiment, type Experiment } from '../testing/experiment.ts';
import { ALL_KINDS, randomExperiment } from '../testing/random-experiment.ts';
import { drive, Rig } from '../testing/rig.ts';

/** Every signal at the end of every step, and the last state. `meddle` comes between planning a step and reading it. */
function history(experiment: Experiment, meddle: (steps: number) => void = () => {}) {
  const values: number[] = [];
  const { plant } = runExperiment(experiment, (rig, end) => {
    meddle(rig.steps);
    if (rig.steps % 5 === 0) values.push(end, ...ANALOG_SIGNALS.map((name) => rig.value(name, end)));
  });
  return { values, state: plant.save() };
}

const experiments = ALL_KINDS.filter((_, i) => i % 4 === 0 || i === 2).flatMap((kinds) =>
  fc.sample(randomExperiment(kinds), { seed: 32, numRuns: 1 }),
);

describe('plants that share the kernel differ in not one bit from a plant alone', () => {
  const advanceAnother = () => {
    const other = new Rig(drive({ motor: { shape: 'sine', inductance: 50e-6 } }));
    return () => void other.commutateTo(other.plant.time + 1e-5);
  };

  it('when they take turns in the middle of a step', () => {
    for (const experiment of experiments) {
      const advance = advanceAnother();
      expect(history(experiment, (steps) => steps % 3 === 0 && advance())).toEqual(history(experiment));
    }
  });

  it('when a load model runs one while the other is being solved', () => {
    const finalState = (inModel: () => void) =>
      new Rig(drive(), {}, (_, speed) => (inModel(), 2e-5 * speed)).commutateTo(5e-3).plant.save();
    expect(finalState(advanceAnother())).toEqual(finalState(() => {}));
  });
});

it("keeps a plant's signals while another one runs", () => {
  const rig = new Rig(drive()).commutateTo(1e-3);
  const current = rig.plant.cubic(ANALOG_SIGNALS.indexOf('ia'));
  const before = [...current];
  new Rig(drive({ supply: { voltage: 48 } })).commutateTo(2e-3).value('ia');
  expect([...current]).toEqual(before);
});
