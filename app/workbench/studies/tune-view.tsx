import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { compareCases, describeTuning } from '../../../sim-core/studies/tune/describe.ts';
import { compareScores } from '../../../sim-core/studies/tune/score.ts';
import type { TuneResult } from '../../../sim-core/studies/tune/tune.ts';
import { Plot } from '../plot/plot.tsx';
import { Choice } from '../ui/choice.tsx';
import { printedUnit, showValue } from '../ui/format.ts';
import { theme } from '../ui/theme.ts';
import type { TriedCandidate, TuneOutline } from './protocol.ts';
import { SelectionBar } from './selection-bar.tsx';
import type { Study } from './study-session.ts';
import { describeValues, tuneFigure } from './tune-figure.ts';

const chosen = signal<{ outline: TuneOutline; axes: number[]; candidate?: TriedCandidate } | undefined>(
  undefined,
);

function BeforeAndAfter({ result }: { result: TuneResult }): JSX.Element {
  const tone = (cell: string): string => (cell.startsWith('FAIL') ? 'bad' : '');
  const source = result.values.flatMap(({ c }) => c ?? []).join('\n');
  return (
    <div class="study-result scroll" tabIndex={0} role="group" aria-label="Before and after">
      <p class={result.passed ? 'good' : 'bad'}>{printedUnit(describeTuning(result))}</p>
      {result.passed && source && (
        <pre class="mono" aria-label="For the C source">
          {source}
        </pre>
      )}
      <table class="table">
        {compareCases(result).map(({ title, lines }, i) => (
          <tbody key={i}>
            <tr>
              <th>{title}</th>
              <th class="number">Before</th>
              <th class="number">After</th>
            </tr>
            {lines.map(({ label, before, after, remark }, k) => (
              <tr key={k} title={remark}>
                <td>{label}</td>
                <td class={`number ${tone(before)}`}>{printedUnit(before)}</td>
                <td class={`number ${tone(after)}`}>{printedUnit(after)}</td>
              </tr>
            ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}

function bestOf({ candidates, result }: Study): TriedCandidate | undefined {
  const found = result?.values.map(({ after }) => after).join();
  return candidates.find(({ values }) => values.join() === found) ?? candidates.toSorted(compareScores).at(0);
}

export function TuneView({ study, outline }: { study: Study; outline: TuneOutline }): JSX.Element {
  const { knobs, objective } = outline;
  const view = chosen.value?.outline === outline ? chosen.value : { outline, axes: [0, 1] };
  const best = bestOf(study);
  const selected = view.candidate ?? best;
  const figure = useMemo(
    () => tuneFigure(outline, study.candidates, view.axes, selected),
    [study, chosen.value, theme.value],
  );
  const select = (index: number): void =>
    void (chosen.value = { ...view, candidate: study.candidates[index] });
  return (
    <>
      {knobs.length > 2 && (
        <div class="toolbar study-view">
          {['Across', 'Up'].map((label, i) => (
            <Choice
              key={label}
              label={label}
              value={view.axes[i]}
              options={knobs.map(({ path }, k) => [k, path] as const)}
              onChange={(k) => (chosen.value = { ...view, axes: view.axes.with(i, k) })}
            />
          ))}
        </div>
      )}
      <Plot label="Values tried" {...figure} onClick={({ points }) => select(Number(points[0].customdata))} />
      {study.result && <BeforeAndAfter result={study.result} />}
      {selected && (
        <SelectionBar study={study} set={selected.set} suffix="-tuned">
          <b>{selected !== best ? 'Tried' : study.result ? 'Best' : 'Best so far'}</b>{' '}
          {describeValues(outline, selected)}
          <div class={selected.shortfall > 0 ? 'bad' : 'muted'}>
            {objective.expression} = {showValue(selected.cost, objective.unit)}
            {selected.shortfall > 0 && ', but an expectation fails'}{' '}
            {selected !== best && (
              <button class="link" onClick={() => (chosen.value = { ...view, candidate: undefined })}>
                Back to the best
              </button>
            )}
          </div>
        </SelectionBar>
      )}
    </>
  );
}
