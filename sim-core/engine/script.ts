import type { Board } from '../board/board.ts';
import type { Connection } from '../board/wiring.ts';
import type { Controller } from '../mcu/controller.ts';
import type { MeasuredCondition } from '../analysis/measures/condition.ts';
import type { RunEvent } from '../base/run-event.ts';
import type { ScenarioEvent } from '../scenario/scenario.ts';
import { formatValue } from '../base/units/quantity.ts';
import type { Agenda } from './agenda.ts';
import type { Control } from './controls.ts';
import { describeFault } from './describe-fault.ts';
import type { LayersState } from './layers.ts';
import type { NamedFault, Overrides } from './overrides.ts';
import { Setter } from './setter.ts';
import type { Triggers } from './triggers.ts';

/** What a scenario's events act on. */
export interface Stage {
  controller: Controller;
  connections: readonly (Connection | undefined)[];
  board: Board;
  hasTerminal: boolean;
  overrides: Overrides;
  controlOf(path: string): Control;
  compileCondition(text: string): MeasuredCondition;
  report(event: RunEvent): void;
}

export interface ScriptState {
  count: number;
  layers: LayersState;
}

/** Carries out a scenario's events, and those made by hand. */
export class Script {
  private count = 0;
  private readonly setter: Setter;

  constructor(
    private readonly stage: Stage,
    private readonly agenda: Agenda,
    private readonly triggers: Triggers,
  ) {
    this.setter = new Setter(agenda, stage.controlOf);
    agenda.add({ at: 0, id: -1, task: 'power-on' });
  }

  /** The event must have been checked. One with a condition waits for it from `now` on. */
  add(event: ScenarioEvent, now: number): void {
    const id = this.count++;
    if (event.when !== undefined) this.triggers.arm(event.when, { id, event }, now);
    else this.agenda.add({ at: event.at ?? now, id, task: 'begin', event });
  }

  keepAppointment(): void {
    const appointment = this.agenda.take();
    const { at, id } = appointment;
    const { overrides } = this.stage;
    if (appointment.task === 'begin') this.begin(appointment, at);
    else if (appointment.task === 'undo') this.undo(id, appointment.event, at);
    else if (appointment.task === 'ramp') this.setter.stepRamp(appointment.path, id, appointment.step, at);
    else overrides.set('board.vdd', overrides.value('board.vdd', at), at);
    overrides.commit(at);
  }

  fireTrigger(time: number): void {
    const deed = this.triggers.take();
    if ('ring' in deed) deed.ring(time);
    else this.begin(deed, time);
  }

  private begin({ id, event }: { id: number; event: ScenarioEvent }, time: number): void {
    const { overrides, board, report } = this.stage;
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
    if (lasts < Infinity) this.agenda.add({ at: time + lasts, id, task: 'undo', event });
    overrides.commit(time);
  }

  save(): ScriptState {
    return { count: this.count, layers: this.setter.layers.save() };
  }

  restore({ count, layers }: ScriptState): void {
    this.count = count;
    this.setter.layers.restore(layers);
  }

  private undo(id: number, event: ScenarioEvent, time: number): void {
    for (const path of 'set' in event ? Object.keys(event.set) : []) {
      if (!this.setter.undo(path, id, time)) continue;
      this.stage.report({ time, kind: 'set', code: path, message: `${path} is as before` });
    }
    this.clear(
      this.stage.overrides.faults.filter((active) => active.id === id),
      time,
    );
  }

  private clear(faults: readonly NamedFault[], time: number): void {
    for (const active of faults) {
      const code = active.fault.fault;
      this.stage.overrides.removeFault(active);
      this.stage.report({ time, kind: 'fault-cleared', code, message: `${active.name ?? code} cleared` });
    }
  }
}
