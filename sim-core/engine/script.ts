import { findPin } from '../board/wiring.ts';
import type { Condition } from '../measures/condition.ts';
import type { RunEvent } from '../base/run-event.ts';
import type { ScenarioEvent, Fault } from '../scenario/scenario.ts';
import { formatValue } from '../base/units/quantity.ts';
import { Stateful } from '../base/state.ts';
import { atPlace, InputError, type Place } from '../base/input-error.ts';
import type { EventQueue } from './event-queue.ts';
import { type Controllable, findControl, requireSupply } from './controls.ts';
import { describeFault } from '../scenario/events.ts';
import { Setter } from './setter.ts';
import type { NamedFault } from './overrides.ts';
import type { Triggers } from './triggers.ts';

/** What a scenario's events act on. */
export interface ScriptContext extends Controllable {
  hasTerminal: boolean;
  compileCondition(text: string): Condition;
  report(event: RunEvent): void;
}

/** Carries out a scenario's events, and those made by hand. */
export class Script extends Stateful {
  protected readonly state: { count: number; setter: Setter };

  constructor(
    private readonly context: ScriptContext,
    private readonly queue: EventQueue,
    private readonly triggers: Triggers,
  ) {
    super();
    this.state = { count: 0, setter: new Setter(queue, context) };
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
    else if (scheduled.task === 'ramp') this.state.setter.stepRamp(scheduled.path, id, scheduled.step, at);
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
        this.state.setter.set(path, { id, value, ramp, temporary: lasts < Infinity }, time);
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
      if (!this.state.setter.undo(path, id, time)) continue;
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

/** Refuses an event that this board or firmware cannot carry out. `placeOf` takes a path within the event. */
export function checkEvent(
  context: ScriptContext,
  event: ScenarioEvent,
  placeOf: (path: string) => Place | undefined,
): void {
  const { when } = event;
  if (when !== undefined) atPlace(placeOf('when'), () => context.compileCondition(when));
  if ('set' in event) {
    for (const [path, value] of Object.entries(event.set)) {
      atPlace(placeOf(`set.${path}`), () => {
        const control = findControl(context, path);
        const target = control.parse(value);
        if (event.ramp && (control.ramp === 'none' || Number.isNaN(target))) {
          throw new InputError(`${path} cannot ramp to "${value}".`);
        }
      });
    }
  } else if ('fault' in event) {
    if (event.fault === 'weak-magnets' && context.scenario.motor.type === 'induction')
      throw new InputError('An induction motor has no magnets to weaken.', placeOf('fault'));
    atPlace(placeOf('pin'), () => checkFault(context, event));
  } else if ('send' in event && !context.hasTerminal) {
    const reason = 'This controller has no serial port. Name its pins under board.serial.';
    throw new InputError(reason, placeOf('send'));
  }
}

function checkFault({ controller, connections }: ScriptContext, fault: Fault): void {
  if (fault.fault === 'vdd-dip') requireSupply(controller);
  if (!('pin' in fault)) return;
  const pin = findPin(controller.pins, fault.pin);
  const { input, analog } = controller.pins[pin];
  const wire = connections[pin]?.wire ?? {};
  if (!input) throw new InputError(`${fault.pin} is an output only, so this fault cannot reach it.`);
  if (fault.fault.startsWith('analog-') && !analog) throw new InputError(`${fault.pin} is not an ADC input.`);
  if (fault.fault === 'comparator-dead' && !('compare' in wire || 'sign' in wire || 'zeroCross' in wire)) {
    throw new InputError(`The board has no comparator on ${fault.pin}.`);
  }
}
