import type { Measure } from '../measure.ts';
import { always, never } from './always.ts';
import { at, final } from './at.ts';
import { count } from './count.ts';
import { delay, tripLatency } from './delay.ts';
import { edges } from './edges.ts';
import { max, min, peak, ripple } from './extremes.ts';
import { first } from './first.ts';
import { frequency } from './frequency.ts';
import { iae } from './iae.ts';
import { integral, mean } from './integral.ts';
import { overshoot } from './overshoot.ts';
import { received } from './received.ts';
import { riseTime } from './rise-time.ts';
import { settlingTime } from './settling-time.ts';
import { i2t, rms } from './squares.ts';
import { std } from './std.ts';
import { steadyError } from './steady-error.ts';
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
