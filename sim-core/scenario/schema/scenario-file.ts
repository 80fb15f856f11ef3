import type * as z from 'zod/mini';
import { InputError } from '../../base/input-error.ts';
import { sweepSection, tuneSection } from './studies.ts';
import { LIMITS } from '../../base/text/limits.ts';
import { RECORD_MODES } from '../scenario.ts';
import { board } from './board.ts';
import { firmware, gates } from './controller.ts';
import { event } from './event.ts';
import { LOAD_FIELDS } from './load.ts';
import { motor } from './motor.ts';
import { INVERTER_FIELDS, supply } from './power.ts';
import { ANGLE, INTERVAL, SPEED, SUPPLY_VOLTAGE, TEMPERATURE } from './ranges.ts';
import { custom, type Field, forms, list, mapping, named, optional, withDefault } from './structure.ts';
import { choice, filePath, quantity, text, wholeNumber } from './values.ts';

/** A section that may be written as one word. The loader has spelled that out before the schema sees it. */
function section<T>(short: Field, full: Field<T>, description: string): Field<T> {
  return forms(
    () => [short as Field<T>, full],
    () => full,
    { description },
  );
}

const version = custom({ description: 'Of this format.', keywords: { enum: [1] } }, (value) => {
  if (Number(value) !== 1) throw new InputError(`This Dyno08 reads version 1 of the format, not "${value}".`);
  return 1;
});
const presetOrFile = text(undefined, 'preset or file');
const expression = text(undefined, 'expression');

export const scenarioFile = mapping({
  version,
  name: optional(text("Shown in summaries and reports. The file's name unless given.")),
  description: optional(text('What the scenario shows.')),
  duration: quantity('time', INTERVAL, 'Simulated time.'),
  seed: withDefault(wholeNumber([0, 2 ** 32 - 1], 'For noise. The same seed gives the same run.'), 1),
  firmware: optional(section(filePath(), firmware, 'The image to run. Give `firmware` or `gates`.')),
  gates: optional(section(filePath(), gates, 'Gate signals to replay, with no MCU.')),
  motor: section(presetOrFile, motor, 'A three-phase motor. `dyno08 list` names the presets.'),
  supply: withDefault(supply, {}),
  inverter: withDefault(
    mapping(INVERTER_FIELDS, { description: 'Six switches, each with a diode across it.' }),
    {},
  ),
  board: withDefault(section(presetOrFile, board, 'The MCU, and how its pins meet the plant.'), 'default'),
  load: withDefault(mapping(LOAD_FIELDS, { description: 'What the shaft drives.' }), {}),
  initial: withDefault(
    mapping(
      {
        angle: withDefault(
          quantity('angle', ANGLE, "Electrical. At 0°, phase A's back-EMF crosses zero upward."),
          '0 deg',
        ),
        speed: withDefault(quantity('speed', SPEED, 'Of a free shaft.'), '0 rpm'),
        vbus: optional(
          quantity(
            'voltage',
            SUPPLY_VOLTAGE,
            "The link capacitor's. Left out, it is charged, as the supply would leave it.",
          ),
        ),
        temperature: optional(
          quantity('temperature', TEMPERATURE, "The winding's. Left out, it is `motor.thermal.ambient`."),
        ),
      },
      { description: 'The plant at time 0.' },
    ),
    {},
  ),
  events: withDefault(list(event, { most: LIMITS.events }, 'What happens during the run, in any order.'), []),
  record: withDefault(
    mapping(
      {
        every: withDefault(
          quantity('time', INTERVAL, 'Between rows. It never changes the run or its measures.'),
          '50 us',
        ),
        mode: withDefault(
          choice(
            RECORD_MODES,
            'What a row of CSV holds: the value at its time, or the exact mean over the interval that ends then.',
          ),
          'sample',
        ),
        signals: withDefault(
          list(
            text(undefined, 'signal'),
            { least: 1, most: LIMITS.recordedSignals },
            'The columns, in order.',
          ),
          ['ia', 'ib', 'ic', 'ibus', 'vbus', 'speed', 'torque'],
        ),
      },
      { description: 'What goes into CSV, VCD and the plots of a report.' },
    ),
    {},
  ),
  measure: withDefault(named(expression, LIMITS.expressions, 'Figures to work out and report, by name.'), {}),
  expect: withDefault(
    list(expression, { most: LIMITS.expressions }, 'Conditions that must hold for the run to pass.'),
    [],
  ),
  sweep: optional(sweepSection),
  tune: optional(tuneSection),
  $schema: optional(text('For editors of JSON files. Dyno08 ignores it.')),
});

export type ScenarioFile = z.output<typeof scenarioFile>;
