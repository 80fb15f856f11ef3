import type { Cubic } from '../../plant-models/cubic.ts';
import type { RunEvent } from './run-event.ts';

/** Seconds. A sample this close before an edge is on it, and shows the value after it, whatever the rounding. */
export const SAME_INSTANT = 1e-10;

export interface SignalInfo {
  name: string;
  /** The unit in files and plots, such as `A`, `rpm` or `N*m`. Empty for a plain number. */
  unit: string;
  /** Digital signals are 0 or 1. Stepped ones, firmware variables and registers, hold between changes. */
  kind: 'analog' | 'digital' | 'stepped';
  group: 'plant' | 'gate' | 'sensor' | 'pin' | 'register' | 'firmware';
  description?: string;
}

/** Plain data, from a probe for one. */
export function infoOf({ name, unit, kind, group, description }: SignalInfo): SignalInfo {
  return { name, unit, kind, group, description };
}

/** Reads one signal, in its unit. It can be asked only about the span under way. */
export interface Probe extends SignalInfo {
  valueAt(time: number): number;
  /** Writes the signal as a cubic whose origin is `start`. */
  cubicFrom(start: number, out: Cubic): void;
  /** Of a digital pin: 1 while nothing drives it. */
  readonly floating?: Probe;
}

export interface SignalSource {
  signals(): SignalInfo[];
  /** Throws an InputError, with a suggestion, for a name that is not known. */
  probe(name: string): Probe;
}

/**
 * Follows the true waveforms. A run is handed over as spans that join end to end. Within one, each of the
 * observer's probes is a single cubic; jumps fall between spans. Observing never changes a run.
 */
export interface Observer {
  readonly probes: readonly Probe[];
  span(start: number, end: number): void;
  event?(event: RunEvent): void;
  /** An ADC held this pin's voltage. */
  sampled?(pin: string, time: number): void;
  /** Seconds between looks at registers, which announce no changes. 5 µs unless given. */
  readonly pollEvery?: number;
  /** Read after each span. Until an event comes, spans that end before this time may be left out. */
  readonly quietUntil?: number;
  /** True if spans may be cut wherever the run pauses, so that the observer is always up to date. */
  readonly live?: boolean;
  /** Ends a span with every step of the plant, even if no probe needs it. */
  readonly everyStep?: boolean;
}
