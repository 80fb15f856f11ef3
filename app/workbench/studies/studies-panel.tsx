import './studies.css';
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { describeCount } from '../../../sim-core/base/text/limits.ts';
import { scenarioDocument } from '../files/document.ts';
import type { Badge } from '../layout/layout.ts';
import { usePage } from '../page.ts';
import { boundTo, Segments } from '../ui/choice.tsx';
import { Button, Empty, Form } from '../ui/controls.tsx';
import { FormView } from './form-view.tsx';
import type { StudyKind } from './protocol.ts';
import { doneOf, type Study } from './study-session.ts';
import { SweepView } from './sweep-view.tsx';
import { TuneView } from './tune-view.tsx';

const KINDS = [
  ['sweep', 'Sweep'],
  ['tune', 'Tune'],
] as const;
const INVITATIONS: Record<StudyKind, string> = {
  sweep: 'A sweep runs the scenario for every combination of these values, on all cores.',
  tune: 'Tuning tries values until it has found good ones, on all cores.',
};

const shownKind = signal<StudyKind>('sweep');
/** Results need the room, so the form is put away once there are some. */
const wantsForm = signal(false);

function Status({ study }: { study: Study }): JSX.Element | null {
  const done = doneOf(study);
  const failed = study.rows.filter(({ result }) => result !== 'pass').length;
  const isRunning = study.state === 'running';
  if (!study.outline) return isRunning ? <span class="muted">Checking…</span> : null;
  const parts = [
    `${describeCount(done)}${study.state === 'finished' ? '' : ` of ${describeCount(study.total)}`} runs`,
    failed > 0 && `${describeCount(failed)} failed`,
    isRunning && study.timeLeft,
    study.state === 'cancelled' && 'cancelled',
    study.text !== scenarioDocument.text.value && 'scenario edited since',
  ];
  return (
    <>
      {isRunning && <progress aria-label="Progress of the study" value={done} max={study.total} />}
      <span class="muted ellipsis study-status">{parts.filter(Boolean).join(', ')}</span>
    </>
  );
}

function Results({ kind, study }: { kind: StudyKind; study: Study | undefined }): JSX.Element {
  const outline = study?.outline;
  if (!study || !outline) return <Empty>{study?.error === undefined && INVITATIONS[kind]}</Empty>;
  return outline.kind === 'sweep' ? (
    <SweepView study={study} outline={outline} />
  ) : (
    <TuneView study={study} outline={outline} />
  );
}

export function StudiesPanel(): JSX.Element {
  const { studies } = usePage();
  const kind = shownKind.value;
  const study = studies.latest[kind].value;
  const form = studies.formOf(kind);
  const vary = form.vary
    .map(({ path, text }) => ({ path: path.trim(), text }))
    .filter(({ path, text }) => path || text);
  const isFilled =
    vary.length > 0 &&
    vary.every(({ path, text }) => path && text) &&
    (kind === 'sweep' || form.minimise !== '');
  const start = (): void => {
    wantsForm.value = false;
    if (isFilled && !studies.running.value) studies.start(kind, { ...form, vary });
  };
  return (
    <>
      <Form class="study-head" onSubmit={start}>
        <div class="toolbar">
          <Segments label="Kind of study" {...boundTo(shownKind)} options={KINDS} />
          {study?.outline && (
            <Button
              kind="quiet"
              icon={wantsForm.value ? 'up' : 'down'}
              onClick={() => (wantsForm.value = !wantsForm.value)}
            >
              What to vary
            </Button>
          )}
          <span class="spacer" />
          {study && <Status study={study} />}
          {studies.running.value ? (
            <Button key="cancel" kind="danger" icon="stop" onClick={() => studies.cancel()}>
              {studies.running.value.kind === kind ? 'Cancel' : 'Cancel the other study'}
            </Button>
          ) : (
            <Button key="start" submit kind="primary" icon="play" disabled={!isFilled}>
              Start
            </Button>
          )}
        </div>
        {(wantsForm.value || !study?.outline) && <FormView kind={kind} form={form} />}
        {study?.error && (
          <p class="study-error bad" role="alert">
            {study.error}
          </p>
        )}
      </Form>
      <Results kind={kind} study={study} />
    </>
  );
}

export function useStudiesBadge(): Badge | undefined {
  const study = usePage().studies.running.value;
  return study && { text: `${Math.floor((100 * doneOf(study)) / (study.total || 1))} %` };
}
