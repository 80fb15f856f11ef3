import { motorFigures } from '../../plant-models/motor-figures.ts';
import { GATES } from '../../plant-models/parameters.ts';
import { signWarnings } from '../firmware/sign-warnings.ts';
import { atPlace, describePlace, InputError } from '../input-error.ts';
import { didYouMean } from '../suggest.ts';
import { formatQuantity } from '../units/quantity.ts';
import { FAULT_KINDS } from './fault-kinds.ts';
import { placeOf, type Scenario } from './scenario.ts';
import { keFrom } from './schema/motor.ts';
import { parseSetting } from './settings.ts';

// What no single value shows: mistakes between the parts of a scenario.

const BRAKE_BIT = 1 << GATES.indexOf('brake');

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

export function checkAcross(scenario: Scenario): void {
  const { events, duration, board, inverter, load, initial, record } = scenario;
  const refuse = (path: string, reason: string): never => {
    throw new InputError(`${path}: ${reason}`, placeOf(scenario, path));
  };
  const warn = (path: string, reason: string): void => {
    scenario.warnings.push(`${describePlace(placeOf(scenario, path))}: ${path}: ${reason}`);
  };

  for (const doubt of motorFigures(scenario).warnings) warn('motor', doubt);

  if (scenario.firmware) {
    const conditions = events.flatMap(({ when }) => when ?? []);
    const texts = [...record.signals, ...Object.values(scenario.measure), ...scenario.expect, ...conditions];
    scenario.warnings.push(...signWarnings(scenario.firmware, texts));
  }

  const names = events.flatMap((event) => ('fault' in event && event.name ? [event.name] : []));
  const clearable = new Set([...names, ...Object.keys(FAULT_KINDS), 'all']);
  for (const [index, event] of events.entries()) {
    if ('clear' in event && !clearable.has(event.clear)) {
      refuse(
        `events.${index}.clear`,
        `No fault has the name or kind "${event.clear}".${didYouMean(event.clear, clearable)}`,
      );
    }
  }
  const late = events.findIndex(({ at = 0 }) => at > duration);
  if (late >= 0)
    warn(`events.${late}.at`, `The run ends before this, at ${formatQuantity(duration, 'time')}.`);

  if (inverter.brakeResistance === undefined) {
    const brake = Object.entries(board.pins).find(([, wire]) => 'gate' in wire && wire.gate === 'brake');
    if (brake && !scenario.gates)
      refuse(`board.pins.${brake[0]}`, 'The brake gate needs inverter.brakeResistance.');
    if (scenario.gates?.masks.some((mask) => mask & BRAKE_BIT))
      refuse('gates', 'The brake gate needs inverter.brakeResistance.');
  }
  if (!scenario.motor.encoder && !scenario.gates) {
    const track = Object.entries(board.pins).find(
      ([, wire]) => 'sensor' in wire && wire.sensor.startsWith('encoder'),
    );
    if (track) refuse(`board.pins.${track[0]}`, 'The motor has no encoder. Give motor.encoder.lines.');
  }
  if (load.breakaway !== undefined && load.breakaway < load.friction) {
    refuse('load.breakaway', 'This cannot be less than load.friction.');
  }
  if (load.speed !== undefined && initial.speed !== 0 && initial.speed !== load.speed) {
    warn('initial.speed', 'This has no effect, since load.speed holds the shaft.');
  }
  const twice = record.signals.findIndex((name, index) => record.signals.indexOf(name) < index);
  if (twice >= 0) refuse(`record.signals.${twice}`, `"${record.signals[twice]}" is listed twice.`);
}
