import { computed, signal } from '@preact/signals';
import type { WindowData, WindowRequest } from '../../../sim-core/analysis/timeline/reader.ts';
import type { Step } from '../../worker/job-slot.ts';
import { answers, type Answer, type Question } from '../session/answers.ts';
import { session } from '../session/session.ts';
import { plotted } from './plots.ts';
import { range, triggerTime, view } from './view.ts';

export interface FrameQuestion extends Question {
  request: WindowRequest;
  /** How far into the window the run has come, so that it is asked again when there is more to see. */
  reached: number;
  held?: number;
  trigger?: number;
}

export interface Runs {
  live?: WindowData;
  held?: WindowData;
}

/** All that the scope draws at one time. */
export type Frame = Answer<FrameQuestion, Runs>;

/** How many columns the plots are wide. */
export const columns = signal(0);

const question = computed((): FrameQuestion | undefined => {
  const { state, time } = session.status.value;
  if (state === 'empty' || columns.value === 0) return undefined;
  const [from, to] = range.value;
  const passing = state === 'running' && triggerTime.value === undefined && to >= time - 1e-9 * time;
  // A moving picture gets by with fewer columns, each of which still holds its true extremes.
  const request = {
    names: plotted.value,
    from,
    to,
    columns: Math.ceil(columns.value / (state === 'running' ? 2 : 1)),
    passing,
  };
  const reached = Math.max(from, Math.min(to, time));
  const held = session.held.value?.id;
  // A capture is finished even if the next trigger has come meanwhile.
  const window =
    triggerTime.value === undefined ? [from, to, reached] : [view.span.value, view.preTrigger.value];
  return { intent: [request.names, window, held], request, reached, held, trigger: triggerTime.value };
});

/** A held run never changes, so its last window serves until the view moves. */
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

async function ask(asked: FrameQuestion): Promise<Step<Runs>> {
  const [live, held] = await Promise.all([session.worker.window('live', asked.request), askHeld(asked)]);
  const result = { live: live.result, held: held?.result };
  const unfinished = [live, held].find((step) => step?.done === false);
  return unfinished ? { ...unfinished, result } : { done: true, result };
}

/** Blocks of typed arrays from the worker, one for each change of the window or of the run within it. */
export const frames$ = answers(question, ask);

/** What is on screen now. Overlays follow this rather than the view, so that they move with the traces. */
export const drawn = signal<Frame | undefined>(undefined);

export const drawnRange = computed(() => {
  const request = drawn.value?.asked.request;
  return request ? ([request.from, request.to] as const) : range.value;
});
