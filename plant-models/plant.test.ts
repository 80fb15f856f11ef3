import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WARNINGS } from './notices.ts';
import { Plant } from './plant.ts';
import { ANALOG_SIGNALS } from './signals.ts';
import { expectBalanced, expectNear } from './testing/expectations.ts';
import { runExperiment, type Experiment } from './testing/experiment.ts';
import { ALL_KINDS, randomExperiment } from './testing/random-experiment.ts';
import { drive, Rig } from './testing/rig.ts';

describe.each(ALL_KINDS)(
  'a random $machine motor on $supply, under random gates and overlapping faults',
  (kinds) => {
    const check = (numRuns: number, predicate: (experiment: Experiment) => void) =>
      fc.assert(fc.property(randomExperiment(kinds), predicate), { seed: 908, numRuns, endOnFailure: true });

    it('currents sum to zero, terminals stay between the rails, energy balances, and nothing is NaN or hangs', () => {
      check(kinds.machine === 'constant' && kinds.supply === 'dc' ? 80 : 16, (experiment) => {
        const { diodeDrop } = experiment.parameters.inverter;
        const { plant } = runExperiment(experiment, (rig, end) => {
          if (rig.steps % 7 !== 0) return;
          const values = ANALOG_SIGNALS.map((name) => rig.value(name, end));
          const [ia, ib, ic, va, vb, vc] = values;
          const vbus = rig.value('vbus', end);
          const flowing = Math.abs(ia) + Math.abs(ib) + Math.abs(ic);
          const { diodes } = rig.plant.conducting();
          // A diode that is off must not be forward biased.
          const biases = [va, vb, vc].flatMap((terminal) => [terminal - vbus, -terminal]);
          const biased = biases.some(
            (bias, diode) => !(diodes & (1 << diode)) && bias > diodeDrop + 1e-3 * (Math.abs(vbus) + 1),
          );
          if (!values.every(Number.isFinite)) throw new Error(`Not finite at ${end} s: ${values}`);
          if (Math.abs(ia + ib + ic) > 1e-9 * (flowing + 1))
            throw new Error(`Currents do not sum to zero at ${end} s`);
          if (biased) throw new Error(`A diode should conduct at ${end} s`);
          if (rig.steps > 30_000) throw new Error(`Crawling at ${end} s`);
        });
        expect(plant.energy().residual).toBeLessThan(1e-3);
        const warnings = plant.notices.filter(({ kind }) => kind === 'warning');
        expect(warnings.filter(({ message }) => message !== WARNINGS.extrapolated)).toEqual([]);
      });
    });

    it('looking, and restoring from plain data, change not one bit', () => {
      check(2, (experiment) => {
        const plain = runExperiment(experiment, () => {}).plant;
        const disturbed = runExperiment(experiment, ({ plant, steps }, end) => {
          if (steps % 97 !== 0) return;
          plant.energy(end);
          plant.openNotices(end);
          const state = structuredClone(plant.save());
          const notices = [...plant.notices];
          plant.advance(end);
          plant.setGates(0b100110);
          plant.configure(drive(), [], {});
          plant.advance(plant.stepEnd());
          plant.restore(state);
          plant.notices.push(...notices);
        }).plant;
        expect(disturbed.save()).toEqual(plain.save());
        expect(disturbed.notices).toEqual(plain.notices);

        const fresh = new Plant(drive(), { angle: 0, speed: 0 });
        fresh.restore(plain.save());
        expect([fresh.stepEnd(), fresh.sensors, fresh.energy()]).toEqual([
          plain.stepEnd(),
          plain.sensors,
          plain.energy(),
        ]);
      });
    });
  },
);

it('takes long steps while nothing switches, also with a stiff supply', () => {
  const rig = new Rig(drive({ supply: { resistance: 1e-3, capacitance: 1e-6 }, load: { speed: 0 } }));
  expect(rig.gates('ah', 'bl').runTo(1).steps).toBeLessThan(1100);
});

it('resolves a picosecond transient an hour into a run', () => {
  const rig = new Rig(drive({ supply: { capacitance: 1e-9 } }));
  rig.plant.restore({ ...rig.plant.save(), time: 3600 });
  rig.inject({ fault: 'short', between: ['bus', 'ground'], resistance: 1e-3, inductance: 0 });
  expectNear(rig.runTo(3600.001).value('ibus'), 24 / 0.101);
  expectBalanced(rig);
});

it('keeps the ledger when inductance, capacitance and inertia are changed while running', () => {
  const rig = new Rig(drive({ load: { torque: 0.05 } })).commutateTo(2e-3);
  const before = rig.plant.energy();
  rig.set({ motor: { inductance: 3e-3 }, supply: { capacitance: 1e-4 }, load: { inertia: 1e-5 } });
  for (const store of ['magnetic', 'link', 'kinetic'] as const)
    expectNear(rig.plant.energy()[store], before[store], 1e-9);
  expectBalanced(rig.commutateTo(10e-3));
});
