import type { Measure } from '../call.ts';
import { always, never, received } from './always.ts';
import { at, final } from './at.ts';
import { count, edges, first, delay, tripLatency, frequency } from './occurrences.ts';
import { max, min, peak, ripple } from './extremes.ts';
import { iae, overshoot, riseTime, settlingTime, steadyError } from './step-response.ts';
import { integral, mean, i2t, rms, std } from './integral.ts';
import { thd } from './thd.ts';

/** By the name that expressions call them. */
export const MEASURES: ReadonlyMap<string, Measure> = new Map(
  Object.entries({
    min,
    max,
    peak,
    ripple,
    mean,
    rms,
    std,
    integral,
    i2t,
    at,
    final,
    riseTime,
    overshoot,
    settlingTime,
    steadyError,
    iae,
    thd,
    always,
    never,
    first,
    count,
    edges,
    frequency,
    delay,
    tripLatency,
    received,
  }),
);
