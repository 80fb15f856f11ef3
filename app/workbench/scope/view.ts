import { batch, computed, effect, signal } from '@preact/signals';
import type { TriggerSource } from '../../../sim-core/analysis/timeline/trigger.ts';
import { session } from '../session/session.ts';
import { remembered } from '../ui/remembered.ts';
import type { Range } from './axis.ts';

export type Mode = 'whole' | 'roll' | 'trigger' | 'fixed';

/** Seconds: a tenth of a bus cycle. */
const NARROWEST = 1e-8;
const MOST_UNDONE = 50;
/** Zooms and pans closer together than this are one gesture, and are undone together. */
const GESTURE_MS = 400;

/** What the scope looks at. Times are in seconds. */
export const view = {
  mode: signal<Mode>('whole'),
  /** The width of the window while it rolls or waits for triggers. */
  span: signal(0.05),
  fixed: signal<Range>([0, 1]),
  /** Value ranges set by hand, by each plot's first signal. */
  valueRanges: signal<ReadonlyMap<string, Range>>(new Map()),
  cursors: signal<Range | undefined>(undefined),
  /** The time under the pointer. */
  hover: signal<number | undefined>(undefined),
  showSamplings: remembered('scope.samplings', true),
  trigger: signal<TriggerSource>({ on: 'event', kind: 'trip' }),
  /** The share of the window that lies before the trigger. */
  preTrigger: signal(0.25),
  single: signal(false),
};

/** The whole run: its duration, or as far as it or the held run has gone beyond that. */
export const extent = computed(() => {
  const duration = session.scenario.value?.duration ?? 1;
  const reached = Math.max(session.status.value.time, session.held.value?.length ?? 0);
  // A run ends with the instruction that passes its duration.
  return reached > duration + 2e-5 ? reached : duration;
});

/** The trigger that the window stands on. */
export const triggerTime = computed(() =>
  view.mode.value === 'trigger' ? session.triggered.value : undefined,
);

export const range = computed((): Range => {
  if (view.mode.value === 'fixed') return view.fixed.value;
  if (view.mode.value === 'whole') return [0, extent.value];
  const span = view.span.value;
  const from =
    triggerTime.value === undefined
      ? Math.max(0, session.status.value.time - span)
      : triggerTime.value - span * view.preTrigger.value;
  return [from, from + span];
});

/** What measurements are taken over: between the cursors, or else the window, as far as the run has come. */
export const measured = computed((): Range | undefined => {
  const ends = view.cursors.value ?? range.value;
  const [from, to] = [Math.max(0, Math.min(...ends)), Math.min(session.status.value.time, Math.max(...ends))];
  return from < to ? [from, to] : undefined;
});

/** Changes when the user asks for another stretch, but not when the run moves it. */
export const measuredIntent = computed(
  () => view.cursors.value ?? [view.mode.value, view.span.value, view.fixed.value],
);

const earlier = signal<readonly { mode: Mode; fixed: Range }[]>([]);
let lastMove = -Infinity;

export const canZoomBack = computed(() => earlier.value.length > 0);

function move(mode: Mode, fixed = view.fixed.value): void {
  batch(() => {
    if (performance.now() > lastMove + GESTURE_MS || mode !== view.mode.value) {
      earlier.value = [...earlier.value, { mode: view.mode.value, fixed: view.fixed.value }].slice(
        -MOST_UNDONE,
      );
    }
    lastMove = performance.now();
    view.mode.value = mode;
    view.fixed.value = fixed;
  });
}

export function zoomBack(): void {
  const last = earlier.value.at(-1);
  if (!last) return;
  batch(() => {
    earlier.value = earlier.value.slice(0, -1);
    view.mode.value = last.mode;
    view.fixed.value = last.fixed;
  });
}

export function setMode(mode: Exclude<Mode, 'fixed'>): void {
  batch(() => {
    if (view.mode.value === 'fixed' && mode !== 'whole')
      view.span.value = view.fixed.value[1] - view.fixed.value[0];
    if (mode === 'whole') view.valueRanges.value = new Map();
    move(mode);
  });
}

/** Shows this window, moved or narrowed as far as it takes to lie within the run. */
export function showRange([from, to]: Range): void {
  const span = Math.min(extent.value, Math.max(NARROWEST, to - from));
  const start = Math.max(0, Math.min(extent.value - span, (from + to - span) / 2));
  move('fixed', [start, start + span]);
}

const follows = (): boolean => view.mode.value === 'roll' || view.mode.value === 'trigger';

/** Makes the window this wide. One that follows the run goes on doing so; any other keeps its middle. */
export function setSpan(span: number): void {
  const [from, to] = range.value;
  if (follows()) view.span.value = Math.max(NARROWEST, Math.min(3600, span));
  else showRange([(from + to - span) / 2, (from + to + span) / 2]);
}

/** A factor below 1 zooms in. `about` stays where it is on screen, unless the window is following a run. */
export function zoom(factor: number, about?: number): void {
  const [from, to] = range.value;
  if (about === undefined || (follows() && session.state.value === 'running'))
    return setSpan((to - from) * factor);
  const bounded = Math.max(factor, NARROWEST / (to - from));
  showRange([about - (about - from) * bounded, about + (to - about) * bounded]);
}

/** Moves the window by a share of its width. */
export function pan(share: number): void {
  const [from, to] = range.value;
  showRange([from + share * (to - from), to + share * (to - from)]);
}

/** Centres the window on a time, and narrows it to `widest` if it is wider. */
export function showMoment(time: number, widest: number): void {
  const half = Math.min(widest, range.value[1] - range.value[0]) / 2;
  showRange([time - half, time + half]);
}

export function toggleCursors(): void {
  const [from, windowEnd] = range.value;
  const { time } = session.status.value;
  const to = time > from ? Math.min(windowEnd, time) : windowEnd;
  batch(() => {
    // A window that moves on would leave the cursors behind.
    if (!view.cursors.value && follows() && session.state.value === 'running') showRange(range.value);
    view.cursors.value = view.cursors.value ? undefined : [from + (to - from) / 3, to - (to - from) / 3];
  });
}

export function setValueRange(plot: string, values: Range | undefined): void {
  const others = [...view.valueRanges.value].filter(([name]) => name !== plot);
  view.valueRanges.value = new Map(values ? [...others, [plot, values]] : others);
}

/** Keeps the worker's trigger as the view says, and starts each newly opened scenario with the whole run. */
export function startView(): void {
  const failed = computed(() => session.state.value === 'failed');
  effect(() => {
    const after = view.span.value * (1 - view.preTrigger.value);
    const settings = { source: view.trigger.value, after, single: view.single.value };
    // Read so that a worker that has replaced a failed one is armed too.
    if (failed.value) return;
    session.worker.arm(view.mode.value === 'trigger' ? settings : undefined).catch(() => {});
  });
  computed(() => session.scenario.value?.file).subscribe(() =>
    batch(() => {
      view.mode.value = 'whole';
      view.cursors.value = undefined;
      view.valueRanges.value = new Map();
      earlier.value = [];
    }),
  );
}
