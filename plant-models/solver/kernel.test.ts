import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ANALOG_SIGNALS } from '../signals.ts';
import { runExperiment, type Experiment } from '../testing/experiment.ts';
import { randomExperiment } from '../testing/random-experiment.ts';
import { drive, Rig } from '../testing/rig.ts';
import { Output } from './numbering.ts';

/** Every signal at the end of every piece, and the last state. `meddle` comes between planning a piece and reading it. */
function history(experiment: Experiment, meddle: (pieces: number) => void = () => {}) {
  const values: number[] = [];
  const { plant } = runExperiment(experiment, (rig, end) => {
    meddle(rig.pieces);
    if (rig.pieces % 5 === 0) values.push(end, ...ANALOG_SIGNALS.map((name) => rig.value(name, end)));
  });
  return { values, state: plant.save() };
}

const experiments = fc.sample(randomExperiment, { seed: 32, numRuns: 4 });

it('numbers its outputs as the plant numbers its signals', () => {
  expect(Array.from({ length: Output.switches }, (_, output) => Output[output])).toEqual(ANALOG_SIGNALS);
});

describe('plants that share the kernel differ in not one bit from a plant alone', () => {
  const advanceAnother = () => {
    const other = new Rig(drive({ motor: { shape: 'sine', inductance: 50e-6 } }));
    return () => void other.commutateTo(other.plant.time + 1e-5);
  };

  it('when they take turns in the middle of a piece', () => {
    for (const experiment of experiments) {
      const advance = advanceAnother();
      expect(history(experiment, (pieces) => pieces % 3 === 0 && advance())).toEqual(history(experiment));
    }
  });

  it('when a load model runs one while the other is being solved', () => {
    const finalState = (inModel: () => void) =>
      new Rig(drive(), {}, (_, speed) => (inModel(), 2e-5 * speed)).commutateTo(5e-3).plant.save();
    expect(finalState(advanceAnother())).toEqual(finalState(() => {}));
  });
});

it('gives the same run from equations that are kept, and from those derived afresh', () => {
  const crowdOut = () => {
    for (let i = 1; i <= 40; i++) new Rig(drive({ motor: { resistance: i } }));
  };
  for (const experiment of experiments) {
    crowdOut();
    const afresh = history(experiment);
    expect(history(experiment)).toEqual(afresh);
    expect(history(experiment, (pieces) => pieces % 200 === 0 && crowdOut())).toEqual(afresh);
  }
});
