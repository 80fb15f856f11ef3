import { computed, signal } from '@preact/signals';
import type { WindowData, WindowRequest } from '../../../sim-core/analysis/timeline/reader.ts';
import type { Step } from '../../worker/job-slot.ts';
import { answers, type Answer, type Question } from '../session/answers.ts';
import type { Session } from '../session/session.ts';
import type { Plots } from './plots.ts';
import type { ScopeView } from './view.ts';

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

/** Asks the worker for what the scope's window shows. */
export class Frames {
  /** How many columns the plots are wide. */
  readonly columns = signal(0);

  private readonly question = computed((): FrameQuestion | undefined => {
    const { state, time } = this.session.status.value;
    if (state === 'empty' || this.columns.value === 0) return undefined;
    const [from, to] = this.view.range.value;
    const passing =
      state === 'running' && this.view.triggerTime.value === undefined && to >= time - 1e-9 * time;
    // A moving picture gets by with fewer columns, each of which still holds its true extremes.
    const request = {
      names: this.plots.plotted.value,
      from,
      to,
      columns: Math.ceil(this.columns.value / (state === 'running' ? 2 : 1)),
      passing,
    };
    const reached = Math.max(from, Math.min(to, time));
    const held = this.session.held.value?.id;
    // A capture is finished even if the next trigger has come meanwhile.
    const window =
      this.view.triggerTime.value === undefined
        ? [from, to, reached]
        : [this.view.span.value, this.view.preTrigger.value];
    return {
      intent: [request.names, window, held],
      request,
      reached,
      held,
      trigger: this.view.triggerTime.value,
    };
  });

  /** A held run never changes, so its last window serves until the view moves. */
  private lastHeld: { key: string; step: Step<WindowData> } | undefined;
  /** Blocks of typed arrays from the worker, one for each change of the window or of the run within it. */
  readonly frames$ = answers(this.session, this.question, (asked) => this.ask(asked));

  constructor(
    private readonly session: Session,
    private readonly view: ScopeView,
    private readonly plots: Plots,
  ) {}

  private async askHeld({ request: asked, held }: FrameQuestion): Promise<Step<WindowData> | undefined> {
    if (held === undefined) return (this.lastHeld = undefined);
    // Unless the window itself moves, the held run is worth simulating again even while the live one is not.
    const request = { ...asked, passing: asked.passing && this.view.mode.peek() === 'roll' };
    const key = JSON.stringify([held, request]);
    if (this.lastHeld?.key !== key || !this.lastHeld.step.done)
      this.lastHeld = { key, step: await this.session.worker.window('held', request) };
    return this.lastHeld.step;
  }

  private async ask(asked: FrameQuestion): Promise<Step<Runs>> {
    const [live, held] = await Promise.all([
      this.session.worker.window('live', asked.request),
      this.askHeld(asked),
    ]);
    const result = { live: live.result, held: held?.result };
    const unfinished = [live, held].find((step) => step?.done === false);
    return unfinished ? { ...unfinished, result } : { done: true, result };
  }
}
