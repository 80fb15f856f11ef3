import { nodeFiles } from '../../../../app/node/files.ts';
import { loadScenario } from '../../../scenario/load-scenario.ts';
import type { RawValue } from '../../../base/units/unit.ts';
import { prepareSimulation } from '../../../engine/simulation.ts';
import type { Job } from '../replay.ts';
import { Tape } from '../tape.ts';
import type { Timeline } from '../timeline.ts';

export const example = (name: string, set: Record<string, RawValue> = {}) =>
  loadScenario(`${nodeFiles.library}/${name}.yaml`, nodeFiles, { set });

export const simulationsOf = async (name: string, set?: Record<string, RawValue>) =>
  prepareSimulation(await example(name, set));

export function runTo(timeline: Timeline, time: number): Timeline {
  while (timeline.time < time) timeline.advance(time);
  return timeline;
}

export function finish<Result>(job: Job<Result>): Result {
  for (;;) {
    const step = job.next();
    if (step.done) return step.value;
  }
}

/** A tape from time 0 of segments, each its length and its coefficients. */
export function tapeOf(segments: readonly (readonly [length: number, ...coefficients: number[]])[]): Tape {
  const tape = new Tape();
  let time = 0;
  for (const [length, ...coefficients] of segments) {
    tape.append(
      time,
      (time += length),
      Float64Array.from([0, 1, 2, 3], (i) => coefficients[i] ?? 0),
    );
  }
  return tape;
}
