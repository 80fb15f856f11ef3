import { batch, computed, signal } from '@preact/signals';
import { animationFrames, catchError, defer, EMPTY, merge, repeat, timer, type Subscription } from 'rxjs';
import type { Scenario } from '../../../sim-core/scenario/scenario.ts';
import type { SignalInfo } from '../../../sim-core/base/observer.ts';
import type { RunService, Watched, WrittenEvent } from '../../worker/run-service.ts';
import { NO_RUN, type Log, type Present, type Update } from '../../worker/status.ts';
import { dismiss, messageOf, notify, reportError } from '../ui/notices.ts';
import { remembered } from '../ui/remembered.ts';
import { onWorkerFailure, startWorker, worker } from './worker-client.ts';

export type { WrittenEvent };

export interface LoadOptions {
  /** Keeps the run on screen behind the new one. */
  holdPrevious?: boolean;
  /** Events made by hand to replay in the new run: `session.handMade.value` keeps them all. None unless given. */
  handMade?: readonly WrittenEvent[];
  /** Leaves the run standing at its start. */
  paused?: boolean;
}

/** Simulated seconds per second. Zero stands for flat out, since a stored setting cannot be infinite. */
export const PACES = [1e-4, 1e-3, 0.01, 0.1, 0.25, 1, 4, 0];

/** Between updates when flat out, which leaves the processor to the simulation, and in a hidden tab. */
const REST_MS = 200;
const NO_LOG: Log = { events: [], thinned: [], serial: new Uint8Array() };
const FAILURE = 'worker failure';

const remote = worker.service<RunService>('run');
/** Those that are `replayed` were made in an earlier run. */
const edits = signal<readonly { time: number; written: WrittenEvent; replayed?: true }[]>([]);
const present = signal<Present | undefined>(undefined);
const status = signal(NO_RUN);
const signals = signal<readonly SignalInfo[]>([]);
let updates: Subscription | undefined;
let loading: Promise<unknown> = Promise.resolve();

/** The run on screen. */
export const session = {
  scenario: signal<Scenario | undefined>(undefined),
  status,
  /** Parts of the status, for views that need not follow the clock. */
  state: computed(() => status.value.state),
  epoch: computed(() => status.value.epoch),
  signals,
  signalsByName: computed(() => new Map(signals.value.map((info) => [info.name, info]))),
  present,
  log: signal(NO_LOG),
  /** Seconds: the latest trigger. */
  triggered: signal<number | undefined>(undefined),
  /** The run that is drawn behind this one: its length in seconds, and a number that tells it from others. */
  held: signal<{ length: number; id: number } | undefined>(undefined),
  pace: remembered('run.pace', 1, (stored) => PACES.includes(stored)),
  /** The values and settings that `present` should hold. */
  watched: signal<Watched>({ values: [], settings: [] }),
  /** What was done by hand, each with its `at`: ready for `withEvents`. */
  handMade: computed(() => edits.value.map(({ written }) => written)),
  /** Those that have just been made, and do not show in `present` yet. */
  pending: computed(() =>
    edits.value
      .filter(({ time, replayed }) => !replayed && time >= (present.value?.circuit.time ?? 0))
      .map(({ written }) => written),
  ),

  /** Starts a run. Rejects with an InputError if the scenario cannot run, and the run before then stays. */
  load(scenario: Scenario, options: LoadOptions = {}): Promise<void> {
    const loaded = loading.then(() => load(scenario, options));
    loading = loaded.catch(() => {});
    return loaded;
  },

  async restart(options: LoadOptions = {}): Promise<void> {
    const scenario = session.scenario.value;
    if (scenario) await session.load(scenario, options);
  },

  async unload(): Promise<void> {
    await loading;
    if (status.peek().state === 'failed') connect();
    await remote.unload();
    batch(() => {
      session.scenario.value = session.present.value = session.held.value = undefined;
      session.log.value = NO_LOG;
      signals.value = edits.value = [];
    });
    dismiss(FAILURE);
  },

  /** Pauses again at `stopAt`, if that is given. */
  resume: (stopAt?: number): Promise<void> => remote.resume(stopAt),
  pause: (): Promise<void> => remote.pause(),
  stepPeriod: (): Promise<void> => remote.stepPeriod(),

  /** Goes back to `time` and pauses there. What was done by hand after it is forgotten. */
  async rewind(time: number): Promise<void> {
    await remote.rewind(time);
    edits.value = edits.value.filter((edit) => edit.time <= time);
  },

  /** Lets an event happen now, and returns its time. Rejects with an InputError if it is not valid. */
  async apply(event: WrittenEvent): Promise<number> {
    const time = await remote.apply(event);
    // In seconds and with every digit, so that it reads back as the same number.
    edits.value = [...edits.value, { time, written: { at: `${time} s`, ...event } }];
    return time;
  },

  async hold(): Promise<void> {
    showHeld(await remote.hold());
  },

  async release(): Promise<void> {
    session.held.value = undefined;
    await remote.release();
  },
};

let holds = 0;

function showHeld(length: number | undefined): void {
  session.held.value = length === undefined ? undefined : { length, id: ++holds };
}

async function load(
  scenario: Scenario,
  { handMade = [], holdPrevious = false, paused }: LoadOptions,
): Promise<void> {
  if (status.peek().state === 'failed') connect();
  const loaded = await remote.load(scenario, handMade, holdPrevious);
  batch(() => {
    if (holdPrevious) showHeld(loaded.held);
    session.scenario.value = scenario;
    signals.value = loaded.signals;
    edits.value = handMade.map((written, i) => ({ time: loaded.times[i], written, replayed: true }));
  });
  dismiss(FAILURE);
  if (paused) return;
  // The panels are filled first: a run that is warming up keeps two cores busy.
  await new Promise((resolve) => setTimeout(resolve));
  await remote.resume();
}

function fail(reason: string): void {
  updates?.unsubscribe();
  status.value = { ...status.value, state: 'failed', ratio: 0 };
  const handMade = session.handMade.value;
  const again = (): void => void session.restart({ handMade }).catch(reportError);
  notify({
    key: FAILURE,
    kind: 'error',
    text: `The simulation stopped: ${reason}\nThe scenario and what you did by hand are kept.`,
    actions: [{ label: 'Run again', action: again }],
  });
}

/** A new worker counts its epochs from zero again. */
let earlierEpochs = 0;

function take(update: Update): void {
  batch(() => {
    status.value = { ...update.status, epoch: earlierEpochs + update.status.epoch };
    session.present.value = update.present ?? session.present.value;
    session.log.value = update.log ?? session.log.value;
    session.triggered.value = update.triggered;
    if (update.failure) fail(update.failure.reason);
  });
}

const sendPace = (pace: number): Promise<void> => remote.setPace(pace || Infinity).catch(() => {});
const sendWatched = (watched: Watched): Promise<void> => remote.watch(watched).catch(() => {});

const isFlatOut = (): boolean => session.pace.peek() === 0 && status.peek().state === 'running';

function connect(): void {
  updates?.unsubscribe();
  startWorker();
  earlierEpochs = status.peek().epoch + 1;
  status.value = { ...NO_RUN, epoch: earlierEpochs };
  showHeld(undefined);
  void sendPace(session.pace.peek());
  void sendWatched(session.watched.peek());
  updates = defer(() => remote.next())
    .pipe(
      // Asked as a frame begins, so that the worker answers while the page draws.
      repeat({ delay: () => merge(timer(REST_MS), isFlatOut() ? EMPTY : animationFrames()) }),
      catchError((error) => {
        fail(messageOf(error));
        return EMPTY;
      }),
    )
    .subscribe(take);
}

/** Starts the worker, and follows it from then on. */
export function startSession(): void {
  onWorkerFailure(fail);
  connect();
  session.pace.subscribe(sendPace);
  session.watched.subscribe(sendWatched);
}
