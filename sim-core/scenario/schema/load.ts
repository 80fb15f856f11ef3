import { ANGLE, PASSIVE, SPEED, TORQUE } from './ranges.ts';
import {
  custom,
  type Field,
  mapping,
  named,
  optional,
  refined,
  shortOrFull,
  withDefault,
} from './structure.ts';
import { filePath, quantity, raw, readQuantity, signed, text, wholeNumber } from './values.ts';

const heldSpeed = custom(
  {
    description: 'A dynamometer holds the shaft at this speed; 0 rpm locks it. `free` lets it go.',
    title: 'shaft speed',
    dimension: 'speed',
    keywords: { type: ['string', 'number'] },
  },
  (value) => (/^\s*free\s*$/i.test(String(value)) ? undefined : readQuantity(value, 'speed', SPEED)),
);

const modelInFull = mapping({
  name: text('As the plugin registers it.'),
  parameters: withDefault(named(raw('value'), 100, 'Handed to the model as written.'), {}),
});
const modelByName = refined(text(undefined, 'name'), (name) => ({ name, parameters: {} }));

/** The range takes in seconds since 1970. */
export const shift = (more: string): Field<number> =>
  quantity('time', signed(1e10), `Added to the file's times. ${more}`);

const profileInFull = mapping({
  file: filePath('CSV with a time column.'),
  shift: withDefault(shift('A negative one moves them earlier.'), '0 s'),
});
const profileByName = refined(filePath(), (file) => ({ file, shift: 0 }));

const profile = (description: string): Field<{ file: string; shift: number }> =>
  shortOrFull(profileByName, profileInFull, description);

export const LOAD_FIELDS = {
  torque: withDefault(
    quantity('torque', TORQUE, 'Constant, against forward rotation, like a hanging weight.'),
    '0 mN*m',
  ),
  speed: optional(heldSpeed),
  friction: withDefault(quantity('torque', PASSIVE, 'Dry friction.'), '0 mN*m'),
  breakaway: optional(quantity('torque', PASSIVE, 'The dry friction at standstill, where that is higher.')),
  damping: withDefault(quantity('damping', PASSIVE, 'Viscous friction.'), '0 N*m*s/rad'),
  fan: withDefault(
    quantity('fan', PASSIVE, 'A drag that grows with the square of the speed.'),
    '0 mN*m/krpm^2',
  ),
  inertia: withDefault(quantity('inertia', PASSIVE, "Adds to the rotor's."), '0 g*cm^2'),
  ripple: optional(
    mapping(
      {
        torque: quantity('torque', TORQUE, 'Peak.'),
        periods: withDefault(wholeNumber([1, 1000], 'Per shaft turn.'), 1),
        phase: withDefault(quantity('angle', ANGLE, 'At shaft angle 0.'), '0 deg'),
      },
      { description: 'Adds torque·sin(periods·shaft angle + phase), as a compressor does.' },
    ),
  ),
  torqueProfile: optional(profile('CSV of time and torque, joined by straight lines. Adds to `torque`.')),
  speedProfile: optional(profile('CSV of time and speed. Holds the shaft, unless `speed` does.')),
  model: optional(
    shortOrFull(modelByName, modelInFull, 'A load model from a plugin. Its torque adds to the rest.'),
  ),
};
