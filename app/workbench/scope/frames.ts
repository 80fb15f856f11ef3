import { computed } from '@preact/signals';
import { Observable } from 'rxjs';
import type { WindowData } from '../../../sim-core/analysis/timeline/reader.ts';
import type { Step } from '../../worker/archive.ts';
import type { Page } from '../page.ts';
import { answers } from '../session/answers.ts';
import type { Frame, FrameQuestion, Runs } from './display.ts';

function questionOf({ session, view, plots, display }: Page): FrameQuestion | undefined {
  const { state, time } = session.status.value;
  if (state === 'empty' || display.plotWidth.value === 0) return undefined;
  const [from, to] = view.range.value;
  const trigger = view.triggerTime.value;
  const passing = state === 'running' && trigger === undefined && to >= time - 1e-9 * time;
  // A moving picture gets by with fewer columns, each of which still holds its true extremes.
  const columns = Math.ceil(display.plotWidth.value / (state === 'running' ? 2 : 1));
  const request = { names: plots.plotted.value, from, to, columns, passing };
  const reached = Math.max(from, Math.min(to, time));
  const held = session.held.value?.id;
  // A capture is finished even if the next trigger has come meanwhile.
  const window = trigger === undefined ? [from, to, reached] : [view.span.value, view.preTrigger.value];
  return { intent: [request.names, window, held], request, reached, held, trigger };
}

/** Blocks of typed arrays from the worker, one for each change of the window or of the run within it. */
export function framesOf(page: Page): Observable<Frame | undefined> {
  const { session, view } = page;
  const question = computed(() => questionOf(page));
  // A held run never changes, so its last window serves until the view moves.
  let lastHeld: { key: string; step: Step<WindowData> } | undefined;

  async function askHeld({ request: asked, held }: FrameQuestion): Promise<Step<WindowData> | undefined> {
    if (held === undefined) return (lastHeld = undefined);
    // Unless the window itself moves, the held run is worth simulating again even while the live one is not.
    const request = { ...asked, passing: asked.passing && view.mode.peek() === 'roll' };
    const key = JSON.stringify([held, request]);
    if (lastHeld?.key !== key || !lastHeld.step.done)
      lastHeld = { key, step: await session.worker.window('held', request) };
    return lastHeld.step;
  }

  return answers(session, question, async (asked): Promise<Step<Runs>> => {
    const [live, held] = await Promise.all([session.worker.window('live', asked.request), askHeld(asked)]);
    const result = { live: live.result, held: held?.result };
    const unfinished = [live, held].find((step) => step?.done === false);
    return unfinished ? { ...unfinished, result } : { done: true, result };
  });
}
