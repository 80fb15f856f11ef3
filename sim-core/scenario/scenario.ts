import type { GateName, InitialConditions, Phase, PlantParameters } from '../../plant-models/parameters.ts';
import type { PlantFault } from '../../plant-models/components/faults.ts';
import type { AnalogSignal, SensorName } from '../../plant-models/signals.ts';
import type { Level, SerialFormat } from '../mcu/controller.ts';
import type { Firmware } from '../firmware/firmware.ts';
import type { Place } from '../base/input-error.ts';
import type { RawValue } from '../base/units/unit.ts';

// A scenario once it is read: plain data in SI units, with presets, defaults and files filled in.
// Keys are named as in the file.

export type Wire =
  | { gate: GateName; activeLow: boolean }
  | { sensor: SensorName; activeLow: boolean }
  /** volts = offset + gain · signal, filtered, plus noise (volts RMS), held within `clip`. */
  | {
      sense: AnalogSignal;
      gain: number;
      offset: number;
      filter: number;
      noise: number;
      clip?: [number, number];
    }
  /** Exactly one of `above` and `below` is given. */
  | {
      compare: AnalogSignal;
      above?: number;
      below?: number;
      hysteresis: number;
      filter: number;
      activeLow: boolean;
    }
  /** High while the current is negative, as IS1 to IS3 expect. */
  | { sign: 'ia' | 'ib' | 'ic'; hysteresis: number; filter: number }
  /**
   * High while the terminal is above the reference. With several phases, the `select` pins, lowest bit
   * first, give the place in the list of the one that is passed on.
   */
  | {
      zeroCross: Phase[];
      select: string[];
      reference: 'half-bus' | 'virtual-star' | 'star';
      hysteresis: number;
      filter: number;
    }
  /** The level of another pin, as a jumper would give it. */
  | { follow: string }
  | { level: Level }
  | { voltage: number };

export interface BoardSettings {
  mcu: string;
  crystal: number;
  vdd: number;
  reference: number;
  pins: Record<string, Wire>;
  /** The terminal's side of the line. Whatever is left out follows the firmware's own settings and pins. */
  serial?: { baud?: number; send?: string; receive?: string; breaks?: 'zero' | 'ignore' } & Partial<
    Omit<SerialFormat, 'bitTime'>
  >;
}

export type BoardFault =
  | { fault: 'analog-offset' | 'analog-noise' | 'analog-stuck'; pin: string; voltage: number }
  | { fault: 'analog-gain'; pin: string; factor: number }
  | { fault: 'pin-pulse'; pin: string; level: Level; width: number }
  | { fault: 'comparator-dead'; pin: string }
  | { fault: 'vdd-dip'; voltage: number };

export type Fault = PlantFault | BoardFault;

export type Action =
  | { set: Record<string, RawValue>; ramp?: number }
  /** `name` lets a later `clear` end it. */
  | (Fault & { name?: string })
  /** Ends the active faults of this name or kind, or `all`. */
  | { clear: string }
  | { send: number[] };

/** Exactly one of `at` and `when` is given. */
export type ScenarioEvent = Action & { at?: number; when?: string; for?: number };

/** The gate mask from each time on. */
export interface GateCapture {
  times: Float64Array;
  masks: Uint8Array;
}

export const RECORD_MODES = ['sample', 'mean'] as const;

export interface RowSettings {
  /** Seconds. */
  every: number;
  mode?: (typeof RECORD_MODES)[number];
}

export interface Scenario extends PlantParameters {
  file: string;
  name: string;
  description?: string;
  duration: number;
  seed: number;
  /** Exactly one of `firmware` and `gates` is given. */
  firmware?: Firmware & { set: Record<string, RawValue> };
  gates?: GateCapture;
  board: BoardSettings;
  load: PlantParameters['load'] & { model?: { name: string; parameters: Record<string, RawValue> } };
  initial: InitialConditions;
  events: ScenarioEvent[];
  record: RowSettings & { signals: string[] };
  measure: Record<string, string>;
  expect: string[];
  /** Where each value was written, by dotted path: `expect.0`, `board.pins.PWM1`, `events.2.set.fw.kp`. */
  places: Record<string, Place>;
  /** Every file that was read, the scenario first. */
  inputs: string[];
  /** The firmware's among them. */
  warnings: string[];
}

/** The place of a value, or of the nearest mapping that holds it. */
export function placeOf(scenario: Pick<Scenario, 'places' | 'file'>, path: string): Place {
  for (let key = path; key; key = key.slice(0, Math.max(0, key.lastIndexOf('.')))) {
    if (Object.hasOwn(scenario.places, key)) return scenario.places[key];
  }
  return { file: scenario.file };
}
