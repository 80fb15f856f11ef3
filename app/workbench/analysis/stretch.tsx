import type { JSX } from 'preact';
import type { Stretch } from '../../../sim-core/analysis/timeline/reader.ts';
import type { Step } from '../../worker/job-slot.ts';
import type { Which } from '../../worker/scope-service.ts';
import { usePage } from '../page.ts';
import { showTime } from '../ui/format.ts';

/** Milliseconds between analyses of a run that is going on. */
export const ANALYSIS_REST_MS = 400;

export type BothRuns<Result> = Record<Which, Result>;

/** Puts one question to the held run and then to the live one, going on with whichever is not done. */
export function askingBoth<Asked, Result>(
  ask: (which: Which, asked: Asked) => Promise<Step<Result>>,
): (asked: Asked) => Promise<Step<BothRuns<Result>>> {
  let answered: { asked: Asked; held: Result } | undefined;
  return async (asked) => {
    if (answered?.asked !== asked) {
      const held = await ask('held', asked);
      if (!held.done) return { done: false, progress: held.progress };
      answered = { asked, held: held.result };
    }
    const { held } = answered;
    const live = await ask('live', asked);
    return live.done
      ? { done: true, result: { live: live.result, held } }
      : { done: false, progress: live.progress };
  };
}

/** Says which part of the run an analysis is of. */
export function StretchNote({
  stretch: { from, to },
  more,
}: {
  stretch: Stretch;
  more: string;
}): JSX.Element {
  const { view } = usePage();
  const step = (to - from) / 100;
  return (
    <p class="footnote muted">
      From {showTime(from, step)} to {showTime(to, step)},{' '}
      {view.cursors.value ? 'between the cursors' : "in the scope's window"}. {more}
    </p>
  );
}
