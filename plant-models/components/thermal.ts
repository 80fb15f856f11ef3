import type { MotorParameters } from '../parameters.ts';

/** For a motor that gives none, in °C and per kelvin. */
const ROOM_TEMPERATURE = 25;
const COPPER_COEFFICIENT = 0.0039;
/** The circuit's equations are derived anew each time the resistance has moved by this share. */
const RESISTANCE_STEP = 1e-3;

export interface HeatState {
  temperature: number;
  warming: number;
}

/** At which the resistances are given. */
export function referenceTemperature(motor: MotorParameters): number {
  return motor.referenceTemperature ?? motor.thermal?.ambient ?? ROOM_TEMPERATURE;
}

/** The winding starts at ambient temperature. With no thermal data, its resistance is the one given. */
export function startingTemperature(motor: MotorParameters, given: number | undefined): number {
  return given ?? motor.thermal?.ambient ?? referenceTemperature(motor);
}

/** The resistances at this temperature, over their values as given. */
export function warmingAt(motor: MotorParameters, temperature: number): number {
  const coefficient = motor.thermal?.coefficient ?? COPPER_COEFFICIENT;
  return Math.max(RESISTANCE_STEP, 1 + coefficient * (temperature - referenceTemperature(motor)));
}

/** One heat capacity, warmed by the copper loss and cooled through one thermal resistance. */
export class WindingHeat implements HeatState {
  temperature: number;
  /** As the circuit has it. */
  warming: number;

  constructor(
    public motor: MotorParameters,
    initial: number | undefined,
  ) {
    this.temperature = startingTemperature(motor, initial);
    this.warming = warmingAt(motor, this.temperature);
  }

  /** In °C, after `length` more seconds with this much copper loss in joules. */
  temperatureAfter(length: number, energy: number): number {
    const { thermal } = this.motor;
    if (!thermal || length === 0) return this.temperature;
    const settled = thermal.ambient + (thermal.resistance * energy) / length;
    return this.temperature - (settled - this.temperature) * Math.expm1(-length / thermal.timeConstant);
  }

  /** True if `warming` changed. */
  advance(length: number, energy: number): boolean {
    this.temperature = this.temperatureAfter(length, energy);
    const warming = warmingAt(this.motor, this.temperature);
    if (Math.abs(warming - this.warming) <= (RESISTANCE_STEP / 2) * this.warming) return false;
    // Half a step ahead, so that the resistance is right on average.
    this.warming = warming * (1 + (Math.sign(warming - this.warming) * RESISTANCE_STEP) / 2.2);
    return true;
  }

  save(): HeatState {
    return { temperature: this.temperature, warming: this.warming };
  }
}
