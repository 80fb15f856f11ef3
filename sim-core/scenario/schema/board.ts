import type { BoardSettings, Wire } from '../scenario.ts';
import { LOGIC_SUPPLY } from './ranges.ts';
import { mapping, named, optional, refined, withDefault } from './structure.ts';
import { choice, quantity, text, wholeNumber } from './values.ts';
import { wire } from './wires.ts';

export const BOARD_FIELDS = {
  extends: optional(
    text('A preset or a board file. Without one, only the pins given here are wired.', 'preset or file'),
  ),
  description: optional(text('For people.')),
  mcu: withDefault(text('`mr32`, `mr16`, `atmega328p`, or one that a plugin adds.', 'name'), 'mr32'),
  crystal: withDefault(quantity('frequency', [1e3, 1e8], "The MCU's crystal."), '4 MHz'),
  vdd: withDefault(quantity('voltage', LOGIC_SUPPLY, "The MCU's supply."), '5 V'),
  reference: withDefault(quantity('voltage', [0.1, 10], "The ADC's full scale."), '5 V'),
  pins: withDefault(
    named(
      wire,
      500,
      'What each pin is wired to. An unwired input reads low. `none` unwires a pin of the extended board.',
    ),
    {},
  ),
  serial: optional(
    mapping(
      {
        baud: optional(wholeNumber([1, 10_000_000], 'Bits per second.')),
        dataBits: optional(wholeNumber([5, 9], 'Without the parity bit.')),
        parity: optional(choice(['none', 'even', 'odd'], 'The bit after the data.')),
        send: optional(text('The pin that the terminal drives.', 'pin')),
        receive: optional(
          text('The pin that the terminal listens to. If that is `send` too, it hears its own bytes.', 'pin'),
        ),
        breaks: optional(
          choice(
            ['zero', 'ignore'],
            'Whether a break reads as a byte of 0. Unless given, it does only on one wire.',
          ),
        ),
      },
      {
        description:
          "The terminal's side of the serial line. Whatever is left out follows the firmware's own settings.",
      },
    ),
  ),
};

export const board = refined(
  mapping(BOARD_FIELDS),
  ({ mcu, crystal, vdd, reference, pins, serial }): BoardSettings => {
    const wired = Object.entries(pins).filter((entry): entry is [string, Wire] => entry[1] !== undefined);
    return { mcu, crystal, vdd, reference, pins: Object.fromEntries(wired), serial };
  },
);
