import { BehaviorSubject, filter, firstValueFrom, map, Observable, Subject } from 'rxjs';
import type { Timeline } from '../analysis/timeline/timeline.ts';
import { InputError } from '../base/input-error.ts';
import type { RunEvent } from '../base/run-event.ts';
import { Assessment, finishLine } from '../engine/assessment.ts';
import type { RunResult } from '../engine/run-result.ts';
import { createSimulation, type Simulation, type SimulationOptions } from '../engine/simulation.ts';
import type { Scenario, ScenarioEvent } from '../scenario/scenario.ts';
import type { Debugger } from './debugger/debugger.ts';
import type { Step } from './debugger/stepping.ts';
import { nextTask, Pacer } from './pacer.ts';

/** `halted` is a stop by the debugger. `finished` is a stop at the scenario's duration, from which a run can go on. */
export type SessionState = 'running' | 'paused' | 'halted' | 'finished' | 'cancelled' | 'failed';

export interface SessionStatus {
  state: SessionState;
  /** Seconds. */
  time: number;
  /** Simulated seconds per second, as achieved. */
  ratio: number;
}

export interface SessionOptions {
  /** The most simulated seconds between two looks at commands. Infinity blocks: no pace, and no other task. */
  slice: number;
  /** Awaited after each slice, so that a slow consumer holds the run back. */
  drain?: () => Promise<void>;
  /** Of the same simulation. With it the run can be rewound. */
  timeline?: Timeline;
  debugger?: Debugger;
}

/** One run as it is steered. It begins paused, and flat out. */
export class Session {
  /** Gives the present status at once, and again after each slice and each command. */
  readonly status$: Observable<SessionStatus>;
  /** Follows the run from its start, so it is of no use after a rewind. */
  readonly assessment: Assessment;
  /** What stopped a run that has failed. */
  error: unknown;
  private readonly statuses = new BehaviorSubject<SessionStatus>({ state: 'paused', time: 0, ratio: 0 });
  private readonly sliced = new Subject<void>();
  private readonly pacer = new Pacer();
  private stopAt = Infinity;
  private looping = false;
  private rewinding = false;

  /** Throws an InputError for a mistake in `record.signals`, `measure` or `expect`. */
  constructor(
    readonly simulation: Simulation,
    private readonly options: SessionOptions,
  ) {
    this.assessment = new Assessment(simulation);
    this.status$ = this.statuses.asObservable();
  }

  get status(): SessionStatus {
    return this.statuses.value;
  }

  /** Each slice's events up to `until`, held back to its end so that a subscriber never acts in mid-step. */
  slices(until = Infinity): Observable<RunEvent[]> {
    return new Observable((subscriber) => {
      const events: RunEvent[] = [];
      const event = (happened: RunEvent): void => void (this.rewinding || events.push(happened));
      subscriber.add(this.simulation.observe({ probes: [], span: () => {}, event }, until));
      return this.sliced.pipe(map(() => events.splice(0))).subscribe(subscriber);
    });
  }

  /** Resolves when the run stands still. Rejects with the cause if it has failed. */
  async stopped(): Promise<SessionState> {
    const { state } = await firstValueFrom(this.status$.pipe(filter(({ state }) => state !== 'running')));
    if (state === 'failed') throw this.error;
    return state;
  }

  /** Runs until `stopAt`, or else until the scenario's duration if that is still ahead. */
  resume(stopAt = Infinity): void {
    const { state, time } = this.status;
    if (state === 'failed') return;
    this.stopAt = Math.max(stopAt, time);
    if (state !== 'running') this.setPace(this.pacer.pace);
    this.enter('running');
    if (!this.looping) void this.loop();
  }

  step(step: Step): void {
    if (!this.options.debugger) throw new InputError('This run has no CPU that can be debugged.');
    if (this.status.state === 'running') return;
    this.options.debugger.beginStep(step);
    this.resume();
  }

  pause(): void {
    if (this.status.state === 'running') this.enter('paused');
  }

  /** For good, and at once, even while a consumer that is stuck never drains. */
  cancel(): void {
    this.enter('cancelled');
  }

  /** Simulated seconds per second. Infinity is flat out. */
  setPace(pace: unknown): void {
    this.pacer.start(this.simulation.time, pace);
  }

  /** Adds an event by hand. Returns the time that it was given, or the present one if it awaits a condition. */
  apply(event: ScenarioEvent): number {
    return (this.options.timeline ?? this.simulation).apply(event).at ?? this.simulation.time;
  }

  /** Goes back to `time`, passing breakpoints by, and pauses there. Edits made for later are forgotten. */
  rewind(time: number): void {
    const { timeline } = this.options;
    if (!timeline) throw new Error('only a session with a timeline can be rewound');
    this.pause();
    this.assessment.stop();
    this.rewinding = true;
    try {
      const reattach = this.options.debugger?.detach();
      timeline.rewind(time);
      reattach?.();
      this.enter('paused');
    } catch (error) {
      this.fail(error);
    }
    this.rewinding = false;
  }

  private async loop(): Promise<void> {
    const paced = this.options.slice < Infinity;
    this.looping = true;
    try {
      // Whoever resumes the run and then subscribes misses nothing.
      if (paced) await nextTask();
      while (this.status.state === 'running') {
        const wait = paced && this.pacer.wait(this.simulation.time);
        await (wait || this.runSlice());
      }
    } catch (error) {
      this.fail(error);
    }
    this.looping = false;
  }

  private async runSlice(): Promise<void> {
    const { simulation, options } = this;
    const finish = finishLine(simulation.scenario);
    const end = simulation.time < finish ? finish : Infinity;
    const limit = Math.min(
      end,
      this.stopAt,
      simulation.time + Math.min(options.slice, this.pacer.longestSlice),
    );
    if (options.timeline) options.timeline.advance(limit);
    else simulation.runUntil(limit);
    this.sliced.next();
    if (options.debugger?.port.halt) return this.enter('halted');
    this.enter(this.status.state);
    if (options.drain) await options.drain();
    if (simulation.time >= end) this.enter('finished');
    else if (simulation.time >= this.stopAt) this.pause();
  }

  private fail(error: unknown): void {
    this.error = error;
    this.enter('failed');
  }

  private enter(state: SessionState): void {
    const before = this.status.state;
    if (before === 'cancelled') return;
    const { debugger: debug } = this.options;
    if (state !== 'running') debug?.stopped(state === 'halted' ? debug.port.halt : undefined);
    else if (before !== 'running') debug?.resumed();
    this.statuses.next({ state, time: this.simulation.time, ratio: this.pacer.ratio });
  }
}

/** Runs flat out and records nothing: for studies and tests. */
export async function runScenario(scenario: Scenario, options?: SimulationOptions): Promise<RunResult> {
  const session = new Session(await createSimulation(scenario, options), { slice: Infinity });
  session.resume();
  await session.stopped();
  return session.assessment.result();
}
