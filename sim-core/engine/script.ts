import type { Board } from '../board/board.ts';
import type { Connection } from '../board/wiring.ts';
import type { Controller } from '../mcu/controller.ts';
import type { MeasuredCondition } from '../measures/condition.ts';
import type { RunEvent } from '../base/run-event.ts';
import type { ScenarioEvent } from '../scenario/scenario.ts';
import { formatValue } from '../base/units/quantity.ts';
import { Stateful } from '../base/state.ts';
import type { EventQueue } from './event-queue.ts';
import type { Control } from './controls.ts';
import { describeFault } from './describe-fault.ts';
import { Layers } from './layers.ts';
import type { NamedFault, Overrides } from './overrides.ts';
import { Setter } from './setter.ts';
import type { Triggers } from './triggers.ts';

/** What a scenario's events act on. */
export interface ScriptContext {
  controller: Controller;
  connections: readonly (Connection | undefined)[];
  board: Board;
  hasTerminal: boolean;
  overrides: Overrides;
  controlOf(path: string): Control;
  compileCondition(text: string): MeasuredCondition;
  report(event: RunEvent): void;
}

/** Carries out a scenario's events, and those made by hand. */
export class Script extends Stateful {
  protected readonly state = { count: 0, layers: new Layers() };
  private readonly setter: Setter;

  constructor(
    private readonly context: ScriptContext,
    private readonly queue: EventQueue,
    private readonly triggers: Triggers,
  ) {
    super();
    this.setter = new Setter(this.state.layers, queue, context.controlOf);
    queue.add({ at: 0, id: -1, task: 'power-on' });
  }

  /** The event must have been checked. One with a condition waits for it from `now` on. */
  add(event: ScenarioEvent, now: number): void {
    const id = this.state.count++;
    if (event.when !== undefined) this.triggers.arm(event.when, { id, event }, now);
    else this.queue.add({ at: event.at ?? now, id, task: 'begin', event });
  }

  dispatch(): void {
    const scheduled = this.queue.take();
    const { at, id } = scheduled;
    const { overrides } = this.context;
    if (scheduled.task === 'begin') this.begin(scheduled, at);
    else if (scheduled.task === 'undo') this.undo(id, scheduled.event, at);
    else if (scheduled.task === 'ramp') this.setter.stepRamp(scheduled.path, id, scheduled.step, at);
    else overrides.set('board.vdd', overrides.value('board.vdd', at), at);
    overrides.commit(at);
  }

  fireTrigger(time: number): void {
    const action = this.triggers.take();
    if ('ring' in action) action.ring(time);
    else this.begin(action, time);
  }

  private begin({ id, event }: { id: number; event: ScenarioEvent }, time: number): void {
    const { overrides, board, report } = this.context;
    const lasts = Math.min(
      event.for ?? Infinity,
      'fault' in event && event.fault === 'pin-pulse' ? event.width : Infinity,
    );
    if ('set' in event) {
      const { ramp = 0 } = event;
      for (const [path, value] of Object.entries(event.set)) {
        const over = ramp > 0 ? ` over ${formatValue(ramp, 's')}` : '';
        report({ time, kind: 'set', code: path, message: `${path} = ${value}${over}` });
        this.setter.set(path, { id, value, ramp, temporary: lasts < Infinity }, time);
      }
    } else if ('fault' in event) {
      report({ time, kind: 'fault', code: event.fault, message: describeFault(event) });
      overrides.addFault({ id, name: event.name, since: time, fault: event });
    } else if ('clear' in event) {
      const meant = ({ name, fault }: NamedFault): boolean =>
        [name, fault.fault, 'all'].includes(event.clear);
      this.clear(overrides.faults.filter(meant), time);
    } else board.send(event.send, time);
    if (lasts < Infinity) this.queue.add({ at: time + lasts, id, task: 'undo', event });
    overrides.commit(time);
  }

  private undo(id: number, event: ScenarioEvent, time: number): void {
    for (const path of 'set' in event ? Object.keys(event.set) : []) {
      if (!this.setter.undo(path, id, time)) continue;
      this.context.report({ time, kind: 'set', code: path, message: `${path} is as before` });
    }
    this.clear(
      this.context.overrides.faults.filter((active) => active.id === id),
      time,
    );
  }

  private clear(faults: readonly NamedFault[], time: number): void {
    for (const active of faults) {
      const code = active.fault.fault;
      this.context.overrides.removeFault(active);
      this.context.report({ time, kind: 'fault-cleared', code, message: `${active.name ?? code} cleared` });
    }
  }
}
