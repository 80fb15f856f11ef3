import type { JSX } from 'preact';
import type { Stretch } from '../../../sim-core/analysis/timeline/reader.ts';
import type { Step } from '../../worker/archive.ts';
import type { Which } from '../../worker/scope-service.ts';
import { usePage } from '../page.ts';
import { useAnswer, type Answered, type Question } from '../session/answers.ts';
import { showTime } from '../ui/format.ts';

/** Milliseconds between analyses of a run that is going on. */
export const ANALYSIS_REST_MS = 400;

/** The signals to analyse, the one setting that the analysis takes, and the most seconds that it can take in. */
interface Analysis<Setting> {
  names: readonly string[];
  setting: Setting;
  longest?: number;
}

type Asked<Setting> = Question & { stretch: Stretch; setting: Setting; held?: number };

/** Follows an analysis of the scope's measured stretch, in the held run and then in the live one. */
export function useAnalysis<Setting, Result>(
  wanted: () => Analysis<Setting>,
  ask: (which: Which, stretch: Stretch, setting: Setting) => Promise<Step<Result>>,
  restMs: number,
): Answered<Asked<Setting>, Record<Which, Result>> {
  const { session, view } = usePage();
  const question = (): Asked<Setting> | undefined => {
    const { names, setting, longest = Infinity } = wanted();
    const measured = view.measured.value;
    if (!measured || names.length === 0) return undefined;
    const stretch = { names, from: Math.max(measured[0], measured[1] - longest), to: measured[1] };
    const held = session.held.value?.id;
    return { intent: [view.measuredIntent.value, names, setting], stretch, setting, held };
  };
  let answered: { asked: Asked<Setting>; held: Result } | undefined;
  const askBoth = async (asked: Asked<Setting>): Promise<Step<Record<Which, Result>>> => {
    if (answered?.asked !== asked) {
      const held = await ask('held', asked.stretch, asked.setting);
      if (!held.done) return { done: false, progress: held.progress };
      answered = { asked, held: held.result };
    }
    const live = await ask('live', asked.stretch, asked.setting);
    if (!live.done) return { done: false, progress: live.progress };
    return { done: true, result: { live: live.result, held: answered.held } };
  };
  return useAnswer(session, question, askBoth, restMs);
}

/** Says which part of the run an analysis is of. */
export function StretchNote({ stretch, more }: { stretch: Stretch; more: string }): JSX.Element {
  const { view } = usePage();
  const { from, to } = stretch;
  const step = (to - from) / 100;
  return (
    <p class="footnote muted">
      From {showTime(from, step)} to {showTime(to, step)},{' '}
      {view.cursors.value ? 'between the cursors' : "in the scope's window"}. {more}
    </p>
  );
}
