import type { Cubic } from '../../../plant-models/cubic.ts';
import { InputError } from '../../base/input-error.ts';
import type { RunEvent } from '../../base/run-event.ts';
import type { Observer, Probe, SignalInfo, SignalSource } from '../../base/observer.ts';
import { didYouMean } from '../../base/suggest.ts';
import { Judge } from '../judge.ts';
import type { Verdict } from '../verdict.ts';

export interface Formula {
  unit: string;
  kind?: SignalInfo['kind'];
  at(time: number): number;
}

export interface Setup {
  signals: Record<string, Formula>;
  duration: number;
  spans?: number;
  /** `toldAt` is for one that is reported only when it is over. */
  events?: (Omit<RunEvent, 'message'> & { toldAt?: number })[];
  /** Events reach the observer after the span that holds them, not before. */
  lateEvents?: boolean;
}

/** Signals given by formulas. In each span an analog one is the cubic through four of its points. */
export class SyntheticRun implements SignalSource {
  private start = 0;
  private end = 0;

  constructor(private readonly setup: Setup) {}

  signals(): SignalInfo[] {
    return Object.keys(this.setup.signals).map((name) => this.probe(name));
  }

  probe(name: string): Probe {
    const { signals } = this.setup;
    if (!Object.hasOwn(signals, name)) {
      throw new InputError(`"${name}" is not a signal.${didYouMean(name, Object.keys(signals))}`);
    }
    const { unit, kind = 'analog', at } = signals[name];
    const cubicFrom = (origin: number, out: Cubic): void => {
      const h = (this.end - this.start) / 3;
      if (kind !== 'analog') return out.set([at(this.start + 1.5 * h), 0, 0, 0]);
      const [y0, y1, y2, y3] = [0, 1, 2, 3].map((i) => at(this.start + i * h));
      const [d1, d2, d3] = [y1 - y0, y2 - 2 * y1 + y0, y3 - 3 * y2 + 3 * y1 - y0];
      const [b, c, d] = [(d1 - d2 / 2 + d3 / 3) / h, (d2 - d3) / 2 / h ** 2, d3 / 6 / h ** 3];
      const s = origin - this.start;
      out.set([y0 + s * (b + s * (c + s * d)), b + s * (2 * c + 3 * s * d), c + 3 * s * d, d]);
    };
    return { name, unit, kind, group: 'plant', valueAt: at, cubicFrom };
  }

  /** `ahead` is asked about each span before the observers are given it, and ends the run by returning true. */
  play(observers: readonly Observer[], ahead?: (start: number, end: number) => boolean): void {
    const { duration, spans = 1000, events = [], lateEvents } = this.setup;
    const tell = (): void => {
      for (const event of events.filter(
        ({ time, toldAt = time }) => toldAt >= this.start && toldAt < this.end,
      )) {
        for (const observer of observers) observer.event?.({ ...event, message: '' });
      }
    };
    for (let i = 0; i < spans; i++) {
      [this.start, this.end] = [
        (duration * i) / spans,
        i + 1 === spans ? duration : (duration * (i + 1)) / spans,
      ];
      if (!lateEvents) tell();
      if (ahead?.(this.start, this.end)) return;
      for (const observer of observers) observer.span(this.start, this.end);
      if (lateEvents) tell();
    }
  }
}

export function judgeSynthetic(
  setup: Setup,
  measure: Record<string, string>,
  expect: string[] = [],
): Verdict {
  const run = new SyntheticRun(setup);
  const places = Object.fromEntries([
    ...Object.keys(measure).map((name, i) => [`measure.${name}`, { file: 'test.yaml', line: 10 + i }]),
    ...expect.map((_, i) => [`expect.${i}`, { file: 'test.yaml', line: 20 + i }]),
  ]);
  const judge = new Judge({ measure, expect, duration: setup.duration, places, file: 'test.yaml' }, run);
  run.play(judge.observers);
  return judge.verdict();
}
