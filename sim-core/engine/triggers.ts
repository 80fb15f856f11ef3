import type { MeasuredCondition } from '../analysis/measures/condition.ts';
import type { ScenarioEvent } from '../scenario/scenario.ts';
import type { Audience, Seat } from './audience.ts';
import type { Observer } from '../base/observer.ts';

/** A scenario's event, or the call for a watcher from outside the run, such as the debugger. */
export type Deed = { id: number; event: ScenarioEvent } | { ring(time: number): void };

interface Trigger {
  when: string;
  deed: Deed;
  condition: MeasuredCondition;
  seat: Seat;
  /** When the condition first holds within the plant's piece. NaN when it has to be asked again. */
  due: number;
}

export interface TriggerState {
  when: string;
  deed: Deed;
  from: number;
  held: number[];
  history: unknown;
}

/** The events that wait for a `when` condition. Each fires once, at the first instant at which it holds. */
export class Triggers {
  /** True when `lookAhead` must be called before `due` is read. */
  stale = false;
  due = Infinity;
  private armed: Trigger[] = [];
  private end = 0;

  constructor(
    private readonly audience: Audience,
    private readonly compile: (text: string) => MeasuredCondition,
  ) {}

  arm(when: string, deed: Deed, time: number): Trigger {
    const condition = this.compile(when);
    const { history } = condition;
    const askAgain = (): void => {
      trigger.due = NaN;
      this.stale = true;
    };
    const observer: Observer = {
      probes: [...new Set([...condition.probes, ...(history?.probes ?? [])])],
      span: (start, end) => history?.span(start, end),
      event: (happened) => {
        if (!history) return;
        trigger.seat.cut(Math.min(happened.time, this.end));
        history.event?.(happened);
        askAgain();
      },
    };
    const seat = this.audience.admit(observer, time, { everyPiece: true, jumped: askAgain });
    const trigger: Trigger = { when, deed, condition, seat, due: NaN };
    this.armed.push(trigger);
    this.stale = true;
    return trigger;
  }

  /** A new piece of the plant has been planned, which ends at `end`. */
  newPiece(end: number): void {
    this.end = end;
    for (let i = 0; i < this.armed.length; i++) this.armed[i].due = NaN;
    if (this.armed.length > 0) this.stale = true;
  }

  lookAhead(): void {
    this.stale = false;
    this.due = Infinity;
    for (const trigger of this.armed) {
      const { from } = trigger.seat;
      if (Number.isNaN(trigger.due))
        trigger.due = trigger.condition.firstTrue(from, Math.max(from, this.end));
      if (trigger.due < this.due) this.due = trigger.due;
    }
  }

  /** Takes the trigger that is due. */
  take(): Deed {
    const [trigger] = this.armed.filter(({ due }) => due === this.due);
    this.disarm(trigger);
    return trigger.deed;
  }

  disarm(trigger: Trigger): void {
    this.armed = this.armed.filter((each) => each !== trigger);
    this.audience.dismiss(trigger.seat);
    this.stale = true;
  }

  /** The conditions of the events that have not fired. */
  get waiting(): string[] {
    return this.armed.filter(({ deed }) => 'event' in deed).map(({ when }) => when);
  }

  /** Watchers are no part of the state, and a restore drops them. */
  save(): TriggerState[] {
    const events = this.armed.filter(({ deed }) => 'event' in deed);
    return events.map(({ when, deed, seat, condition }) => ({
      when,
      deed,
      from: seat.from,
      held: seat.held.map(({ value }) => value),
      history: condition.history?.save(),
    }));
  }

  restore(states: readonly TriggerState[], time: number, end: number): void {
    for (const { seat } of this.armed.splice(0)) this.audience.dismiss(seat);
    for (const { when, deed, from, held, history } of states) {
      const { seat, condition } = this.arm(when, deed, time);
      seat.from = from;
      seat.held.forEach((probe, i) => (probe.value = held[i]));
      condition.history?.restore(history);
    }
    this.end = end;
    this.stale = true;
  }
}
