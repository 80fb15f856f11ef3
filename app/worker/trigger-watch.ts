import type { Subscription } from 'rxjs';
import type { RunEvent } from '../../sim-core/base/run-event.ts';
import { Trigger, type TriggerSource } from '../../sim-core/analysis/timeline/trigger.ts';
import type { Runner } from './runner.ts';

export interface TriggerSettings {
  source: TriggerSource;
  /** Seconds that a capture reaches past its trigger. */
  after: number;
  /** Pauses the run at each capture. */
  single: boolean;
}

/** Seconds. A level fires all the time, so searching a long past for it would take long. */
const LEVEL_LOOK_BACK = 1;

/** Keeps a trigger armed on the run on screen, through restarts and rewinds. */
export class TriggerWatch {
  private settings?: TriggerSettings;
  private trigger?: Trigger;
  private epoch = 0;
  private latest?: number;
  private following?: Subscription;

  constructor(private readonly runner: Runner) {
    runner.changed$.subscribe(() => {
      if (runner.status.epoch !== this.epoch) this.arm(this.settings);
    });
  }

  /** Seconds: the latest trigger. While the run stands still, also one whose capture is not yet whole. */
  get triggered(): number | undefined {
    return this.latest ?? (this.runner.status.state === 'running' ? undefined : this.trigger?.pending);
  }

  /** The recent past is searched too, so that a run that stands still shows its last trigger. */
  arm(settings: TriggerSettings | undefined): void {
    const { run, status } = this.runner;
    this.settings = settings;
    this.epoch = status.epoch;
    this.trigger = this.latest = undefined;
    this.following?.unsubscribe();
    run?.archive.track('trigger', settings && 'signal' in settings.source ? [settings.source.signal] : []);
    if (!settings || !run) return;
    const onLevel = settings.source.on === 'above' || settings.source.on === 'below';
    this.trigger = new Trigger(settings.source, settings.after, onLevel ? status.time - LEVEL_LOOK_BACK : 0);
    this.scan(run.timeline.log.events(), Infinity);
    this.following = run.session.slices().subscribe((events) => {
      if (this.scan(events, settings.single ? 1 : Infinity) && settings.single) run.session.pause();
    });
  }

  private scan(events: readonly RunEvent[], most: number): boolean {
    if (!this.trigger) return false;
    const { time, recent } = this.runner.loaded().timeline;
    const { source } = this.trigger;
    const tape = 'signal' in source ? recent.tapes.get(source.signal) : undefined;
    const captures = this.trigger.scan(time, tape, events, most);
    this.latest = captures.at(-1) ?? this.latest;
    return captures.length > 0;
  }
}
