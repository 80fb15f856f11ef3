import { motorFigures } from '../../plant-models/motor-figures.ts';
import { GATES } from '../../plant-models/parameters.ts';
import { atPlace, describePlace, InputError } from '../base/input-error.ts';
import { didYouMean } from '../base/suggest.ts';
import { formatQuantity } from '../base/units/quantity.ts';
import { FAULT_KINDS } from './fault-kinds.ts';
import { placeOf, type Scenario } from './scenario.ts';
import { keFrom } from './schema/motor.ts';
import { parseSetting } from './settings.ts';

// What no single value shows: mistakes between the parts of a scenario.

const BRAKE_BIT = 1 << GATES.indexOf('brake');
const NEEDS_RESISTOR = 'The brake gate needs inverter.brakeResistance.';

/** The plant knows only ke. */
export function convertMotorConstants(scenario: Scenario): void {
  for (const [index, event] of scenario.events.entries()) {
    if (!('set' in event)) continue;
    const changes = Object.entries(event.set).map(([path, value]) => {
      const constant = (['kt', 'kv'] as const).find((name) => path === `motor.${name}`);
      if (!constant) return [path, value] as const;
      const ke = atPlace(placeOf(scenario, `events.${index}.set.${path}`), () =>
        keFrom(constant, Number(parseSetting(path, value)), scenario.motor),
      );
      return ['motor.ke', `${ke} V*s/rad`] as const;
    });
    event.set = Object.fromEntries(changes);
  }
}

function checkMistakes(scenario: Scenario): void {
  const { events, board, gates, inverter, motor, load, record } = scenario;
  const refuse = (path: string, reason: string): never => {
    throw new InputError(`${path}: ${reason}`, placeOf(scenario, path));
  };

  const names = events.flatMap((event) => ('fault' in event && event.name ? [event.name] : []));
  const clearable = new Set([...names, ...Object.keys(FAULT_KINDS), 'all']);
  for (const [index, event] of events.entries()) {
    if (!('clear' in event) || clearable.has(event.clear)) continue;
    const hint = didYouMean(event.clear, clearable);
    refuse(`events.${index}.clear`, `No fault has the name or kind "${event.clear}".${hint}`);
  }

  const noResistor = inverter.brakeResistance === undefined;
  if (noResistor && gates?.masks.some((mask) => mask & BRAKE_BIT)) refuse('gates', NEEDS_RESISTOR);
  for (const [pin, wire] of gates ? [] : Object.entries(board.pins)) {
    if (noResistor && 'gate' in wire && wire.gate === 'brake') refuse(`board.pins.${pin}`, NEEDS_RESISTOR);
    if (!motor.encoder && 'sensor' in wire && wire.sensor.startsWith('encoder')) {
      refuse(`board.pins.${pin}`, 'The motor has no encoder. Give motor.encoder.lines.');
    }
  }

  if (load.breakaway !== undefined && load.breakaway < load.friction) {
    refuse('load.breakaway', 'This cannot be less than load.friction.');
  }
  const twice = record.signals.findIndex((name, index) => record.signals.indexOf(name) < index);
  if (twice >= 0) refuse(`record.signals.${twice}`, `"${record.signals[twice]}" is listed twice.`);
}

function doubts(scenario: Scenario): string[] {
  const { events, duration, load, initial } = scenario;
  const at = (path: string, doubt: string): string =>
    `${describePlace(placeOf(scenario, path))}: ${path}: ${doubt}`;
  const found = motorFigures(scenario).warnings.map((doubt) => at('motor', doubt));

  const late = events.findIndex((event) => (event.at ?? 0) > duration);
  if (late >= 0) {
    found.push(at(`events.${late}.at`, `The run ends before this, at ${formatQuantity(duration, 'time')}.`));
  }
  if (load.speed !== undefined && initial.speed !== 0 && initial.speed !== load.speed) {
    found.push(at('initial.speed', 'This has no effect, since load.speed holds the shaft.'));
  }
  return found;
}

/** Throws for a mistake, and adds a warning for what is only doubtful. */
export function checkAcross(scenario: Scenario): void {
  checkMistakes(scenario);
  scenario.warnings.push(...doubts(scenario));
}
