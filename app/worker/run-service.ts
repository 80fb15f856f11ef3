import { firstValueFrom } from 'rxjs';
import { InputError, orUndefined } from '../../sim-core/base/input-error.ts';
import { parseEvent } from '../../sim-core/scenario/events.ts';
import type { Scenario } from '../../sim-core/scenario/scenario.ts';
import type { SignalInfo } from '../../sim-core/base/observer.ts';
import { explainStandstill } from '../../sim-core/engine/standstill.ts';
import type { Edit } from '../../sim-core/analysis/timeline/history.ts';
import { circuitOf } from '../../sim-core/analysis/timeline/inspect.ts';
import { toFailure } from './channel.ts';
import type { LiveRun, Runner } from './runner.ts';
import type { Present, Update } from './status.ts';
import { TriggerWatch, type TriggerSettings } from './trigger-watch.ts';

/** One entry of a scenario's `events`, as it is written in the file. */
export type WrittenEvent = Record<string, unknown>;

export interface Watched {
  values: readonly string[];
  settings: readonly string[];
}

export interface Loaded {
  signals: SignalInfo[];
  /** Seconds: when each of the hand-made events happens, and the length of the run that is held. */
  times: number[];
  held?: number;
}

export interface RunService {
  /** Rejects with what would keep the scenario from starting: pins, variables and expressions. Runs nothing. */
  check(scenario: Scenario): Promise<void>;
  /** Leaves the run paused at its start. */
  load(scenario: Scenario, handMade: readonly WrittenEvent[], holdPrevious: boolean): Promise<Loaded>;
  /** Answers once something has changed. The page asks again when it is ready, so no backlog can form. */
  next(): Promise<Update>;
  watch(watched: Watched): void;
  unload(): void;
  /** Pauses again at `stopAt`, if that is given. */
  resume(stopAt?: number): void;
  pause(): void;
  stepPeriod(): void;
  setPace(pace: number): void;
  rewind(time: number): void;
  /** Returns the time that the event was given. */
  apply(written: WrittenEvent): number;
  /** Returns the length of the run that is now held, in seconds. */
  hold(): number;
  release(): void;
  arm(settings: TriggerSettings | undefined): void;
}

/** Seconds: the step while firmware has no PWM running, that of 16 kHz. */
const USUAL_PERIOD = 62.5e-6;

/** Numbers and lists that change faster than this cannot be read. */
const DETAILS_EVERY_MS = 100;

function timed(written: WrittenEvent): Edit {
  const event = parseEvent(written);
  if (event.at === undefined) throw new InputError('an event made by hand needs its time, "at"');
  return { ...event, at: event.at };
}

function presentOf({ timeline: { simulation }, archive }: LiveRun, watched: Watched): Present {
  const { controller, time } = simulation;
  const circuit = circuitOf(simulation, time);
  const values = archive.known(watched.values).map((name) => [name, simulation.probe(name).valueAt(time)]);
  // The page may still be asking for a pin of the scenario before.
  const settings = watched.settings.map((path) => [path, orUndefined(() => simulation.setting(path))]);
  return {
    values: Object.fromEntries(values),
    settings: Object.fromEntries(settings),
    faults: simulation.activeFaults(),
    circuit,
    ...simulation.balanceAt(time),
    pwmPeriod: controller.pwmPeriod?.(),
    serialFormat: controller.serial?.format(),
    profile: controller.profile?.(),
    standstill: explainStandstill(simulation, circuit.speed),
  };
}

export function runService(runner: Runner): RunService {
  const trigger = new TriggerWatch(runner);
  let watched: Watched = { values: [], settings: [] };
  let changed = false;
  let logSent = '';
  let detailsSent = -Infinity;
  runner.changed$.subscribe(() => (changed = true));

  function update(): Update {
    const { run, status } = runner;
    if (!run) return { status };
    const { log } = run.timeline;
    const news: Update = { status, triggered: trigger.triggered };
    const sameRun = logSent.startsWith(`${status.epoch} `);
    if (status.state === 'running' && sameRun && performance.now() < detailsSent + DETAILS_EVERY_MS)
      return news;
    detailsSent = performance.now();
    if (logSent !== (logSent = `${status.epoch} ${log.version}`)) {
      news.log = { events: log.events(), thinned: log.thinned(), serial: log.serial() };
    }
    if (status.state === 'failed') return { ...news, failure: toFailure(run.session.error) };
    return { ...news, present: presentOf(run, watched) };
  }

  return {
    check: async (scenario) => void (await runner.prepare(scenario)),
    async load(scenario, handMade, holdPrevious) {
      const edits = handMade.map(timed);
      const { timeline } = await runner.load(scenario, edits, holdPrevious);
      const times = edits.map(({ at }) => at);
      return { signals: timeline.simulation.signals(), times, held: runner.held?.recording.time };
    },
    async next() {
      if (!changed) await firstValueFrom(runner.changed$);
      changed = false;
      return update();
    },
    watch(names) {
      watched = names;
      runner.changed$.next();
    },
    unload: () => runner.unload(),
    resume: (stopAt) => runner.run?.session.resume(stopAt),
    pause: () => runner.run?.session.pause(),
    stepPeriod() {
      const { session } = runner.loaded();
      const { controller, time } = session.simulation;
      session.resume(time + (controller.pwmPeriod?.() ?? USUAL_PERIOD));
    },
    setPace(pace) {
      runner.run?.session.setPace(pace);
      runner.pace = pace;
    },
    rewind: (time) => runner.loaded().session.rewind(time),
    apply(written) {
      const time = runner.loaded().session.apply(parseEvent(written));
      runner.changed$.next();
      return time;
    },
    hold() {
      runner.hold();
      return runner.held?.recording.time ?? 0;
    },
    release: () => (runner.held = undefined),
    arm(settings) {
      trigger.arm(settings);
      runner.changed$.next();
    },
  };
}
