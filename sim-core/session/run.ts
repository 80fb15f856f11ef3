import { last, lastValueFrom, map, Observable, share, Subject, takeWhile } from 'rxjs';
import { AliasingWatch } from '../analysis/trace/aliasing.ts';
import { Recorder, type SampleBlock } from '../analysis/trace/recorder.ts';
import { InputError } from '../base/input-error.ts';
import { infoOf, type SignalInfo } from '../base/observer.ts';
import type { RunEvent } from '../base/run-event.ts';
import { finishLine, recordedProbes } from '../engine/assessment.ts';
import type { RunResult } from '../engine/run-result.ts';
import { createSimulation, type Simulation, type SimulationOptions } from '../engine/simulation.ts';
import { parseEvent } from '../scenario/events.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { nextTask } from './pacer.ts';
import { Session, type SessionState } from './session.ts';

export interface RunOptions extends SimulationOptions {
  /** Simulated seconds per second. Flat out unless given. */
  pace?: number;
  paused?: boolean;
  /** Cancels the run. */
  signal?: AbortSignal;
  /** Awaited between blocks, so that a slow consumer holds the run back and nothing piles up. */
  drain?: () => Promise<void> | void;
}

export interface RunStatus {
  /** A failure is an error of the streams. */
  state: Exclude<SessionState, 'halted' | 'failed'>;
  /** Seconds. */
  time: number;
}

/** Steers the run, or is an event as a scenario's `events` would hold it. One without a time happens at once. */
export type Command =
  { do: 'pause' | 'resume' | 'cancel' } | { do: 'pace'; pace: number } | Record<string, unknown>;

/** A running simulation as streams. They complete when it ends. */
export interface Run {
  /** The scenario's `record.signals`, in the order of a block's `values`. */
  readonly signals: readonly SignalInfo[];
  readonly samples$: Observable<SampleBlock>;
  readonly events$: Observable<RunEvent>;
  readonly status$: Observable<RunStatus>;
  /** Rejects with a RunCancelled if the run is cancelled. */
  readonly result: Promise<RunResult>;
  /** Throws an InputError for a command that cannot be carried out. */
  send(command: Command): void;
}

export class RunCancelled extends Error {
  override readonly name = 'RunCancelled';
}

/** A slice is at most this many seconds, and this many samples. */
const LONGEST_SLICE = 0.01;
const MOST_SAMPLES = 8192;

const isUnderWay = (state: SessionState): boolean => state === 'running' || state === 'paused';

/** The run begins in a later task, so whoever subscribes right away misses nothing. */
export async function startRun(scenario: Scenario, options: RunOptions = {}): Promise<SimulationRun> {
  return new SimulationRun(await createSimulation(scenario, options), options);
}

/** A session that records the scenario's rows, and ends for good at its duration. */
export class SimulationRun implements Run {
  readonly signals: readonly SignalInfo[];
  readonly samples$: Observable<SampleBlock>;
  readonly events$: Observable<RunEvent>;
  readonly status$: Observable<RunStatus>;
  readonly result: Promise<RunResult>;

  private readonly session: Session;
  private readonly blocks = new Subject<SampleBlock>();
  private readonly events = new Subject<RunEvent>();
  private recorder: Recorder | undefined;
  private aliasing: AliasingWatch | undefined;

  constructor(
    readonly simulation: Simulation,
    { pace = Infinity, paused, signal, drain }: RunOptions,
  ) {
    const { scenario } = simulation;
    const { duration, record } = scenario;
    const session = (this.session = new Session(simulation, {
      slice: Math.min(LONGEST_SLICE, MOST_SAMPLES * record.every),
      // A program that awaits a stream acts before the next slice, however many promises lie between.
      drain: () => Promise.resolve(drain?.()).then(nextTask),
    }));
    session.setPace(pace);
    const probes = recordedProbes(simulation);
    this.signals = probes.map((probe) => ({
      ...infoOf(probe),
      kind: record.mode === 'mean' ? 'analog' : probe.kind,
    }));

    const recorded: SampleBlock[] = [];
    // Nothing is recorded while nobody listens.
    this.samples$ = new Observable<SampleBlock>((subscriber) => {
      this.recorder = new Recorder(probes, record.every, (block) => recorded.push(block), record.mode);
      this.aliasing = new AliasingWatch(probes, record, simulation.controller, duration);
      subscriber.add(simulation.observe(this.recorder, finishLine(scenario)));
      subscriber.add(simulation.observe(this.aliasing, finishLine(scenario)));
      subscriber.add(() => (this.recorder = undefined));
      return this.blocks.subscribe(subscriber);
    }).pipe(share());
    this.events$ = this.events.asObservable();
    session.slices(duration).subscribe((events) => {
      this.recorder?.flush();
      for (const event of events) this.events.next(event);
      for (const block of recorded.splice(0)) this.blocks.next(block);
    });
    this.status$ = session.status$.pipe(
      map(({ state, time }) => {
        // Without a debugger nothing halts.
        if (state === 'failed' || state === 'halted') throw session.error;
        return { state, time: Math.min(time, duration) };
      }),
      takeWhile(({ state }) => isUnderWay(state), true),
    );

    const cancel = (): void => this.send({ do: 'cancel' });
    this.result = lastValueFrom(
      this.status$.pipe(
        last(),
        map(({ state }) => this.conclude(state)),
      ),
    );
    // Someone who only subscribes hears of a failure through the streams.
    const close = (outcome: unknown): void => {
      signal?.removeEventListener('abort', cancel);
      for (const stream of [this.blocks, this.events]) {
        if (session.status.state === 'failed') stream.error(outcome);
        else stream.complete();
      }
    };
    this.result.then(close, close);
    signal?.addEventListener('abort', cancel);
    if (signal?.aborted) cancel();
    else if (!paused) session.resume();
  }

  send(command: Command): void {
    const { session } = this;
    const over = !isUnderWay(session.status.state);
    if (!('do' in command)) {
      if (over) throw new InputError('The run is over.');
      session.apply(parseEvent(command));
    } else if (command.do === 'pace') session.setPace(command.pace);
    else if (command.do === 'pause' || command.do === 'resume' || command.do === 'cancel') {
      if (!over) session[command.do]();
    } else {
      throw new InputError(`There is no command "${String(command.do)}". Use pause, resume, cancel or pace.`);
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

  private conclude(state: SessionState): RunResult {
    if (state === 'cancelled') throw new RunCancelled('The run was cancelled.');
    const { assessment } = this.session;
    for (const event of [...assessment.lateEvents, ...this.rowNotes()]) this.events.next(event);
    return assessment.result();
  }
}
