import { batch, computed, signal, type Signal } from '@preact/signals';
import { withValues } from '../../../sim-core/scenario/edit.ts';
import { TimeLeft } from '../../../sim-core/studies/time-left.ts';
import type { Settings } from '../../../sim-core/studies/trial.ts';
import type { TuneResult } from '../../../sim-core/studies/tune/tune.ts';
import { host } from '../../host/page-host.ts';
import { connect, fromFailure } from '../../worker/channel.ts';
import { openedFile, scenarioDocument } from '../files/document.ts';
import { loadText, type DocumentRunner } from '../files/run-document.ts';
import { saveCopy } from '../files/saving.ts';
import { showPanel } from '../layout/layout.ts';
import type { Session } from '../session/session.ts';
import { notify } from '../ui/notices.ts';
import type {
  StudyForm,
  StudyHost,
  StudyKind,
  SweepOutline,
  SweepRow,
  TriedCandidate,
  TuneOutline,
} from './protocol.ts';
import { writtenForm } from './study-form.ts';

/** Each worker holds a simulator of its own. */
const MOST_WORKERS = 16;
const REDRAW_MS = 250;

export interface Study {
  kind: StudyKind;
  state: 'running' | 'finished' | 'cancelled' | 'failed';
  /** The scenario and the overrides that it began with. */
  text: string;
  base: Settings;
  outline?: SweepOutline | TuneOutline;
  total: number;
  timeLeft: string;
  rows: SweepRow[];
  candidates: TriedCandidate[];
  result?: TuneResult;
  error?: string;
}

export const doneOf = ({ rows, candidates }: Study): number => rows.length + candidates.length;

/** The open file's sweep and tuning. */
export class Studies {
  /** The latest of each kind. One runs at a time. */
  readonly latest = {
    sweep: signal<Study | undefined>(undefined),
    tune: signal<Study | undefined>(undefined),
  };

  /** Undefined until the user changes something: the form follows the scenario until then. */
  readonly editedForms: Record<StudyKind, Signal<StudyForm | undefined>> = {
    sweep: signal(undefined),
    tune: signal(undefined),
  };

  readonly running = computed(() =>
    [this.latest.sweep.value, this.latest.tune.value].find((study) => study?.state === 'running'),
  );

  private stop: ((state: Study['state']) => void) | undefined;
  /** The overrides of the row that was opened last, and those that it took the place of. */
  private opened: { overrides: Settings; base: Settings } | undefined;

  constructor(
    private readonly session: Session,
    private readonly runner: DocumentRunner,
  ) {
    // A study belongs to the file that was open.
    computed(() => scenarioDocument.file.value?.path).subscribe(() =>
      batch(() => {
        this.cancel();
        for (const kind of ['sweep', 'tune'] as const)
          this.latest[kind].value = this.editedForms[kind].value = undefined;
      }),
    );
  }

  /** A row on show is no starting point for the next study. */
  private baseOverrides(): Settings {
    const overrides = scenarioDocument.overrides.value;
    return overrides === this.opened?.overrides ? this.opened.base : overrides;
  }

  formOf(kind: StudyKind): StudyForm {
    return (
      this.editedForms[kind].value ??
      writtenForm(kind, this.runner.runningText.value ?? '', this.session.scenario.value)
    );
  }

  cancel(): void {
    this.stop?.('cancelled');
  }

  start(kind: StudyKind, form: StudyForm): void {
    this.cancel();
    const { path, scenarioPath } = openedFile();
    const [text, base] = [scenarioDocument.text.value, this.baseOverrides()];
    const study: Study = {
      kind,
      state: 'running',
      text,
      base,
      total: 0,
      timeLeft: '',
      rows: [],
      candidates: [],
    };
    const worker = new Worker('study-worker.js', { type: 'module', name: 'study' });
    const clock = new TimeLeft();
    let redraw: ReturnType<typeof setTimeout> | undefined;

    const show = (): void => {
      clearTimeout(redraw);
      redraw = undefined;
      this.latest[kind].value = { ...study };
    };
    const progressed = (): void => {
      study.timeLeft = clock.describe(doneOf(study), study.total, performance.now());
      redraw ??= setTimeout(show, REDRAW_MS);
    };
    const end = (state: Study['state'], error?: string): void => {
      if (study.state !== 'running') return;
      worker.terminate();
      this.stop = undefined;
      Object.assign(study, { state, error });
      show();
      // The host remembers the values that it loaded last, for when the page is loaded again.
      if (scenarioDocument.file.value?.path === path) loadText(scenarioDocument.text.value).catch(() => {});
    };
    const whileRunning =
      <Args extends unknown[]>(act: (...args: Args) => void) =>
      (...args: Args): void => {
        if (study.state === 'running') act(...args);
      };

    const page: StudyHost = {
      order: () => ({
        ...{ ...form, kind, library: host.library },
        trial: { file: scenarioPath, text, set: base },
        workers: Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 1),
      }),
      read: host.read,
      list: host.list,
      admit: async ({ set = {} }) => void (await host.call('load', path, text, set)),
      planned: whileRunning((outline, total) => {
        Object.assign(study, { outline, total });
        show();
      }),
      row: whileRunning((row) => {
        study.rows.push(row);
        progressed();
      }),
      candidate: whileRunning((candidate, total) => {
        study.candidates.push(candidate);
        study.total = total;
        progressed();
      }),
      finished(result) {
        study.result = result;
        end('finished');
      },
      failed: (failure) => end('failed', fromFailure(failure).message),
    };
    connect(worker, page);
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      end('failed', `The study stopped: ${event.message || 'its worker could not be started'}.`);
    });
    this.stop = end;
    show();
  }

  /** Runs it in the scope, and leaves the scenario's text as it is. */
  async openVariant({ base }: Study, set: Settings): Promise<void> {
    this.opened = { overrides: { ...base, ...set }, base };
    await this.runner.runVariant(this.opened.overrides);
    showPanel('scope');
  }

  async applyVariant(set: Settings): Promise<void> {
    scenarioDocument.overrides.value = this.baseOverrides();
    await this.runner.applyValues(set);
    notify({ kind: 'info', text: 'The values are in the scenario, which is not saved yet.' });
  }

  saveVariant({ text, base }: Study, set: Settings, suffix: string): Promise<boolean> {
    return saveCopy(this.runner, withValues(text, { ...base, ...set }), suffix);
  }
}
