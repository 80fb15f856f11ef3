import type { GateName } from '../parameters.ts';
import type { Experiment } from './experiment.ts';
import { DEGREE, gateMask } from './rig.ts';

/** The upper and lower switch of each forward step, from 30°. */
export const STEPS: [GateName, GateName][] = [
  ['ah', 'bl'],
  ['ah', 'cl'],
  ['bh', 'cl'],
  ['bh', 'al'],
  ['ch', 'al'],
  ['ch', 'bl'],
];

export interface Modulation {
  /** Which switches chop: the upper, the upper against its own lower, both, or all six in a sine. */
  scheme: 'top' | 'complementary' | 'hard' | 'sine';
  /** The duty, or a sine's depth. */
  duty: number;
  period: number;
  deadTime: number;
  /** Electrical: at the start, and per second. */
  angle: number;
  rate: number;
}

/** Centre-aligned PWM that takes the angle once in each period. */
export function modulate(
  { scheme, duty, period, deadTime, angle, rate }: Modulation,
  duration: number,
): Experiment['gates'] {
  const gates: Experiment['gates'] = [];
  for (let n = 0; n * period < duration; n++) {
    const theta = angle + rate * (n + 0.5) * period;
    // Each gate's time on, from and to, counted from the period's start.
    const pulses: [GateName, number, number][] = [];
    const chop = (gate: GateName, share: number, against?: GateName) => {
      const [rise, fall] = [(period * (1 - share)) / 2, (period * (1 + share)) / 2];
      pulses.push([gate, rise + (against ? deadTime : 0), fall]);
      if (against) pulses.push([against, 0, rise], [against, fall + deadTime, period]);
    };
    const lowerOf = (gate: GateName) => `${gate[0]}l` as GateName;
    if (scheme === 'sine') {
      (['ah', 'bh', 'ch'] as const).forEach((gate, leg) =>
        chop(gate, (1 + duty * Math.sin(theta - leg * 120 * DEGREE)) / 2, lowerOf(gate)),
      );
    } else {
      const [upper, lower] = STEPS.at(Math.floor((theta - 30 * DEGREE) / (60 * DEGREE)) % 6)!;
      chop(upper, duty, scheme === 'complementary' ? lowerOf(upper) : undefined);
      if (scheme === 'hard') chop(lower, duty);
      else pulses.push([lower, 0, period]);
    }
    // Whole tens of nanoseconds, so that no two edges are too close for ngspice to tell apart.
    const tick = (time: number) => Math.round(time * 1e8);
    const edges = [...new Set([0, ...pulses.flatMap(([, from, to]) => [tick(from), tick(to)])])].sort(
      (a, b) => a - b,
    );
    for (const edge of edges.filter((at) => at < tick(period))) {
      const on = pulses.filter(([, from, to]) => tick(from) <= edge && edge < tick(to));
      gates.push({ at: (tick(n * period) + edge) / 1e8, mask: gateMask(...on.map(([gate]) => gate)) });
    }
  }
  return gates;
}
