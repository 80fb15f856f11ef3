import type { ScalarType } from '../../firmware/firmware.ts';
import { shift } from './load.ts';
import { EntryError, mapping, named, oneOrMore, optional, refined, withDefault } from './structure.ts';
import { choice, filePath, plainNumber, raw, text, wholeNumber } from './values.ts';
import { gateColumn, threshold } from './wires.ts';

const scalar = (encoding: ScalarType['encoding'], size: number): ScalarType => ({
  kind: 'scalar',
  encoding,
  size,
});

const TYPES = {
  uint8: scalar('unsigned', 1),
  int8: scalar('signed', 1),
  uint16: scalar('unsigned', 2),
  int16: scalar('signed', 2),
  uint32: scalar('unsigned', 4),
  int32: scalar('signed', 4),
  float: scalar('float', 4),
};

const declaration = refined(
  mapping({
    address: optional(wholeNumber([0, 0xffffffff], 'Such as $0080. Left out, it comes from the symbols.')),
    type: optional(
      choice(Object.keys(TYPES) as (keyof typeof TYPES)[], 'Left out, it comes from the symbols.'),
    ),
    scale: optional(plainNumber('For fixed point: the physical value is the stored one times this.')),
    unit: optional(text('Of the physical value.', 'unit')),
  }),
  ({ type, ...rest }) => {
    if (rest.scale === 0) throw new EntryError('scale', 'A scale cannot be zero.');
    return { ...rest, type: type && TYPES[type] };
  },
);

export const firmware = mapping({
  file: oneOrMore(
    filePath(),
    16,
    'ELF, S-records or Intel HEX. Several images load together, such as a bootloader and its application.',
  ),
  symbols: optional(
    oneOrMore(filePath(), 16, 'A .cdb or .map file, for an image that has no symbols of its own.'),
  ),
  set: withDefault(
    named(raw('value'), 10_000, 'Values for C variables and constants, which survive C start-up.'),
    {},
  ),
  variables: withDefault(
    named(
      declaration,
      10_000,
      'Declares `fw.NAME` where the symbols do not, or gives it a scale and a unit.',
    ),
    {},
  ),
});

export const gates = mapping({
  file: filePath('CSV with a time column and the columns ah, al, bh, bl, ch, cl.'),
  columns: optional(named(gateColumn, 100, 'The gate for each column of another name.')),
  threshold: optional(threshold('For columns in volts. Left out, it lies midway between their two levels.')),
  shift: optional(shift('Left out, a capture that begins before 0 is moved to begin at 0.')),
});
