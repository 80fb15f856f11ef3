import { Subject } from 'rxjs';
import type { RunEvent } from '../../sim-core/base/run-event.ts';
import type { Scenario, ScenarioEvent } from '../../sim-core/scenario/scenario.ts';
import { Assessment, finishLine } from '../../sim-core/engine/assessment.ts';
import { prepareSimulation, type Simulation } from '../../sim-core/engine/simulation.ts';
import type { Edit } from '../../sim-core/analysis/timeline/history.ts';
import { Timeline } from '../../sim-core/analysis/timeline/timeline.ts';
import { Archive } from './archive.ts';
import { Pacer } from './pacer.ts';
import type { LiveStatus } from './status.ts';

/** Milliseconds of simulating between two looks at the page's messages, and of rest when ahead of the pace. */
const TURN_MS = 12;

export interface LiveRun {
  scenario: Scenario;
  timeline: Timeline;
  archive: Archive;
  /** Follows the run from its start, so it is of no use after a rewind. */
  assessment?: Assessment;
}

/** A task of its own, without the 4 ms that a timer would wait. */
function soon(task: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    task();
  };
  port2.postMessage(undefined);
}

/** Drives the run on screen. Windows are simulated again on other simulations, never on its own. */
export class Runner {
  /** Fires whenever something that the page shows may have changed. */
  readonly changed$ = new Subject<void>();
  /** Fires after each slice, with its events, while the slice is still on the tapes. */
  readonly advanced$ = new Subject<RunEvent[]>();
  run?: LiveRun;
  held?: Archive;
  /** What stopped a run that has failed. */
  error?: unknown;
  private state: LiveStatus['state'] = 'empty';
  private epoch = 0;
  private stopAt = Infinity;
  private scheduled = false;
  private readonly pacer = new Pacer();
  private readonly listeners: ((simulation: Simulation) => void)[] = [];
  private readonly rewindListeners: { before(): void; after(): void }[] = [];

  get simulation(): Simulation | undefined {
    return this.run?.timeline.simulation;
  }

  get status(): LiveStatus {
    return { state: this.state, time: this.time, ratio: this.pacer.ratio, epoch: this.epoch };
  }

  /** Calls `listener` with each new simulation, before it runs: after every load and restart. */
  onSimulation(listener: (simulation: Simulation) => void): void {
    this.listeners.push(listener);
  }

  /** A rewind restores the simulation and runs it a little. It is over before `after` is called. */
  onRewind(before: () => void, after: () => void): void {
    this.rewindListeners.push({ before, after });
  }

  /** Leaves the new run paused at its start. If the scenario cannot run, nothing changes. */
  async load(scenario: Scenario, edits: readonly Edit[], holdPrevious: boolean): Promise<LiveRun> {
    const create = await prepareSimulation(scenario);
    // An edit that no longer fits the firmware is refused now, not when its time comes.
    const trial = edits.length > 0 ? create() : undefined;
    for (const edit of edits) trial?.apply(edit);
    const timeline = new Timeline(create, edits);
    const { simulation } = timeline;
    const assessment = new Assessment(simulation);
    const archive = this.run?.archive.successor(timeline, simulation) ?? new Archive(timeline, simulation);
    if (holdPrevious) this.hold();
    this.run = { scenario, timeline, archive, assessment };
    this.epoch++;
    for (const listener of this.listeners) listener(simulation);
    this.enter('paused');
    return this.run;
  }

  unload(): void {
    this.run = this.held = undefined;
    this.epoch++;
    this.enter('empty');
  }

  hold(): void {
    if (!this.run) return;
    const { archive, timeline } = this.run;
    this.held = archive.successor(timeline.hold(), timeline.simulation);
  }

  /** Runs until `stopAt`, or else until the scenario's duration if that is still ahead. */
  resume(stopAt = Infinity): void {
    if (!this.run || this.state === 'failed') return;
    const end = finishLine(this.run.scenario);
    this.stopAt = this.time < end ? Math.min(stopAt, end) : stopAt;
    if (this.state !== 'running') this.pacer.start(this.now());
    this.enter('running');
    this.schedule(soon);
  }

  pause(): void {
    if (this.state === 'running') this.enter('paused');
  }

  /** Simulated seconds per second. Infinity is flat out. */
  setPace(pace: number): void {
    this.pacer.start(this.now(), pace);
  }

  apply(event: ScenarioEvent): Edit {
    const edit = this.loaded().timeline.apply(event);
    this.changed$.next();
    return edit;
  }

  rewind(time: number): void {
    const run = this.loaded();
    run.assessment?.stop();
    run.assessment = undefined;
    this.epoch++;
    this.guarded(() => {
      for (const { before } of this.rewindListeners) before();
      run.timeline.rewind(time);
      for (const { after } of this.rewindListeners) after();
      this.enter('paused');
    });
  }

  loaded(): LiveRun {
    if (!this.run) throw new Error('no scenario is loaded');
    return this.run;
  }

  private get time(): number {
    return this.run?.timeline.time ?? 0;
  }

  private now(): { time: number; wall: number } {
    return { time: this.time, wall: performance.now() };
  }

  private enter(state: LiveStatus['state']): void {
    this.state = state;
    this.changed$.next();
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.error = error;
      this.enter('failed');
    }
  }

  private schedule(later: (task: () => void) => void): void {
    if (this.scheduled) return;
    this.scheduled = true;
    later(() => {
      this.scheduled = false;
      if (this.state === 'running') this.guarded(() => this.takeTurn());
    });
  }

  private takeTurn(): void {
    const { timeline, scenario } = this.loaded();
    const start = this.now();
    const limit = Math.min(this.stopAt, this.pacer.due(start));
    while (this.state === 'running' && this.time < limit && performance.now() < start.wall + TURN_MS) {
      this.advanced$.next(timeline.advance(limit));
      if (timeline.simulation.controller.debug?.halt) this.state = 'halted';
    }
    this.pacer.measure(this.now());
    if (this.state === 'running' && this.time >= this.stopAt) {
      this.state = this.stopAt === finishLine(scenario) ? 'ended' : 'paused';
    }
    if (this.state === 'running')
      this.schedule(this.time < limit ? soon : (task) => setTimeout(task, TURN_MS));
    this.changed$.next();
  }
}
