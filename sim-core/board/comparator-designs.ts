import { PHASES, type Phase } from '../../plant-models/parameters.ts';
import type { AnalogSignal } from '../../plant-models/signals.ts';
import type { Wire } from '../scenario/scenario.ts';
import { formatValue } from '../base/units/quantity.ts';
import type { ComparatorDesign } from './comparator.ts';
import { SHOWN_SIGNALS } from './signal-units.ts';
import { signalNumber } from './waveforms.ts';

type WireWith<Key extends string> = Extract<Wire, Record<Key, unknown>>;
type Terms = ComparatorDesign['terms'];

/** Amperes or volts. Keeps rounding from toggling an output whose input rests on its threshold. */
const LEAST_HYSTERESIS = 1e-6;

const term = (name: AnalogSignal, weight: number): Terms => [{ signal: signalNumber(name), weight }];

/** High past the threshold, on whichever side that is. */
export function levelComparator(wire: WireWith<'compare'>): ComparatorDesign {
  const rise = wire.above ?? -(wire.below ?? 0);
  return {
    terms: term(wire.compare, wire.above === undefined ? -1 : 1),
    rise,
    fall: rise - Math.max(wire.hysteresis, LEAST_HYSTERESIS),
    filter: wire.filter,
  };
}

export function describeThreshold({ compare, above, below }: WireWith<'compare'>): string {
  const { unit, scale } = SHOWN_SIGNALS[compare];
  const threshold = formatValue((above ?? below ?? 0) * scale, unit);
  return `${compare} ${above === undefined ? 'fell below' : 'rose above'} ${threshold}`;
}

/** The hysteresis lies evenly about zero. Without any, an input of exactly zero reads low. */
function aboutZero(
  terms: Terms,
  { hysteresis, filter }: { hysteresis: number; filter: number },
): ComparatorDesign {
  return {
    terms,
    rise: hysteresis / 2 + 2 * LEAST_HYSTERESIS,
    fall: LEAST_HYSTERESIS - hysteresis / 2,
    filter,
  };
}

export function signComparator(wire: WireWith<'sign'>): ComparatorDesign {
  return aboutZero(term(wire.sign, -1), wire);
}

export function zeroCrossComparator(wire: WireWith<'zeroCross'>, phase: Phase): ComparatorDesign {
  const references = {
    'half-bus': term('vbus', -1 / 2),
    'virtual-star': PHASES.flatMap((each) => term(`v${each}`, -1 / 3)),
    star: term('vn', -1),
  };
  return aboutZero([...term(`v${phase}`, 1), ...references[wire.reference]], wire);
}
