import { Subject } from 'rxjs';
import type { Edit } from '../../sim-core/analysis/timeline/history.ts';
import { LONGEST_SLICE, Timeline } from '../../sim-core/analysis/timeline/timeline.ts';
import type { Plugin } from '../../sim-core/engine/plugin.ts';
import { prepareSimulation } from '../../sim-core/engine/simulation.ts';
import type { Scenario } from '../../sim-core/scenario/scenario.ts';
import type { Breakpoint } from '../../sim-core/session/debugger/breakpoints.ts';
import { Debugger } from '../../sim-core/session/debugger/debugger.ts';
import { Session } from '../../sim-core/session/session.ts';
import { Archive } from './archive.ts';
import { NO_RUN, type LiveStatus } from './status.ts';

export interface LiveRun {
  session: Session;
  timeline: Timeline;
  archive: Archive;
  debugger?: Debugger;
}

/** The session on screen, and what lasts from one to the next. */
export class Runner {
  /** Fires whenever something that the page shows may have changed. */
  readonly changed$ = new Subject<void>();
  run?: LiveRun;
  held?: Archive;
  pace = 1;
  breakpoints: readonly Breakpoint[] = [];
  /** That of the run before any rewind. */
  private epoch = 0;

  constructor(private readonly plugins: () => Promise<readonly Plugin[]>) {}

  get status(): LiveStatus {
    const { run } = this;
    return { ...(run?.session.status ?? NO_RUN), epoch: this.epoch + (run?.timeline.epoch ?? 0) };
  }

  /** A run that is paused at its start. Rejects with whatever keeps the scenario from starting. */
  async prepare(scenario: Scenario, edits: readonly Edit[] = []): Promise<Omit<LiveRun, 'archive'>> {
    const create = await prepareSimulation(scenario, { plugins: await this.plugins() });
    // An edit that no longer fits the firmware is refused now, not when its time comes.
    const trial = edits.length > 0 ? create() : undefined;
    for (const edit of edits) trial?.apply(edit);
    const timeline = new Timeline(create, edits);
    const parts = { timeline, debugger: Debugger.of(timeline.simulation) };
    return { ...parts, session: new Session(timeline.simulation, { ...parts, slice: LONGEST_SLICE }) };
  }

  /** If the scenario cannot run, nothing changes. */
  async load(scenario: Scenario, edits: readonly Edit[], holdPrevious: boolean): Promise<LiveRun> {
    const prepared = await this.prepare(scenario, edits);
    const { session, timeline } = prepared;
    const archive =
      this.run?.archive.successor(timeline, session.simulation) ?? new Archive(timeline, session.simulation);
    session.setPace(this.pace);
    prepared.debugger?.setBreakpoints(this.breakpoints);
    if (holdPrevious) this.hold();
    this.replace({ ...prepared, archive });
    session.status$.subscribe(() => this.changed$.next());
    return this.loaded();
  }

  unload(): void {
    this.held = undefined;
    this.replace(undefined);
    this.changed$.next();
  }

  hold(): void {
    if (!this.run) return;
    const { archive, timeline } = this.run;
    this.held = archive.successor(timeline.hold(), timeline.simulation);
  }

  loaded(): LiveRun {
    if (!this.run) throw new Error('no scenario is loaded');
    return this.run;
  }

  private replace(run: LiveRun | undefined): void {
    const before = this.run;
    this.epoch = this.status.epoch + 1;
    this.run = run;
    before?.session.cancel();
  }
}
