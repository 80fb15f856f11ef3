import type { MotorParameters } from '../parameters.ts';

/** What `temperature` reads for a motor with no thermal data, in °C. */
const ROOM_TEMPERATURE = 25;
/** The circuit's equations are derived anew each time the resistance has moved by this share. */
const RESISTANCE_STEP = 1e-3;

export interface HeatState {
  rise: number;
  warming: number;
}

/** One heat capacity, warmed by the copper loss and cooled through one thermal resistance. */
export class WindingHeat implements HeatState {
  /** Kelvin above ambient. */
  rise = 0;
  /** The resistance that the circuit uses, over its value at ambient. */
  warming = 1;
  thermal: MotorParameters['thermal'] = undefined;

  /** In °C, after `length` more seconds with this much copper loss in joules. */
  temperatureAfter(length: number, energy: number): number {
    return this.thermal ? this.thermal.ambient + this.riseAfter(length, energy) : ROOM_TEMPERATURE;
  }

  /** True if `warming` changed. */
  advance(length: number, energy: number): boolean {
    this.rise = this.riseAfter(length, energy);
    const warming = 1 + (this.thermal?.coefficient ?? 0) * this.rise;
    if (Math.abs(warming - this.warming) <= (RESISTANCE_STEP / 2) * this.warming) return false;
    // Half a step ahead, so that the resistance is right on average.
    this.warming = Math.max(0, warming * (1 + (Math.sign(warming - this.warming) * RESISTANCE_STEP) / 2.2));
    return true;
  }

  save(): HeatState {
    return { rise: this.rise, warming: this.warming };
  }

  private riseAfter(length: number, energy: number): number {
    if (!this.thermal || length === 0) return this.rise;
    const { resistance, timeConstant } = this.thermal;
    const settled = (resistance * energy) / length;
    return this.rise - (settled - this.rise) * Math.expm1(-length / timeConstant);
  }
}
