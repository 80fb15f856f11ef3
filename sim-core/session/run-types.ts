import type { Observable } from 'rxjs';
import type { RunEvent } from '../base/run-event.ts';
import type { SampleBlock } from '../analysis/trace/recorder.ts';
import type { SignalInfo } from '../base/observer.ts';
import type { SimulationOptions } from '../engine/simulation.ts';
import type { RunResult } from '../engine/run-result.ts';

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
  state: 'running' | 'paused' | 'finished' | 'cancelled';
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
