import type { ScenarioEvent } from '../scenario/scenario.ts';
import { Stateful } from '../base/state.ts';

/** `id` numbers the events: the scenario's first, then those made by hand. */
export type ScheduledEvent = { at: number; id: number } & (
  | { task: 'undo' | 'begin'; event: ScenarioEvent }
  | { task: 'ramp'; path: string; step: number }
  | { task: 'power-on' }
);

// Ties must not depend on when an event was scheduled, or a run by hand would differ from its replay.
const RANK = { 'power-on': 0, undo: 1, ramp: 2, begin: 3 };
const compare = (a: ScheduledEvent, b: ScheduledEvent): number =>
  a.at - b.at || RANK[a.task] - RANK[b.task] || a.id - b.id;

/** What the scenario's events still have to do, in order of time. */
export class EventQueue extends Stateful {
  due = Infinity;
  /** The next is last. */
  protected readonly state = { events: [] as Readonly<ScheduledEvent>[] };

  add(scheduled: ScheduledEvent): void {
    const later = this.state.events.findLastIndex((other) => compare(other, scheduled) > 0);
    this.state.events.splice(later + 1, 0, Object.freeze(scheduled));
    this.schedule();
  }

  /** Only when one is due. */
  take(): ScheduledEvent {
    const [next] = this.state.events.splice(-1);
    this.schedule();
    return next;
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.schedule();
  }

  private schedule(): void {
    this.due = this.state.events.at(-1)?.at ?? Infinity;
  }
}
