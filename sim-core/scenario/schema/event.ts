import { InputError } from '../../base/input-error.ts';
import { LIMITS } from '../../base/text/limits.ts';
import { FAULT_KINDS, type FaultParameter } from '../fault-kinds.ts';
import type { Fault, ScenarioEvent } from '../scenario.ts';
import type { RawValue } from '../../base/units/unit.ts';
import { readSetting } from '../settings.ts';
import { rmsVoltage } from './power.ts';
import { INSTANT, INTERVAL, PIN_VOLTAGE, SUPPLY_VOLTAGE } from './ranges.ts';
import {
  EntryError,
  type Field,
  custom,
  forms,
  inEntry,
  kindOf,
  list,
  mapping,
  named,
  optional,
  refined,
  type Shape,
  withDefault,
} from './structure.ts';
import { choice, LEVELS, quantity, raw, readChoice, readQuantity, text, wholeNumber } from './values.ts';

const TIMING = {
  at: optional(quantity('time', INSTANT, 'When it happens. Give `at` or `when`.')),
  when: optional(text('It happens once, at the first instant at which this holds.', 'condition')),
};
const lasting = optional(quantity('time', INTERVAL, 'Undoes the event after that long.'));

/** A knob, a switch or a variable may also go by the path that the file gives it. */
function readChange(path: string, value: RawValue): [string, RawValue] {
  const [, pin, key] = /^board\.pins\.([^.]+)\.(voltage|level)$/.exec(path) ?? [];
  if (key === 'level') return [`pin.${pin}`, readChoice(value, LEVELS)];
  if (key === 'voltage') return [`pin.${pin}`, `${readQuantity(value, 'voltage', PIN_VOLTAGE)} V`];
  const usual = path.replace(/^firmware\.set\./, 'fw.');
  // Variables and pins are known only once the firmware and the MCU are.
  if (!/^(fw|pin)\./.test(usual)) readSetting(path, value);
  return [usual, value];
}

function readChanges(changes: Record<string, RawValue>): Record<string, RawValue> {
  const entries = Object.entries(changes);
  if (entries.length === 0) throw new InputError('This sets nothing.');
  return Object.fromEntries(entries.map(([path, value]) => inEntry(path, () => readChange(path, value))));
}

const set = mapping(
  {
    ...TIMING,
    set: refined(named(raw('value'), 1000, 'New values by dotted path.'), readChanges),
    ramp: optional(
      quantity('time', INSTANT, 'Moves to the new values along a straight line, over this long.'),
    ),
    for: lasting,
  },
  { title: 'set', description: 'Changes values while the run goes on.' },
);

const clear = mapping(
  { ...TIMING, clear: text("A fault's `name`, a kind of fault, or `all`.", 'name') },
  { title: 'clear', description: 'Ends faults.' },
);

const characters = custom({ title: 'text', keywords: { type: 'string' } }, (value) => {
  if (typeof value !== 'string')
    throw new InputError('Write text in quotes, or bytes as a list: [0x55, 13].');
  if (value.length > LIMITS.sentBytes)
    throw new InputError(`This is over the limit of ${LIMITS.sentBytes} bytes.`);
  return Array.from(value, (character) => {
    const code = character.charCodeAt(0);
    if (code > 0xff) throw new InputError(`"${character}" does not fit in a byte. Give the bytes as a list.`);
    return code;
  });
});
const bytes = list(wholeNumber([0, 0xff]), { most: LIMITS.sentBytes });
const send = mapping(
  {
    ...TIMING,
    send: forms(
      () => [characters, bytes],
      (value) => (Array.isArray(value) ? bytes : characters),
      {
        description: 'One byte per character. Between double quotes, `\\r`, `\\n` and `\\x1B` are escapes.',
      },
    ),
  },
  { title: 'send', description: 'The terminal sends bytes to the firmware.' },
);

function parameterField(parameter: FaultParameter): Field {
  const { description } = parameter;
  if (parameter.type === 'quantity' && parameter.range === SUPPLY_VOLTAGE)
    return rmsVoltage(parameter.range, description);
  if (parameter.type === 'quantity') return quantity(parameter.dimension, parameter.range, description);
  if (parameter.type === 'pin') return text(description, 'pin');
  if (parameter.type === 'choice') return choice(parameter.choices, description);
  return refined(list(choice(parameter.choices), { least: 2, most: 2 }, description), (pair) => {
    if (pair[0] === pair[1]) throw new InputError('These must be two different ones.');
    return pair;
  });
}

const FAULT_OPTIONS = {
  for: lasting,
  name: optional(text('Lets a later `clear` end this fault.', 'name')),
};
const FAULT_NAMES = Object.keys(FAULT_KINDS) as Fault['fault'][];
const faultFields = new Map<string, Field<ScenarioEvent>>();

/** Built on first use, since a run needs few of them and start-up time counts. */
function faultField(kind: Fault['fault']): Field<ScenarioEvent> {
  const known = faultFields.get(kind);
  if (known) return known;
  const { description, parameters } = FAULT_KINDS[kind];
  const shape: Shape = { ...TIMING, fault: choice([kind]) };
  for (const [name, parameter] of Object.entries(parameters)) {
    const field = parameterField(parameter);
    if (parameter.default !== undefined) shape[name] = withDefault(field, parameter.default);
    else shape[name] = parameter.optional ? optional(field) : field;
  }
  const field = refined(mapping({ ...shape, ...FAULT_OPTIONS }, { title: kind, description }), (written) => {
    const fault = written as ScenarioEvent & Fault;
    if (fault.fault === 'hall-glitch' && fault.every !== undefined && fault.every <= fault.width) {
      throw new EntryError('every', 'This must be longer than "width".');
    }
    return fault;
  });
  faultFields.set(kind, field);
  return field;
}

const ACTIONS = { set, clear, send };

function pickAction(value: unknown): Field<ScenarioEvent> {
  const action = kindOf(value, ['set', 'fault', 'clear', 'send'], ['at', 'when', 'for']);
  if (action !== 'fault') return ACTIONS[action];
  return faultField(inEntry('fault', () => readChoice((value as Fault).fault, FAULT_NAMES)));
}

/** It may lack both `at` and `when`, as one that is given by hand does. */
export const untimedEvent = refined(
  forms<ScenarioEvent>(() => [set, clear, send, ...FAULT_NAMES.map(faultField)], pickAction),
  (event) => {
    if (event.at !== undefined && event.when !== undefined)
      throw new EntryError('when', 'Give "at" or "when", not both.');
    return event;
  },
);

export const event = refined(untimedEvent, (timed) => {
  if (timed.at === undefined && timed.when === undefined)
    throw new InputError('An event needs "at" or "when".');
  return timed;
});
