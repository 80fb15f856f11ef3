import { newCubic } from '../../plant-models/cubic.ts';
import { InputError } from '../base/input-error.ts';
import type { Scenario } from '../scenario/scenario.ts';
import type { Observer, Probe, SignalSource } from '../base/observer.ts';
import type { Savable } from '../base/state.ts';
import { Compiler, type Drive } from './compiler.ts';
import { truth } from './expression/logic.ts';
import { Stretch, waveformOf, type Waveform } from './expression/term.ts';
import type { Watch, WatchState } from './watch.ts';

/** A measure's crossing is located this finely, in seconds. */
const RESOLUTION = 1e-12;

/** A `when` expression. */
export interface Condition {
  readonly probes: readonly Probe[];
  /** The first time in the span at which it holds, or Infinity. */
  firstTrue(start: number, end: number): number;
  /**
   * Present if the condition holds measures, which stand for their values so far. It must be given every span
   * before the one that is asked about, and every event, and it is part of the run's saved state.
   */
  readonly history?: Observer & Savable;
}

export function compileCondition(
  text: string,
  source: SignalSource,
  scenario: Pick<Scenario, 'measure' | 'duration'> & Drive = { measure: {}, duration: Infinity },
): Condition {
  const { measure, duration } = scenario;
  const compiler = new Compiler({ source, named: measure, duration, running: true, drive: scenario });
  const term = compiler.compile(text);
  if (!term.logical && term.unit.label !== '') {
    throw new InputError(`"${text}" is not a condition. Compare it, as in "${text} > 1 ${term.unit.label}".`);
  }
  const firstTrue = searcher(waveformOf(truth(term)));
  const { watch } = compiler;
  if (watch.isEmpty) return { probes: watch.probes, firstTrue };
  return { probes: watch.probes, firstTrue: lookingAhead(watch, firstTrue), history: watch };
}

function searcher(waveform: Waveform): Condition['firstTrue'] {
  const level = newCubic();
  const stretch = new Stretch();
  return (start, end) => {
    stretch.end = start;
    do {
      stretch.start = stretch.end;
      stretch.end = end;
      waveform(stretch, level);
      if (level[0] === 1) return stretch.start;
    } while (stretch.end < end);
    return Infinity;
  };
}

/** Tries the span on the measures, and puts them back as they were. */
function lookingAhead(watch: Watch, firstTrue: Condition['firstTrue']): Condition['firstTrue'] {
  const before: WatchState = watch.save();

  function holdsAt(start: number, time: number): boolean {
    watch.span(start, time);
    const holds = firstTrue(time, time) === time;
    watch.restore(before);
    return holds;
  }

  return (start, end) => {
    watch.save(before);
    if (holdsAt(start, start)) return start;
    // The signals may make it true for only part of the span, with the measures as they start or end it.
    const withOldValues = firstTrue(start, end);
    watch.span(start, end);
    const withNewValues = firstTrue(start, end);
    watch.restore(before);
    if (withOldValues === Infinity && withNewValues === Infinity) return Infinity;
    const candidates = [withOldValues, withNewValues, end].sort((a, b) => a - b);
    let late = candidates.find((time) => time <= end && holdsAt(start, time));
    if (late === undefined) return Infinity;
    let early = start;
    while (late - early > RESOLUTION * Math.max(1, late)) {
      const middle: number = (early + late) / 2;
      if (holdsAt(start, middle)) late = middle;
      else early = middle;
    }
    return late;
  };
}
