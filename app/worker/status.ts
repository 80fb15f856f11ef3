import type { EnergyLedger } from '../../plant-models/signals.ts';
import type { SerialFormat, CpuProfile } from '../../sim-core/mcu/controller.ts';
import type { EventKind, RunEvent } from '../../sim-core/base/run-event.ts';
import type { Simulation } from '../../sim-core/engine/simulation.ts';
import type { CircuitState } from '../../sim-core/analysis/timeline/inspect.ts';
import type { SessionState, SessionStatus } from '../../sim-core/session/session.ts';
import type { Failure } from './channel.ts';

/** Where the run on screen stands. */
export interface LiveStatus extends Omit<SessionStatus, 'state'> {
  /** `empty` while there is no session. */
  state: SessionState | 'empty';
  /** Rises with every load, restart and rewind: what was known of an earlier one is stale. */
  epoch: number;
}

export const NO_RUN: LiveStatus = { state: 'empty', time: 0, ratio: 0, epoch: 0 };

/** The drive at the moment at which the run stands. */
export interface Present {
  /** The signals that the page watches, in their units. */
  values: Record<string, number | undefined>;
  /** The settable paths that it watches, in SI. */
  settings: Record<string, number | boolean | undefined>;
  faults: ReturnType<Simulation['activeFaults']>;
  circuit: CircuitState;
  energy: EnergyLedger;
  /** Such as a shoot-through, which enters the log only when it ends. */
  unfinished: RunEvent[];
  /** Seconds. */
  pwmPeriod?: number;
  serialFormat?: SerialFormat;
  profile?: CpuProfile;
  /** The likely reason, if the motor does not turn. */
  standstill?: string;
}

export interface Log {
  events: RunEvent[];
  /** The kinds of which only the first and latest events are listed. */
  thinned: EventKind[];
  /** The latest bytes that the firmware sent. */
  serial: Uint8Array;
}

/** What has changed since the page last asked. */
export interface Update {
  status: LiveStatus;
  present?: Present;
  log?: Log;
  /** Seconds: the latest trigger whose capture is whole. */
  triggered?: number;
  /** Why the run failed. */
  failure?: Failure;
}
