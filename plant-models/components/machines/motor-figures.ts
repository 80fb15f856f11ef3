import { emfShape, PHASE_LAG } from './back-emf.ts';
import { shown } from '../../notices.ts';
import type { MotorParameters, PlantParameters } from '../../parameters.ts';

/** What a catalogue would print for the motor alone, under six-step drive at the supply's voltage. SI. */
export interface MotorFigures {
  /** N·m per ampere of supply current. */
  torqueConstant: number;
  noLoadSpeed: number;
  noLoadCurrent: number;
  stallCurrent: number;
  stallTorque: number;
  electricalTimeConstant: number;
  /** R·J/kt², without the load's inertia. */
  mechanicalTimeConstant: number;
  warnings: string[];
}

const RPM = Math.PI / 30;

/** kt over ke: the mean back-EMF between the driven terminals over one step, as a share of its peak. */
export function sixStepShare(motor: Pick<MotorParameters, 'shape' | 'table'>): number {
  if (motor.shape !== 'table') return motor.shape === 'sine' ? 3 / Math.PI : 1;
  const { at } = emfShape(motor);
  const samples = 600;
  let sum = 0;
  for (let i = 0; i < samples; i++) {
    // A+B- is driven from 30° to 90°, and B+A- half a turn later.
    const angle = Math.PI / 6 + ((i + 0.5) / samples) * (Math.PI / 3);
    sum += at(angle) - at(angle - PHASE_LAG) - at(angle + Math.PI) + at(angle + Math.PI - PHASE_LAG);
  }
  return sum / (2 * samples);
}

/** The bounds hold real motors from a gram to tens of kilograms; a slip of a thousand seldom stays inside. */
function doubts(motor: MotorParameters, voltage: number, figures: Omit<MotorFigures, 'warnings'>): string[] {
  const { torqueConstant, noLoadSpeed, stallCurrent, stallTorque } = figures;
  const { electricalTimeConstant: electrical, mechanicalTimeConstant: mechanical } = figures;
  const at = `at ${shown(voltage, 'V')}`;
  const idealRpm = voltage / torqueConstant / RPM;
  const outside = (value: number, least: number, most: number): boolean => value < least || value > most;
  if (torqueConstant < 0.5 * motor.ke) {
    return [
      'The back-EMF gives little or no forward torque under six-step drive. A table must begin where phase A crosses zero upward.',
    ];
  }
  const powered = voltage > 0;
  const checks: [boolean, string][] = [
    [
      powered && outside(idealRpm, 60, 150_000),
      `The motor would run at ${Number(idealRpm.toPrecision(3))} rpm ${at}. Check the unit of ke, kt or kv: V/krpm or V/rpm, mN*m/A or N*m/A.`,
    ],
    [
      powered && outside(stallCurrent, 0.02, 5000),
      `The stall current is ${shown(stallCurrent, 'A')} ${at}. Check the unit of the resistance: ohm or mohm.`,
    ],
    [
      outside(electrical, 5e-6, 0.1),
      `The electrical time constant L/R is ${shown(electrical, 's')}; motors have 5 us to 100 ms. Check the units of the inductance (H, mH or uH) and the resistance.`,
    ],
    [
      outside(mechanical, 1e-4, 2),
      `The mechanical time constant is ${shown(mechanical, 's')}; motors have 0.1 ms to 2 s. Check the unit of the inertia: 1 g*cm^2 is 1e-7 kg*m^2.`,
    ],
    [
      powered && motor.friction > 0.25 * stallTorque,
      `The friction, ${shown(motor.friction, 'N*m')}, is over a quarter of the stall torque, ${shown(stallTorque, 'N*m')} ${at}. Check its unit: mN*m or N*m.`,
    ],
    [
      motor.damping * motor.resistance > 0.25 * torqueConstant ** 2,
      'The damping takes over a fifth of the no-load speed. Check its unit: N*m*s/rad.',
    ],
    [
      powered && (motor.cogging?.torque ?? 0) > 0.5 * stallTorque,
      `The cogging torque is over half the stall torque, ${shown(stallTorque, 'N*m')} ${at}. Check its unit: mN*m or N*m.`,
    ],
    [
      motor.polePairs * noLoadSpeed > 500_000 * RPM && idealRpm <= 150_000,
      `At no load the rotor makes ${Math.round((motor.polePairs * noLoadSpeed) / RPM)} electrical rpm. Check that polePairs is half the number of poles.`,
    ],
  ];
  return checks.filter(([doubtful]) => doubtful).map(([, message]) => message);
}

/** From the equations of a DC motor, which leave out commutation and the inverter's losses. */
export function motorFigures({ motor, supply }: Pick<PlantParameters, 'motor' | 'supply'>): MotorFigures {
  const { resistance, friction, damping } = motor;
  const torqueConstant = motor.ke * sixStepShare(motor);
  const stallCurrent = supply.voltage / resistance;
  const stallTorque = torqueConstant * stallCurrent;
  const turns = stallTorque > friction;
  const noLoadSpeed = turns ? (stallTorque - friction) / (torqueConstant ** 2 / resistance + damping) : 0;
  const figures = {
    torqueConstant,
    noLoadSpeed,
    noLoadCurrent: stallCurrent - (torqueConstant * noLoadSpeed) / resistance,
    stallCurrent,
    stallTorque,
    electricalTimeConstant: motor.inductance / resistance,
    mechanicalTimeConstant: (resistance * motor.inertia) / torqueConstant ** 2,
  };
  return { ...figures, warnings: doubts(motor, supply.voltage, figures) };
}
