import type { JSX } from 'preact';
import { showPanel, type Badge } from '../layout/layout.ts';
import { usePage } from '../page.ts';
import { Empty, Section } from '../ui/controls.tsx';
import { printedUnit, showTime, showValue } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';

/** Seconds: the widest window around the time of an extreme. */
const WIDEST = 0.02;

export const useChecksBadge = (): Badge | undefined => {
  const { findings } = usePage();
  const expectations = findings.result.value?.expectations ?? [];
  if (expectations.length === 0) return undefined;
  const passed = expectations.filter((each) => each.passed).length;
  return { text: `${passed}/${expectations.length}`, tone: passed === expectations.length ? 'good' : 'bad' };
};

function JumpLink({ time }: { time: number | undefined }): JSX.Element | null {
  const { view } = usePage();
  if (time === undefined) return null;
  const jump = (): void => {
    showPanel('scope');
    view.showMoment(time, WIDEST);
  };
  return (
    <button class="link" title={`Show ${showTime(time)} in the scope`} onClick={jump}>
      Show
    </button>
  );
}

export function Checks(): JSX.Element {
  const { session, findings } = usePage();
  const scenario = session.scenario.value;
  const measures = Object.entries(scenario?.measure ?? {});
  if (!scenario || scenario.expect.length + measures.length === 0) {
    return <Empty>The scenario expects nothing. Lines under “expect” and “measure” are judged here.</Empty>;
  }
  const verdict = findings.result.value;
  return (
    <div class="scroll">
      {!verdict && (
        <p class="footnote muted">Judged when the run reaches {showValue(scenario.duration, 's')}.</p>
      )}
      {findings.measureNotes.value.length > 0 && (
        <Section title="Notes">
          {findings.measureNotes.value.map(({ message }) => (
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
