import { magnitude } from '../expression/arithmetic.ts';
import type { Measure } from '../measure.ts';
import { trackIntegral } from './integral.ts';
import { errorOf } from './step.ts';

/** The integrated absolute error. The target may be a signal too. */
export const iae: Measure = {
  parameters: 'signal, target',
  create(call) {
    const error = errorOf(call.term(), call.term());
    const area = trackIntegral(call, magnitude(error));
    // A speed's integral is an angle, but nobody thinks of its error in degrees.
    const { factor, exponent, label } = error.unit;
    return label === 'rpm' ? { ...area, unit: { ...area.unit, factor, exponent, label: 'rpm*s' } } : area;
  },
};
