import type { EnergyLedger } from '../../plant-models/signals.ts';
import type { CpuProfile } from '../mcu/controller.ts';
import type { Verdict } from '../measures/verdict.ts';
import type { EventKind, RunEvent } from '../base/run-event.ts';

/** Plain data, and the same on every run of a scenario. */
export interface RunResult extends Verdict {
  name: string;
  /** Seconds simulated. */
  time: number;
  firmwareHash?: string;
  /** The first events of each kind, in time order; `eventCounts` counts them all. */
  events: RunEvent[];
  eventCounts: Record<EventKind, number>;
  /** What the firmware sent to the terminal, one character per byte. */
  serial: string;
  /** rpm. */
  finalSpeed: number;
  /** Amperes, from the true waveforms. */
  peakPhaseCurrent: number;
  peakLinkCurrent: number;
  energy: EnergyLedger;
  profile?: CpuProfile;
  /** The likely reason, when the motor stands still at the end. */
  standstill?: string;
}
