import { batch, computed, effect, signal } from '@preact/signals';
import type { TriggerSource } from '../../../sim-core/analysis/timeline/trigger.ts';
import type { Session } from '../session/session.ts';
import { remembered } from '../ui/remembered.ts';
import type { Range } from './axis.ts';

export type Mode = 'whole' | 'roll' | 'trigger' | 'fixed';

/** Seconds: a tenth of a bus cycle. */
const NARROWEST = 1e-8;
const MOST_UNDONE = 50;
/** Zooms and pans closer together than this are one gesture, and are undone together. */
const GESTURE_MS = 400;

/** What the scope looks at. Times are in seconds. */
export class ScopeView {
  readonly mode = signal<Mode>('whole');
  /** The width of the window while it rolls or waits for triggers. */
  readonly span = signal(0.05);
  readonly fixed = signal<Range>([0, 1]);
  /** Value ranges set by hand, by each plot's first signal. */
  readonly valueRanges = signal<ReadonlyMap<string, Range>>(new Map());
  readonly cursors = signal<Range | undefined>(undefined);
  /** The time under the pointer. */
  readonly hover = signal<number | undefined>(undefined);
  readonly showSamplings = remembered('scope.samplings', true);
  readonly trigger = signal<TriggerSource>({ on: 'event', kind: 'trip' });
  /** The share of the window that lies before the trigger. */
  readonly preTrigger = signal(0.25);
  readonly single = signal(false);

  /** The whole run: its duration, or as far as it or the held run has gone beyond that. */
  readonly extent = computed(() => {
    const duration = this.session.scenario.value?.duration ?? 1;
    const reached = Math.max(this.session.status.value.time, this.session.held.value?.length ?? 0);
    // A run ends with the instruction that passes its duration.
    return reached > duration + 2e-5 ? reached : duration;
  });

  /** The trigger that the window stands on. */
  readonly triggerTime = computed(() =>
    this.mode.value === 'trigger' ? this.session.triggered.value : undefined,
  );

  readonly range = computed((): Range => {
    if (this.mode.value === 'fixed') return this.fixed.value;
    if (this.mode.value === 'whole') return [0, this.extent.value];
    const span = this.span.value;
    const from =
      this.triggerTime.value === undefined
        ? Math.max(0, this.session.status.value.time - span)
        : this.triggerTime.value - span * this.preTrigger.value;
    return [from, from + span];
  });

  /** What measurements are taken over: between the cursors, or else the window, as far as the run has come. */
  readonly measured = computed((): Range | undefined => {
    const ends = this.cursors.value ?? this.range.value;
    const from = Math.max(0, Math.min(...ends));
    const to = Math.min(this.session.status.value.time, Math.max(...ends));
    return from < to ? [from, to] : undefined;
  });

  /** Changes when the user asks for another stretch, but not when the run moves it. */
  readonly measuredIntent = computed(
    () => this.cursors.value ?? [this.mode.value, this.span.value, this.fixed.value],
  );

  private readonly earlier = signal<readonly { mode: Mode; fixed: Range }[]>([]);
  private lastMove = -Infinity;
  readonly canZoomBack = computed(() => this.earlier.value.length > 0);

  /** Keeps the worker's trigger as the view says, and starts each newly opened scenario with the whole run. */
  constructor(private readonly session: Session) {
    const failed = computed(() => session.state.value === 'failed');
    effect(() => {
      const after = this.span.value * (1 - this.preTrigger.value);
      const settings = { source: this.trigger.value, after, single: this.single.value };
      // Read so that a worker that has replaced a failed one is armed too.
      if (failed.value) return;
      session.worker.arm(this.mode.value === 'trigger' ? settings : undefined).catch(() => {});
    });
    computed(() => session.scenario.value?.file).subscribe(() =>
      batch(() => {
        this.mode.value = 'whole';
        this.cursors.value = undefined;
        this.valueRanges.value = new Map();
        this.earlier.value = [];
      }),
    );
  }

  private move(mode: Mode, fixed = this.fixed.value): void {
    batch(() => {
      if (performance.now() > this.lastMove + GESTURE_MS || mode !== this.mode.value) {
        const before = { mode: this.mode.value, fixed: this.fixed.value };
        this.earlier.value = [...this.earlier.value, before].slice(-MOST_UNDONE);
      }
      this.lastMove = performance.now();
      this.mode.value = mode;
      this.fixed.value = fixed;
    });
  }

  zoomBack(): void {
    const last = this.earlier.value.at(-1);
    if (!last) return;
    batch(() => {
      this.earlier.value = this.earlier.value.slice(0, -1);
      this.mode.value = last.mode;
      this.fixed.value = last.fixed;
    });
  }

  setMode(mode: Exclude<Mode, 'fixed'>): void {
    batch(() => {
      if (this.mode.value === 'fixed' && mode !== 'whole')
        this.span.value = this.fixed.value[1] - this.fixed.value[0];
      if (mode === 'whole') this.valueRanges.value = new Map();
      this.move(mode);
    });
  }

  /** Shows this window, moved or narrowed as far as it takes to lie within the run. */
  showRange([from, to]: Range): void {
    const span = Math.min(this.extent.value, Math.max(NARROWEST, to - from));
    const start = Math.max(0, Math.min(this.extent.value - span, (from + to - span) / 2));
    this.move('fixed', [start, start + span]);
  }

  private follows(): boolean {
    return this.mode.value === 'roll' || this.mode.value === 'trigger';
  }

  /** Makes the window this wide. One that follows the run goes on doing so; any other keeps its middle. */
  setSpan(span: number): void {
    const [from, to] = this.range.value;
    if (this.follows()) this.span.value = Math.max(NARROWEST, Math.min(3600, span));
    else this.showRange([(from + to - span) / 2, (from + to + span) / 2]);
  }

  /** A factor below 1 zooms in. `about` stays where it is on screen, unless the window is following a run. */
  zoom(factor: number, about?: number): void {
    const [from, to] = this.range.value;
    if (about === undefined || (this.follows() && this.session.state.value === 'running'))
      return this.setSpan((to - from) * factor);
    const bounded = Math.max(factor, NARROWEST / (to - from));
    this.showRange([about - (about - from) * bounded, about + (to - about) * bounded]);
  }

  /** Moves the window by a share of its width. */
  pan(share: number): void {
    const [from, to] = this.range.value;
    this.showRange([from + share * (to - from), to + share * (to - from)]);
  }

  /** Centres the window on a time, and narrows it to `widest` if it is wider. */
  showMoment(time: number, widest: number): void {
    const half = Math.min(widest, this.range.value[1] - this.range.value[0]) / 2;
    this.showRange([time - half, time + half]);
  }

  toggleCursors(): void {
    const [from, windowEnd] = this.range.value;
    const { time } = this.session.status.value;
    const to = time > from ? Math.min(windowEnd, time) : windowEnd;
    batch(() => {
      // A window that moves on would leave the cursors behind.
      if (!this.cursors.value && this.follows() && this.session.state.value === 'running')
        this.showRange(this.range.value);
      this.cursors.value = this.cursors.value ? undefined : [from + (to - from) / 3, to - (to - from) / 3];
    });
  }

  setValueRange(plot: string, values: Range | undefined): void {
    const others = [...this.valueRanges.value].filter(([name]) => name !== plot);
    this.valueRanges.value = new Map(values ? [...others, [plot, values]] : others);
  }
}
