import { findPin } from '../board/wiring.ts';
import { atPlace, InputError, type Place } from '../base/input-error.ts';
import type { Fault, ScenarioEvent } from '../scenario/scenario.ts';
import { requireSupply } from './controls.ts';
import type { ScriptContext } from './script.ts';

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
        const control = context.controlOf(path);
        const target = control.parse(value);
        if (event.ramp && (control.ramp === 'none' || Number.isNaN(target))) {
          throw new InputError(`${path} cannot ramp to "${value}".`);
        }
      });
    }
  } else if ('fault' in event) {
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
