import { expect } from 'vitest';
import type { AnalogSignal } from '../signals.ts';
import type { Rig } from './rig.ts';

/** Within this share of the expected value. */
export function expectNear(actual: number, expected: number, share = 1e-4) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    share * Math.abs(expected),
  );
}

export function expectBalanced({ plant }: Rig) {
  expect(plant.energy().residual).toBeLessThan(1e-4);
}

/** Collects [time, value] at the start of each step in which `read` has changed. */
export function changesOf(rig: Rig, read: () => number) {
  const changes: [number, number][] = [];
  rig.onStep = () => {
    if (read() !== changes.at(-1)?.[1]) changes.push([rig.plant.time, read()]);
  };
  return changes;
}

/** The signals' exact means over what `run` runs. */
export function meanOver(rig: Rig, signals: AnalogSignal[], run: () => void) {
  const start = rig.plant.time;
  const sums = signals.map(() => 0);
  rig.onStep = (end) => {
    const { time } = rig.plant;
    // Simpson's rule is exact for a cubic.
    signals.forEach((signal, i) => {
      const [first, middle, last] = [time, (time + end) / 2, end].map((instant) =>
        rig.value(signal, instant),
      );
      sums[i] += ((end - time) * (first + 4 * middle + last)) / 6;
    });
  };
  run();
  rig.onStep = undefined;
  return sums.map((sum) => sum / (rig.plant.time - start));
}
