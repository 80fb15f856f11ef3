import type { Condition } from '../measures/condition.ts';
import type { ScenarioEvent } from '../scenario/scenario.ts';
import type { Savable } from '../base/state.ts';
import type { Observers, Subscription } from './observers.ts';
import type { Observer } from '../base/observer.ts';

/** A scenario's event, or the call for a watcher from outside the run, such as the debugger. */
export type TriggerAction = { id: number; event: ScenarioEvent } | { ring(time: number): void };

interface Trigger {
  when: string;
  action: TriggerAction;
  condition: Condition;
  subscription: Subscription;
  /** When the condition first holds within the plant's step. NaN when it has to be asked again. */
  due: number;
}

interface SavedTrigger {
  when: string;
  action: TriggerAction;
  from: number;
  held: number[];
  history: unknown;
}

/** The events that wait for a `when` condition. Each fires once, at the first instant at which it holds. */
export class Triggers implements Savable {
  /** True when `lookAhead` must be called before `due` is read. */
  stale = false;
  due = Infinity;
  private armed: Trigger[] = [];
  private end = 0;

  constructor(
    private readonly observers: Observers,
    private readonly compile: (text: string) => Condition,
    private readonly now: () => number,
  ) {}

  arm(when: string, action: TriggerAction, time: number): Trigger {
    const condition = this.compile(when);
    const { history } = condition;
    const askAgain = (): void => {
      trigger.due = NaN;
      this.stale = true;
    };
    const observer: Observer = {
      probes: [...new Set([...condition.probes, ...(history?.probes ?? [])])],
      everyStep: true,
      span: (start, end) => history?.span(start, end),
      event: (happened) => {
        if (!history) return;
        trigger.subscription.cut(Math.min(happened.time, this.end));
        history.event?.(happened);
        askAgain();
      },
    };
    const subscription = this.observers.subscribe(observer, time, { jumped: askAgain });
    const trigger: Trigger = { when, action, condition, subscription, due: NaN };
    this.armed.push(trigger);
    this.stale = true;
    return trigger;
  }

  /** The plant has taken a new trial step, which ends at `end`. */
  newStep(end: number): void {
    this.end = end;
    for (let i = 0; i < this.armed.length; i++) this.armed[i].due = NaN;
    if (this.armed.length > 0) this.stale = true;
  }

  lookAhead(): void {
    this.stale = false;
    this.due = Infinity;
    for (const trigger of this.armed) {
      const { from } = trigger.subscription;
      if (Number.isNaN(trigger.due))
        trigger.due = trigger.condition.firstTrue(from, Math.max(from, this.end));
      if (trigger.due < this.due) this.due = trigger.due;
    }
  }

  /** Takes the trigger that is due. */
  take(): TriggerAction {
    const [trigger] = this.armed.filter(({ due }) => due === this.due);
    this.disarm(trigger);
    return trigger.action;
  }

  disarm(trigger: Trigger): void {
    this.armed = this.armed.filter((each) => each !== trigger);
    this.observers.unsubscribe(trigger.subscription);
    this.stale = true;
  }

  /** The conditions of the events that have not fired. */
  get waiting(): string[] {
    return this.armed.filter(({ action }) => 'event' in action).map(({ when }) => when);
  }

  /** A restore compiles the conditions again. Watchers are no part of the state, and it drops them. */
  save(): { end: number; armed: SavedTrigger[] } {
    const events = this.armed.filter(({ action }) => 'event' in action);
    const armed = events.map(({ when, action, subscription, condition }) => ({
      when,
      action,
      from: subscription.from,
      held: subscription.held.map(({ value }) => value),
      history: condition.history?.save(),
    }));
    return { end: this.end, armed };
  }

  restore({ end, armed }: ReturnType<Triggers['save']>): void {
    for (const { subscription } of this.armed.splice(0)) this.observers.unsubscribe(subscription);
    for (const { when, action, from, held, history } of armed) {
      const { subscription, condition } = this.arm(when, action, this.now());
      subscription.from = from;
      subscription.held.forEach((probe, i) => (probe.value = held[i]));
      condition.history?.restore(history);
    }
    this.end = end;
    this.stale = true;
  }
}
