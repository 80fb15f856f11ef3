import { batch, computed, signal, type Signal } from '@preact/signals';
import { withValues } from '../../../sim-core/scenario/edit.ts';
import { TimeLeft } from '../../../sim-core/studies/time-left.ts';
import type { Settings } from '../../../sim-core/studies/trial.ts';
import type { TuneResult } from '../../../sim-core/studies/tune/tune.ts';
import { host } from '../../host/page-host.ts';
import { connect } from '../../worker/channel.ts';
import { openedFile, scenarioDocument } from '../files/document.ts';
import { loadText, type DocumentRunner } from '../files/run-document.ts';
import { saveCopy } from '../files/saving.ts';
import { showPanel } from '../layout/layout.ts';
import type { Session } from '../session/session.ts';
import { messageOf, notify } from '../ui/notices.ts';
import type {
  StudyForm,
  StudyHost,
  StudyKind,
  StudyWorker,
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

  /** Ends the study that runs, if one does. */
  cancel = (): void => {};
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

    const update = (changes?: Partial<Study>): void => {
      if (study.state !== 'running') return;
      clearTimeout(redraw);
      redraw = undefined;
      this.latest[kind].value = { ...Object.assign(study, changes) };
    };
    const progressed = <Run>(runs: Run[], run: Run, total = study.total): void => {
      if (study.state !== 'running') return;
      runs.push(run);
      study.total = total;
      study.timeLeft = clock.describe(doneOf(study), total, performance.now());
      redraw ??= setTimeout(update, REDRAW_MS);
    };
    const end = (outcome: Partial<Study>): void => {
      if (study.state !== 'running') return;
      worker.terminate();
      update(outcome);
      // The host remembers the values that it loaded last, for when the page is loaded again.
      if (scenarioDocument.file.value?.path === path) loadText(scenarioDocument.text.value).catch(() => {});
    };

    const page: StudyHost = {
      read: host.read,
      list: host.list,
      admit: async ({ set = {} }) => void (await host.call('load', path, text, set)),
      planned: (outline, total) => update({ outline, total }),
      row: (row) => progressed(study.rows, row),
      candidate: (candidate, total) => progressed(study.candidates, candidate, total),
    };
    const trial = { file: scenarioPath, text, set: base };
    const workers = Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 1);
    connect<StudyWorker>(worker, page)
      .lead({ ...form, kind, library: host.library, trial, workers })
      .then(
        (result) => end({ state: 'finished', result }),
        (error: unknown) => end({ state: 'failed', error: messageOf(error) }),
      );
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      const cause = event.message || 'its worker could not be started';
      end({ state: 'failed', error: `The study stopped: ${cause}.` });
    });
    this.cancel = () => end({ state: 'cancelled' });
    update();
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
