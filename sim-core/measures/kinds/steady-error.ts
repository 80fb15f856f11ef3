import { magnitude } from '../expression/arithmetic.ts';
import { termUnit } from '../expression/term-unit.ts';
import { constant } from '../expression/term.ts';
import type { Measure } from '../measure.ts';
import { trackMean } from './integral.ts';
import { errorOf } from './step.ts';

/** The size of the mean error. Without a window, over the last tenth of the run. */
export const steadyError: Measure = {
  parameters: 'signal, target',
  create(call) {
    const error = errorOf(call.term(), call.term());
    const { from = constant(0.9 * call.duration, termUnit('s')), to } = call.window();
    return magnitude(trackMean(call, error, { from, to }));
  },
};
