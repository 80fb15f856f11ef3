import { BehaviorSubject, Observable, share, Subject } from 'rxjs';
import { InputError } from '../base/input-error.ts';
import type { RunEvent } from '../base/run-event.ts';
import { parseEvent } from '../scenario/events.ts';
import type { Scenario, RowSettings } from '../scenario/scenario.ts';
import { AliasingWatch } from '../analysis/trace/aliasing.ts';
import { Recorder, type SampleBlock } from '../analysis/trace/recorder.ts';
import { Assessment, finishLine, recordedProbes } from '../engine/assessment.ts';
import type { SignalInfo } from '../base/observer.ts';
import { Pacer } from './pacer.ts';
import type { RunResult } from '../engine/run-result.ts';
import { RunCancelled, type Command, type Run, type RunOptions, type RunStatus } from './run-types.ts';
import { createSimulation, type Simulation } from '../engine/simulation.ts';

/** A slice is at most this many seconds, and this many samples. */
const LONGEST_SLICE = 0.01;
const MOST_SAMPLES = 8192;

/** The run begins in a later task, so whoever subscribes right away misses nothing. */
export async function startRun(scenario: Scenario, options: RunOptions = {}): Promise<SimulationRun> {
  return new SimulationRun(await createSimulation(scenario, options), options);
}

export class SimulationRun implements Run {
  readonly signals: readonly SignalInfo[];
  readonly samples$: Observable<SampleBlock>;
  readonly events$: Observable<RunEvent>;
  readonly status$: Observable<RunStatus>;
  readonly result: Promise<RunResult>;

  private readonly blocks = new Subject<SampleBlock>();
  private readonly events = new Subject<RunEvent>();
  private readonly status: BehaviorSubject<RunStatus>;
  private readonly pacer = new Pacer();
  private recorder: Recorder | undefined;
  private aliasing: AliasingWatch | undefined;
  private stopWaiting: (() => void) | undefined;
  /** Held back until the slice is over, so that a subscriber's commands never arrive in mid-step. */
  private readonly heldBack: (() => void)[] = [];

  constructor(
    readonly simulation: Simulation,
    private readonly options: RunOptions,
  ) {
    const { scenario } = simulation;
    const rows: RowSettings = scenario.record;
    const assessment = new Assessment(simulation);
    const probes = recordedProbes(simulation);
    this.signals = probes.map(({ name, unit, kind, group, description }) => ({
      name,
      unit,
      kind: rows.mode === 'mean' ? 'analog' : kind,
      group,
      description,
    }));
    this.status = new BehaviorSubject<RunStatus>({ state: options.paused ? 'paused' : 'running', time: 0 });
    this.status$ = this.status.asObservable();
    this.events$ = this.events.asObservable();
    // Nothing is recorded while nobody listens.
    this.samples$ = new Observable<SampleBlock>((subscriber) => {
      const emit = (block: SampleBlock): void => void this.heldBack.push(() => this.blocks.next(block));
      this.recorder = new Recorder(probes, rows.every, emit, rows.mode);
      this.aliasing = new AliasingWatch(probes, rows, simulation.controller);
      subscriber.add(simulation.observe(this.recorder, finishLine(scenario)));
      subscriber.add(simulation.observe(this.aliasing, finishLine(scenario)));
      subscriber.add(() => (this.recorder = undefined));
      return this.blocks.subscribe(subscriber);
    }).pipe(share());
    const event = (happened: RunEvent): void => void this.heldBack.push(() => this.events.next(happened));
    simulation.observe({ probes: [], span: () => {}, event }, scenario.duration);

    if (options.pace !== undefined) this.send({ do: 'pace', pace: options.pace });
    this.result = this.drive(assessment);
    // Someone who only subscribes hears of a failure through the streams.
    this.result.catch(() => {});
  }

  send(command: Command): void {
    const { state } = this.status.value;
    if (!('do' in command)) {
      if (state === 'finished' || state === 'cancelled') throw new InputError('The run is over.');
      this.simulation.apply(parseEvent(command));
    } else if (command.do === 'pace') this.pacer.setPace(command.pace, this.simulation.time);
    else {
      const next = NEXT_STATE.get(command.do);
      if (!next)
        throw new InputError(
          `There is no command "${String(command.do)}". Use pause, resume, cancel or pace.`,
        );
      if (state === 'running' || state === 'paused') this.announce(next);
      if (next === 'cancelled') this.stopWaiting?.();
      this.pacer.restart(this.simulation.time);
    }
  }

  /** For whoever shows a result beside its rows. The result itself is the same whether or not rows were recorded. */
  withRowNotes(result: RunResult): RunResult {
    const notes = this.rowNotes();
    const eventCounts = { ...result.eventCounts, note: result.eventCounts.note + notes.length };
    return { ...result, events: [...result.events, ...notes], eventCounts };
  }

  private rowNotes(): RunEvent[] {
    const message = this.aliasing?.finding();
    const time = this.simulation.scenario.duration;
    return message === undefined ? [] : [{ time, kind: 'note', code: 'rows-aliased', message }];
  }

  private announce(state = this.status.value.state): void {
    this.status.next({ state, time: Math.min(this.simulation.time, this.simulation.scenario.duration) });
  }

  private async drive(assessment: Assessment): Promise<RunResult> {
    const { signal } = this.options;
    const cancel = (): void => this.send({ do: 'cancel' });
    const streams = [this.blocks, this.events, this.status];
    signal?.addEventListener('abort', cancel);
    try {
      await this.pacer.breathe();
      if (signal?.aborted) cancel();
      await this.runSlices();
      const result = assessment.result();
      for (const event of [...assessment.lateEvents, ...this.rowNotes()]) this.events.next(event);
      this.announce('finished');
      return result;
    } catch (error) {
      if (!(error instanceof RunCancelled)) for (const stream of streams) stream.error(error);
      throw error;
    } finally {
      signal?.removeEventListener('abort', cancel);
      for (const stream of streams) stream.complete();
    }
  }

  private async runSlices(): Promise<void> {
    const { simulation, pacer } = this;
    const end = finishLine(simulation.scenario);
    const slice = Math.min(LONGEST_SLICE, MOST_SAMPLES * simulation.scenario.record.every);
    pacer.restart(0);
    while (simulation.time < end) {
      this.throwIfCancelled();
      if (this.status.value.state === 'paused') {
        await pacer.untilRestarted();
        continue;
      }
      simulation.runUntil(Math.min(end, simulation.time + Math.min(slice, pacer.longestSlice)));
      this.recorder?.flush();
      for (const emit of this.heldBack.splice(0)) emit();
      this.announce();
      await this.drainedOrCancelled();
      await pacer.keepPace(simulation.time);
    }
    this.throwIfCancelled();
  }

  private throwIfCancelled(): void {
    if (this.status.value.state === 'cancelled') throw new RunCancelled('The run was cancelled.');
  }

  /** A consumer that is stuck may never drain. */
  private drainedOrCancelled(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.stopWaiting = resolve;
      Promise.resolve(this.options.drain?.()).then(resolve, reject);
      if (this.status.value.state === 'cancelled') resolve();
    });
  }
}

const NEXT_STATE = new Map<unknown, RunStatus['state']>([
  ['pause', 'paused'],
  ['resume', 'running'],
  ['cancel', 'cancelled'],
]);
