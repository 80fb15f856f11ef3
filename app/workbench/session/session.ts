import { batch, computed, signal } from '@preact/signals';
import { animationFrames, defer, EMPTY, merge, repeat, timer, type Subscription } from 'rxjs';
import type { SignalInfo } from '../../../sim-core/base/observer.ts';
import type { RawValue } from '../../../sim-core/base/units/unit.ts';
import type { Scenario } from '../../../sim-core/scenario/scenario.ts';
import { connect, type Remote } from '../../worker/channel.ts';
import type { Watched, WrittenEvent } from '../../worker/run-service.ts';
import { NO_RUN, type Log, type Present, type Update } from '../../worker/status.ts';
import type { WorkerCalls } from '../../worker/worker.ts';
import { dismiss, messageOf, notify } from '../ui/notices.ts';
import { remembered } from '../ui/remembered.ts';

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

/** The last value that these events give to each path. */
export const valuesSetBy = (events: readonly WrittenEvent[]): Record<string, RawValue | undefined> =>
  Object.assign({}, ...events.map((event) => event.set));

/** The run on screen, and the worker that simulates it. */
export class Session {
  readonly scenario = signal<Scenario | undefined>(undefined);
  readonly status = signal(NO_RUN);
  /** Parts of the status, for views that need not follow the clock. */
  readonly state = computed(() => this.status.value.state);
  readonly epoch = computed(() => this.status.value.epoch);
  readonly signals = signal<readonly SignalInfo[]>([]);
  readonly signalsByName = computed(() => new Map(this.signals.value.map((info) => [info.name, info])));
  readonly present = signal<Present | undefined>(undefined);
  readonly log = signal(NO_LOG);
  /** Seconds: the latest trigger. */
  readonly triggered = signal<number | undefined>(undefined);
  /** The run that is drawn behind this one: its length in seconds, and a number that tells it from others. */
  readonly held = signal<{ length: number; id: number } | undefined>(undefined);
  readonly pace = remembered('run.pace', 1, (stored) => PACES.includes(stored));
  /** The values and settings that `present` should hold. */
  readonly watched = signal<Watched>({ values: [], settings: [] });
  /** What was done by hand, each with its `at`: ready for `withEvents`. */
  readonly handMade = computed(() => this.edits.value.map(({ written }) => written));
  /** Those that have just been made, and do not show in `present` yet. */
  readonly pending = computed(() =>
    this.edits.value
      .filter(({ time, replayed }) => !replayed && time >= (this.present.value?.circuit.time ?? 0))
      .map(({ written }) => written),
  );
  /** The values that these set. While the run stands still, they wait for it to go on. */
  readonly pendingValues = computed(() => valuesSetBy(this.pending.value));
  /** True while there is a run to look at, even one that has failed. */
  readonly hasRun = (): boolean => this.state.value !== 'empty';
  readonly canRun = (): boolean => this.hasRun() && this.state.value !== 'failed';
  /** A worker that fails is replaced, so look this up for each call. */
  worker!: Remote<WorkerCalls>;

  /** Those that are `replayed` were made in an earlier run. */
  private readonly edits = signal<readonly { time: number; written: WrittenEvent; replayed?: true }[]>([]);
  private thread?: Worker;
  private updates?: Subscription;
  private loading: Promise<unknown> = Promise.resolve();
  private holds = 0;

  constructor() {
    this.startWorker();
  }

  /** Starts a run. Rejects with an InputError if the scenario cannot run, and the run before then stays. */
  load(scenario: Scenario, options: LoadOptions = {}): Promise<void> {
    const loaded = this.loading.then(() => this.loadNow(scenario, options));
    this.loading = loaded.catch(() => {});
    return loaded;
  }

  async restart(options: LoadOptions = {}): Promise<void> {
    if (this.scenario.value) await this.load(this.scenario.value, options);
  }

  async unload(): Promise<void> {
    await this.loading;
    if (this.state.peek() === 'failed') this.startWorker();
    await this.worker.unload();
    batch(() => {
      this.scenario.value = this.present.value = this.held.value = undefined;
      this.log.value = NO_LOG;
      this.signals.value = this.edits.value = [];
    });
    dismiss(FAILURE);
  }

  /** Goes back to `time` and pauses there. What was done by hand after it is forgotten. */
  async rewind(time: number): Promise<void> {
    await this.worker.rewind(time);
    this.edits.value = this.edits.value.filter((edit) => edit.time <= time);
  }

  /** Lets an event happen now, and returns its time. Rejects with an InputError if it is not valid. */
  async apply(event: WrittenEvent): Promise<number> {
    const time = await this.worker.apply(event);
    // In seconds and with every digit, so that it reads back as the same number.
    this.edits.value = [...this.edits.value, { time, written: { at: `${time} s`, ...event } }];
    return time;
  }

  async hold(): Promise<void> {
    this.showHeld(await this.worker.hold());
  }

  async release(): Promise<void> {
    this.showHeld(undefined);
    await this.worker.release();
  }

  private showHeld(length: number | undefined): void {
    this.held.value = length === undefined ? undefined : { length, id: ++this.holds };
  }

  private async loadNow(scenario: Scenario, options: LoadOptions): Promise<void> {
    const { handMade = [], holdPrevious = false, paused } = options;
    if (this.state.peek() === 'failed') this.startWorker();
    const loaded = await this.worker.load(scenario, handMade, holdPrevious);
    batch(() => {
      if (holdPrevious) this.showHeld(loaded.held);
      this.scenario.value = scenario;
      this.signals.value = loaded.signals;
      this.edits.value = handMade.map((written, i) => ({ time: loaded.times[i], written, replayed: true }));
    });
    dismiss(FAILURE);
    if (paused) return;
    // The panels are filled first: a run that is warming up keeps two cores busy.
    await new Promise((resolve) => setTimeout(resolve));
    await this.worker.resume();
  }

  private fail(reason: string): void {
    this.updates?.unsubscribe();
    this.status.value = { ...this.status.value, state: 'failed', ratio: 0 };
    const handMade = this.handMade.value;
    notify({
      key: FAILURE,
      kind: 'error',
      text: `The simulation stopped: ${reason}\nThe scenario and what you did by hand are kept.`,
      actions: [{ label: 'Run again', action: () => this.restart({ handMade }) }],
    });
  }

  private take(update: Update, earlierEpochs: number): void {
    batch(() => {
      this.status.value = { ...update.status, epoch: earlierEpochs + update.status.epoch };
      this.present.value = update.present ?? this.present.value;
      this.log.value = update.log ?? this.log.value;
      this.triggered.value = update.triggered;
      if (update.failure) this.fail(update.failure.reason);
    });
  }

  /** Starts a worker in place of the one before, and follows it from then on. */
  private startWorker(): void {
    this.updates?.unsubscribe();
    this.thread?.terminate();
    this.worker?.$close(new Error('the simulation worker was restarted'));
    this.thread = new Worker('worker.js', { type: 'module', name: 'simulation' });
    this.thread.addEventListener('error', (event) => {
      event.preventDefault();
      this.fail(event.message || 'its worker could not be started');
    });
    const worker = (this.worker = connect<WorkerCalls>(this.thread));
    // A new worker counts its epochs from zero again.
    const earlierEpochs = this.epoch.peek() + 1;
    this.status.value = { ...NO_RUN, epoch: earlierEpochs };
    this.showHeld(undefined);
    const sending = [
      this.pace.subscribe((pace) => void worker.setPace(pace || Infinity).catch(() => {})),
      this.watched.subscribe((watched) => void worker.watch(watched).catch(() => {})),
    ];
    const isFlatOut = (): boolean => this.pace.peek() === 0 && this.state.peek() === 'running';
    this.updates = defer(() => worker.next())
      // Asked as a frame begins, so that the worker answers while the page draws.
      .pipe(repeat({ delay: () => merge(timer(REST_MS), isFlatOut() ? EMPTY : animationFrames()) }))
      .subscribe({
        next: (update) => this.take(update, earlierEpochs),
        error: (error) => this.fail(messageOf(error)),
      });
    for (const stop of sending) this.updates.add(stop);
  }
}
