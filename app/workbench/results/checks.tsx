import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { WIDE_BAND } from '../../../sim-core/measures/kinds/step-response.ts';
import type { RunResult } from '../../../sim-core/engine/run-result.ts';
import { showPanel, type Panel } from '../layout/layout.ts';
import { showMoment } from '../scope/view.ts';
import { answers } from '../session/answers.ts';
import { session } from '../session/session.ts';
import { Empty, Section } from '../ui/controls.tsx';
import { printedUnit, showTime, showValue } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';

/** Seconds: the widest window around the time of an extreme. */
const WIDEST = 0.02;

const judged = signal<{ epoch: number; result?: RunResult } | undefined>(undefined);
const result = computed(() =>
  judged.value?.epoch === session.epoch.value ? judged.value.result : undefined,
);

/** Only the verdict has these, not the run's log. */
export const measureNotes = computed(
  () => result.value?.events.filter(({ code }) => code === WIDE_BAND) ?? [],
);

/** Fetches the verdict whenever a run has passed its scenario's duration. */
export function followVerdict(): void {
  const question = computed(() =>
    session.status.value.time > (session.scenario.value?.duration ?? Infinity)
      ? { intent: session.epoch.value }
      : undefined,
  );
  answers(question, () => session.worker.verdict()).subscribe((answer) => {
    judged.value = answer && { epoch: answer.asked.intent, result: answer.result };
  });
}

export const checksBadge: Panel['badge'] = () => {
  const expectations = result.value?.expectations ?? [];
  if (expectations.length === 0) return undefined;
  const passed = expectations.filter((each) => each.passed).length;
  return { text: `${passed}/${expectations.length}`, tone: passed === expectations.length ? 'good' : 'bad' };
};

function JumpLink({ time }: { time: number | undefined }): JSX.Element | null {
  if (time === undefined) return null;
  const jump = (): void => {
    showPanel('scope');
    showMoment(time, WIDEST);
  };
  return (
    <button class="link" title={`Show ${showTime(time)} in the scope`} onClick={jump}>
      Show
    </button>
  );
}

export function Checks(): JSX.Element {
  const scenario = session.scenario.value;
  const measures = Object.entries(scenario?.measure ?? {});
  if (!scenario || scenario.expect.length + measures.length === 0) {
    return <Empty>The scenario expects nothing. Lines under “expect” and “measure” are judged here.</Empty>;
  }
  const verdict = result.value;
  return (
    <div class="scroll">
      {!verdict && (
        <p class="footnote muted">Judged when the run reaches {showValue(scenario.duration, 's')}.</p>
      )}
      {measureNotes.value.length > 0 && (
        <Section title="Notes">
          {measureNotes.value.map(({ message }) => (
            <p key={message}>{printedUnit(message)}</p>
          ))}
        </Section>
      )}
      {scenario.expect.length > 0 && (
        <Section title="Expectations">
          <ul class="checks">
            {scenario.expect.map((expression, i) => {
              const { passed, detail, time } = verdict?.expectations[i] ?? {};
              const [word, tone, icon] =
                passed === undefined
                  ? (['Not judged yet', 'muted', 'clock'] as const)
                  : passed
                    ? (['Passed', 'good', 'check'] as const)
                    : (['Failed', 'bad', 'close'] as const);
              return (
                <li key={i}>
                  <span class={tone} role="img" aria-label={word} title={word}>
                    <Icon name={icon} size={14} />
                  </span>
                  <div>
                    {expression}
                    <div class={passed === false ? 'bad' : 'muted'}>
                      {printedUnit(detail ?? '')} <JumpLink time={time} />
                    </div>
                  </div>
                </li>
              );
            })}
          </ul>
        </Section>
      )}
      {measures.length > 0 && (
        <Section title="Measures">
          <dl class="figures">
            {measures.map(([name, expression]) => {
              const measure = verdict?.measures.find((each) => each.name === name);
              return (
                <div key={name} title={expression}>
                  <dt class="ellipsis">{name}</dt>
                  <dd>
                    {measure?.problem ?? showValue(measure?.value, measure?.unit ?? '')}{' '}
                    <JumpLink time={measure?.time} />
                  </dd>
                </div>
              );
            })}
          </dl>
        </Section>
      )}
    </div>
  );
}
