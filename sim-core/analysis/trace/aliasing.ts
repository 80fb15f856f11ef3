import type { Controller } from '../../mcu/controller.ts';
import type { Observer, Probe } from '../../base/observer.ts';
import { formatValue } from '../../base/units/quantity.ts';
import { type Interval, Intervals } from './intervals.ts';
import type { RowSettings } from '../../scenario/scenario.ts';

/** As a share of the signal's mean size. */
const TOLERATED_ERROR = 0.05;
/** Less is within the plant's own error, in the signal's unit; or, of a duty, a few stray pulses. */
const LEAST_ERROR = { analog: 1e-5, digital: 2e-3 };
/** In standard errors: an error this large does not come of having few rows, or of one that hit a spike. */
const BEYOND_CHANCE = { inStep: 2, otherwise: 5 };
const FEWEST_INTERVALS = 8;
const MOST_PHASES = 50;
const MOST_NAMED = 3;
/** The true means cost a tenth of a run's time, so a long run is compared in bursts of this many intervals. */
const BURST = 100;
/** They come evenly, and often enough for this many intervals, or for one in 32. */
const ENOUGH_INTERVALS = 1000;
const WIDEST_SPACING = 32;

/** What the PWM can chop, and whose true waveform is known. An angle's mean means nothing. */
const mayAlias = ({ name, group, kind }: Probe): boolean =>
  group === 'plant' ? name !== 'angle' : group !== 'sensor' && kind === 'digital';

/** Sums over the intervals, of one signal. */
class Sums {
  mean = 0;
  size = 0;
  /** The mean of an interval's two rows, less its true mean. */
  error = 0;
  squaredError = 0;
}

/** Compares sampled rows with the true means, to find rows that keep hitting the same part of the PWM period. */
export class AliasingWatch implements Observer {
  readonly probes: readonly Probe[];
  quietUntil = 0;
  private readonly intervals: Intervals;
  /** Seconds between two bursts. */
  private readonly gap: number;
  private readonly sums: Sums[];
  private count = 0;
  /** The latest that the controller had: a trip or a reset may end the PWM before the run ends. */
  private period: number | undefined = undefined;

  constructor(
    recorded: readonly Probe[],
    private readonly rows: RowSettings,
    private readonly controller: Pick<Controller, 'pwmPeriod'>,
    // Of the run. Left out, all of it is compared.
    duration = 0,
  ) {
    const spacing = Math.min(WIDEST_SPACING, Math.floor(duration / rows.every / ENOUGH_INTERVALS));
    this.gap = Math.max(0, spacing - 1) * BURST * rows.every;
    this.probes = rows.mode === 'mean' ? [] : recorded.filter(mayAlias);
    this.sums = this.probes.map(() => new Sums());
    this.intervals = new Intervals(this.probes, rows.every, (interval) => this.add(interval));
  }

  span(start: number, end: number): void {
    if (this.probes.length === 0 || end < this.quietUntil) return;
    this.intervals.span(start, end);
    if (end < this.quietUntil) this.intervals.forget();
  }

  /** For the user, if the rows so far misstate a mean. */
  finding(): string | undefined {
    const { count, period, rows } = this;
    if (count < FEWEST_INTERVALS) return undefined;
    const inStep = period !== undefined && repeats(rows.every / period, count);
    const misstated = this.probes.flatMap(({ name, unit, kind }, i) => {
      const { mean, size, error, squaredError } = this.sums[i];
      const chance = Math.sqrt(Math.max(0, squaredError - error ** 2 / count));
      const least = Math.max(
        TOLERATED_ERROR * size,
        LEAST_ERROR[kind === 'digital' ? kind : 'analog'] * count,
        BEYOND_CHANCE[inStep ? 'inStep' : 'otherwise'] * chance,
      );
      const show = (sum: number): string => formatValue(sum / count, unit, 3);
      return Math.abs(error) > least
        ? `${name} averages ${show(mean + error)} in them, but truly ${show(mean)}`
        : [];
    });
    if (misstated.length === 0) return undefined;
    const cause = inStep ? `the PWM of ${formatValue(1 / period, 'Hz')}` : 'the PWM or another ripple';
    const others = misstated.length > MOST_NAMED ? `; and ${misstated.length - MOST_NAMED} more` : '';
    return (
      `The recorded rows, every ${formatValue(rows.every, 's')}, are in step with ${cause}: ` +
      `${misstated.slice(0, MOST_NAMED).join('; ')}${others}${this.gap > 0 ? ', in a sample of the run' : ''}. Measures are not affected. ` +
      `For rows that hold each interval's mean, set record.mode to mean.`
    );
  }

  private add({ end, means, first, last }: Interval): void {
    if ((this.count + 1) % BURST === 0) this.quietUntil = end + this.gap;
    if (this.count++ % FEWEST_INTERVALS === 0) this.period = this.controller.pwmPeriod?.() ?? this.period;
    for (let i = 0; i < means.length; i++) {
      const sums = this.sums[i];
      const error = (first[i] + last[i]) / 2 - means[i];
      sums.mean += means[i];
      sums.size += Math.abs(means[i]);
      sums.error += error;
      sums.squaredError += error * error;
    }
  }
}

/** Whether `count` rows, `periods` apart, come back to the same few phases at least four times. */
function repeats(periods: number, count: number): boolean {
  for (let phases = 1; phases <= Math.min(MOST_PHASES, count / 4); phases++) {
    const cycle = phases * periods;
    if (cycle > 0.5 && Math.abs(cycle - Math.round(cycle)) * count < 0.25) return true;
  }
  return false;
}
