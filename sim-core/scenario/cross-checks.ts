import { idleVoltage } from '../../plant-models/components/drive.ts';
import { inductionFigures } from '../../plant-models/components/machines/induction-figures.ts';
import { motorFigures } from '../../plant-models/components/machines/motor-figures.ts';
import { referenceTemperature } from '../../plant-models/components/thermal.ts';
import { GATES } from '../../plant-models/parameters.ts';
import { atPlace, describePlace, InputError } from '../base/input-error.ts';
import { didYouMean } from '../base/suggest.ts';
import { formatQuantity } from '../base/units/quantity.ts';
import { FAULT_KINDS } from './fault-kinds.ts';
import { placeOf, type Scenario } from './scenario.ts';
import { keFrom, MOTOR_CONSTANTS, type Qualified } from './schema/motor-constants.ts';
import { RESISTANCES } from './schema/motor.ts';
import { ALTERNATING } from './schema/power.ts';
import { readSetting } from './settings.ts';
import { nodeAt, plainOf, type Tree } from './tree.ts';

// What no single value shows: mistakes between the parts of a scenario.

const BRAKE_BIT = 1 << GATES.indexOf('brake');
const NEEDS_RESISTOR = 'The brake gate needs inverter.brakeResistance.';

/** The plant knows only ke. */
export function convertMotorConstants(scenario: Scenario): void {
  const { motor } = scenario;
  for (const [index, event] of scenario.events.entries()) {
    if (!('set' in event)) continue;
    const changes = Object.entries(event.set).map(([path, value]) => {
      const constant = MOTOR_CONSTANTS.find((name) => path === `motor.${name}`);
      const given = constant && (readSetting(path, value) as number | Qualified);
      const isPlain = constant === 'ke' && typeof given === 'number';
      if (!given || isPlain || motor.type === 'induction' || motor.fluxMap) return [path, value] as const;
      const ke = atPlace(placeOf(scenario, `events.${index}.set.${path}`), () =>
        keFrom(constant, given, motor),
      );
      return ['motor.ke', `${ke} V*s/rad`] as const;
    });
    event.set = Object.fromEntries(changes);
  }
}

function checkMistakes(scenario: Scenario, tree: Tree): void {
  const { events, board, gates, inverter, motor, supply, load, record } = scenario;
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
    if (supply.prechargeResistance === undefined && 'gate' in wire && wire.gate === 'relay')
      refuse(`board.pins.${pin}`, 'The relay needs supply.prechargeResistance.');
    if (!motor.encoder && 'sensor' in wire && wire.sensor.startsWith('encoder')) {
      refuse(`board.pins.${pin}`, 'The motor has no encoder. Give motor.encoder.lines.');
    }
  }

  const voltage = nodeAt(tree, ['supply', 'voltage']);
  if (supply.type !== 'mains' && voltage && ALTERNATING.test(String(plainOf(voltage))))
    refuse('supply.voltage', 'This is an alternating voltage. Add "type: mains".');
  if (load.breakaway !== undefined && load.breakaway < load.friction) {
    refuse('load.breakaway', 'This cannot be less than load.friction.');
  }
  const twice = record.signals.findIndex((name, index) => record.signals.indexOf(name) < index);
  if (twice >= 0) refuse(`record.signals.${twice}`, `"${record.signals[twice]}" is listed twice.`);
}

/** Each with the path that it is about. */
function motorDoubts({ motor, supply }: Scenario, tree: Tree): [string, string][] {
  const vbus = idleVoltage(supply);
  const { warnings } = motor.type === 'induction' ? inductionFigures(motor, vbus) : motorFigures(motor, vbus);
  const found = warnings.map((doubt): [string, string] => ['motor', doubt]);
  const written = (key: string): Tree | undefined => nodeAt(tree, ['motor', key]);

  // Far from room temperature it matters at which one a resistance is meant, unless its own file says so.
  const givenIn = RESISTANCES.map(written).find(Boolean)?.place.file;
  const stated = written('referenceTemperature')?.place.file;
  const isClear =
    stated !== undefined &&
    (stated === givenIn ||
      stated === tree.place.file ||
      [stated, givenIn].some((file) => file?.startsWith('--')));
  if (!isClear && Math.abs((motor.thermal?.ambient ?? 25) - 25) > 15) {
    const doubt = `The resistance counts as given at ${referenceTemperature(motor)} degC. Confirm or change that with motor.referenceTemperature.`;
    found.push(['motor.thermal.ambient', doubt]);
  }
  const connection = written('connection');
  const ofStar = ['ld', 'fluxLinkage', 'fluxMap'].filter(written);
  if (connection && /delta/i.test(String(plainOf(connection))) && ofStar.length > 0) {
    const doubt = `This is only for phaseResistance and phaseInductance. ${ofStar.join(' and ')} count per phase of the equivalent star.`;
    found.push(['motor.connection', doubt]);
  }
  return found;
}

function doubts(scenario: Scenario, tree: Tree): string[] {
  const { events, duration, supply, load, initial, firmware, board } = scenario;
  const at = (path: string, doubt: string): string =>
    `${describePlace(placeOf(scenario, path))}: ${path}: ${doubt}`;
  const found = motorDoubts(scenario, tree).map(([path, doubt]) => at(path, doubt));
  const hasRelay = Object.values(board.pins).some((wire) => 'gate' in wire && wire.gate === 'relay');
  if (firmware && supply.prechargeResistance !== undefined && !hasRelay)
    found.push(
      at(
        'supply.prechargeResistance',
        'No pin drives the relay, so this stays in series. Wire one, such as "PTC0: relay".',
      ),
    );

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
export function checkAcross(scenario: Scenario, tree: Tree): void {
  checkMistakes(scenario, tree);
  scenario.warnings.push(...doubts(scenario, tree));
}
