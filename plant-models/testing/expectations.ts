import { expect } from 'vitest';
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
