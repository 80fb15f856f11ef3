import {
  GATES,
  type GateName,
  type InitialConditions,
  type LoadModel,
  type PlantParameters,
  type Slopes,
  type SynchronousMotor,
} from '../parameters.ts';
import type { ActiveFault, PlantFault } from '../components/faults.ts';
import { Plant } from '../plant.ts';
import { ANALOG_SIGNALS, type AnalogSignal } from '../signals.ts';
import { cubicAt } from '../cubic.ts';

export const RPM = Math.PI / 30;
export const DEGREE = Math.PI / 180;

/** Another kind of machine is one with magnets, and more keys. */
export type DriveParameters = PlantParameters & { motor: SynchronousMotor };
export type Changes = { [Part in keyof DriveParameters]?: Partial<DriveParameters[Part]> };

/** A small 24 V drive. */
const DRIVE: DriveParameters = {
  motor: {
    resistance: 1.2,
    inductance: 0.8e-3,
    ke: 4.2 / (1000 * RPM),
    shape: 'trapezoid',
    polePairs: 2,
    inertia: 2.4e-6,
    friction: 2e-3,
    damping: 1e-5,
    halls: { placement: 120 * DEGREE, offsets: [0, 0, 0] },
  },
  supply: { voltage: 24, resistance: 0.1, capacitance: 470e-6, absorbs: true },
  inverter: {
    type: 'mosfet',
    onResistance: 0.05,
    saturationVoltage: 0,
    diodeDrop: 0.8,
    diodeResistance: 0.02,
    turnOnDelay: 0,
    turnOffDelay: 0,
  },
  load: { torque: 0, friction: 0, damping: 0, fan: 0, inertia: 0 },
};

export function drive(changes: Changes = {}, base = DRIVE): DriveParameters {
  return {
    motor: { ...base.motor, ...changes.motor },
    supply: { ...base.supply, ...changes.supply },
    inverter: { ...base.inverter, ...changes.inverter },
    load: { ...base.load, ...changes.load },
  };
}

export const gateMask = (...names: GateName[]) =>
  names.reduce((mask, name) => mask | (1 << GATES.indexOf(name)), 0);

/** The upper and the lower switch for forward torque, by Hall code. */
export const SIX_STEP: Record<number, [GateName, GateName]> = {
  0b101: ['ah', 'bl'],
  0b001: ['ah', 'cl'],
  0b011: ['bh', 'cl'],
  0b010: ['bh', 'al'],
  0b110: ['ch', 'al'],
  0b100: ['ch', 'bl'],
};

/** Drives a plant by hand. */
export class Rig {
  readonly plant: Plant;
  steps = 0;
  /** Called for each step before it is run, with its end. */
  onStep?: (end: number) => void;
  private faults: ActiveFault[] = [];
  private nextId = 0;

  constructor(
    public parameters: DriveParameters,
    initial: Partial<InitialConditions> = {},
    model?: LoadModel,
  ) {
    this.plant = new Plant(parameters, { angle: 60 * DEGREE, speed: 0, ...initial }, model);
  }

  gates(...names: GateName[]) {
    this.plant.setGates(gateMask(...names));
    return this;
  }

  /** `control` gives the gate mask before each step. */
  runTo(time: number, control?: (sensors: number) => number) {
    const { plant } = this;
    while (plant.time < time) {
      if (control) plant.setGates(control(plant.sensors));
      const end = Math.min(plant.stepEnd(), time);
      this.onStep?.(end);
      plant.advance(end);
      this.steps++;
    }
    return this;
  }

  /** Ideal Hall commutation at full voltage. */
  commutateTo(time: number, direction = 1) {
    return this.runTo(time, (sensors) => gateMask(...SIX_STEP[(direction > 0 ? sensors : ~sensors) & 7]));
  }

  value(signal: AnalogSignal, time = this.plant.time) {
    return cubicAt(this.plant.cubic(ANALOG_SIGNALS.indexOf(signal)), time - this.plant.time);
  }

  /** Returns what clears it. */
  inject(fault: PlantFault) {
    const active = { id: this.nextId++, since: this.plant.time, fault };
    this.faults.push(active);
    this.set({});
    return () => {
      this.faults = this.faults.filter((other) => other !== active);
      this.set({});
    };
  }

  set(changes: Changes, slopes: Slopes = {}) {
    this.parameters = drive(changes, this.parameters);
    this.plant.configure(this.parameters, this.faults, slopes);
    return this;
  }
}
