import { finishLine } from '../../sim-core/engine/assessment.ts';
import type { RunResult } from '../../sim-core/engine/run-result.ts';
import { assess, circuitAt, type CircuitState } from '../../sim-core/analysis/timeline/inspect.ts';
import { exportStretch, type Exported, type ExportFormat } from '../../sim-core/analysis/timeline/export.ts';
import type {
  Statistics,
  Stretch,
  WindowData,
  WindowRequest,
} from '../../sim-core/analysis/timeline/reader.ts';
import type { Job } from '../../sim-core/analysis/timeline/replay.ts';
import {
  samplesFor,
  spectrumOf,
  type Spectrum,
  type SpectrumWindow,
} from '../../sim-core/analysis/timeline/spectrum.ts';
import type { Archive, Step } from './archive.ts';
import type { Runner } from './runner.ts';

/** The run on screen, or the one that is held behind it. */
export type Which = 'live' | 'held';

/** By signal. One that the run does not have is left out. */
export type BySignal<Value> = Record<string, Value | undefined>;

/** Questions about the past. Each takes a short turn, and is asked again until it is done. */
export interface ScopeService {
  /** Records these signals from now on, so that showing them needs no second simulation. */
  track(names: readonly string[]): void;
  /** Until it is done, the result is what is at hand: never wrong, but perhaps coarse or with gaps. */
  window(which: Which, request: WindowRequest): Step<WindowData>;
  statistics(stretch: Stretch): Step<BySignal<Statistics>>;
  spectra(which: Which, stretch: Stretch, window: SpectrumWindow): Step<BySignal<Spectrum>>;
  /** The means over about `count` equal steps. */
  means(which: Which, stretch: Stretch, count: number): Step<BySignal<Float32Array>>;
  circuit(time: number): Step<CircuitState | undefined>;
  /** Undefined until the run has reached the scenario's duration. */
  verdict(): Step<RunResult | undefined>;
  /** `every` is the time between samples, in seconds. */
  export(format: ExportFormat, stretch: Stretch, every: number): Step<Exported>;
}

function* named<Value>(names: readonly string[], job: Job<Value[]>): Job<BySignal<Value>> {
  const values = yield* job;
  return Object.fromEntries(names.map((name, i) => [name, values[i]]));
}

const NOTHING = { done: true, result: {} } as const;

/** A question may have been overtaken by a rewind, and a held run may be the shorter one. */
const reaches = (archive: Archive | undefined, { from, to }: Stretch): archive is Archive =>
  archive !== undefined && from >= 0 && from < to && to <= archive.recording.time;

export function scopeService(runner: Runner): ScopeService {
  const archiveOf = (which: Which): Archive | undefined =>
    which === 'live' ? runner.run?.archive : runner.held;

  return {
    track: (names) => void runner.run?.archive.track('window', names),

    window(which, asked) {
      const archive = archiveOf(which);
      if (!archive) return { done: true, result: { traces: {} } };
      const request = { ...asked, names: archive.track('window', asked.names) };
      const step = archive.step('window', request, (reader) => reader.window(request));
      return step.done ? step : { ...step, result: archive.slot('window').reader.glance(request) };
    },

    statistics(stretch) {
      const archive = archiveOf('live');
      if (!reaches(archive, stretch)) return NOTHING;
      const request = { ...stretch, names: archive.track('statistics', stretch.names) };
      return archive.step('statistics', request, (reader) =>
        named(request.names, reader.statistics(request)),
      );
    },

    spectra(which, stretch, window) {
      const archive = archiveOf(which);
      if (!reaches(archive, stretch)) return NOTHING;
      const request = { ...stretch, names: archive.known(stretch.names) };
      const duration = stretch.to - stretch.from;
      return archive.step('analysis', [request, window], function* (reader) {
        const spectra: BySignal<Spectrum> = {};
        for (const [i, means] of (yield* reader.means(request, samplesFor(duration))).entries()) {
          yield 1;
          spectra[request.names[i]] = spectrumOf(means, duration, window);
        }
        return spectra;
      });
    },

    means(which, asked, count) {
      const archive = archiveOf(which);
      const stretch = { ...asked, to: Math.min(asked.to, archive?.recording.time ?? 0) };
      if (!reaches(archive, stretch)) return NOTHING;
      const request = { ...stretch, names: archive.track('analysis', stretch.names) };
      return archive.step('analysis', [request, count], (reader) =>
        named(request.names, reader.roughMeans(request, count)),
      );
    },

    circuit(time) {
      const archive = archiveOf('live');
      if (!archive || time > archive.recording.time) return { done: true, result: undefined };
      return archive.step('bridge', time, ({ replay }) => circuitAt(replay, time));
    },

    verdict() {
      const { run } = runner;
      if (!run || run.timeline.time < finishLine(run.timeline.simulation.scenario))
        return { done: true, result: undefined };
      if (run.timeline.epoch === 0) return { done: true, result: run.session.assessment.result() };
      return run.archive.step('verdict', 'verdict', () => assess(run.timeline));
    },

    export(format, stretch, every) {
      const { archive } = runner.loaded();
      if (!reaches(archive, stretch)) throw new Error('the run was rewound during the export');
      return archive.step('export', [format, stretch, every], ({ replay }) =>
        exportStretch(replay, format, stretch, every),
      );
    },
  };
}
