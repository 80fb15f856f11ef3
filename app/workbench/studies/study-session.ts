import { batch, computed, signal } from '@preact/signals';
import { withValues } from '../../../sim-core/scenario/edit.ts';
import { TimeLeft } from '../../../sim-core/studies/time-left.ts';
import type { Settings } from '../../../sim-core/studies/trial.ts';
import type { TuneResult } from '../../../sim-core/studies/tune/tune.ts';
import { host } from '../../host/page-host.ts';
import { connect, fromFailure } from '../../worker/channel.ts';
import { openedFile, scenarioDocument } from '../files/document.ts';
import { applyValues, loadText, runVariant } from '../files/run-document.ts';
import { saveCopy } from '../files/saving.ts';
import { showPanel } from '../layout/layout.ts';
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
import { editedForms } from './study-form.ts';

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

/** The latest of each kind. One runs at a time. */
export const studies = {
  sweep: signal<Study | undefined>(undefined),
  tune: signal<Study | undefined>(undefined),
};

export const runningStudy = computed(() =>
  [studies.sweep.value, studies.tune.value].find((study) => study?.state === 'running'),
);

export const doneOf = ({ rows, candidates }: Study): number => rows.length + candidates.length;

let stop: ((state: Study['state']) => void) | undefined;

/** The overrides of the row that was opened last, and those that it took the place of. */
let opened: { overrides: Settings; base: Settings } | undefined;

/** A row on show is no starting point for the next study. */
function baseOverrides(): Settings {
  const overrides = scenarioDocument.overrides.value;
  return overrides === opened?.overrides ? opened.base : overrides;
}

export function cancelStudy(): void {
  stop?.('cancelled');
}

export function startStudy(kind: StudyKind, form: StudyForm): void {
  cancelStudy();
  const { path, scenarioPath } = openedFile();
  const [text, base] = [scenarioDocument.text.value, baseOverrides()];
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

  function show(): void {
    clearTimeout(redraw);
    redraw = undefined;
    studies[kind].value = { ...study };
  }
  function progressed(): void {
    study.timeLeft = clock.describe(doneOf(study), study.total, performance.now());
    redraw ??= setTimeout(show, REDRAW_MS);
  }
  function end(state: Study['state'], error?: string): void {
    if (study.state !== 'running') return;
    worker.terminate();
    stop = undefined;
    Object.assign(study, { state, error });
    show();
    // The host remembers the values that it loaded last, for when the page is loaded again.
    if (scenarioDocument.file.value?.path === path) loadText(scenarioDocument.text.value).catch(() => {});
  }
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
  stop = end;
  show();
}

/** Runs it in the scope, and leaves the scenario's text as it is. */
export async function openVariant({ base }: Study, set: Settings): Promise<void> {
  opened = { overrides: { ...base, ...set }, base };
  await runVariant(opened.overrides);
  showPanel('scope');
}

export async function applyVariant(set: Settings): Promise<void> {
  scenarioDocument.overrides.value = baseOverrides();
  await applyValues(set);
  notify({ kind: 'info', text: 'The values are in the scenario, which is not saved yet.' });
}

export function saveVariant({ text, base }: Study, set: Settings, suffix: string): Promise<boolean> {
  return saveCopy(withValues(text, { ...base, ...set }), suffix);
}

// A study belongs to the file that was open.
computed(() => scenarioDocument.file.value?.path).subscribe(() =>
  batch(() => {
    cancelStudy();
    for (const kind of ['sweep', 'tune'] as const) studies[kind].value = editedForms[kind].value = undefined;
  }),
);
