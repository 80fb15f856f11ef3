import { emfShape, PHASE_LAG, TURN, type BackEmf } from './back-emf.ts';
import { shown } from '../../notices.ts';
import type { SynchronousMotor } from '../../parameters.ts';

/** What a catalogue would print for the motor alone, under six-step drive at the link's voltage. SI. */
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

/** What other conventions make of a back-EMF whose peak between two terminals is 1. */
export interface EmfShares {
  /** kt over ke: the mean between the driven terminals over one step. */
  sixStep: number;
  /** Between two terminals. */
  rms: number;
  /** The amplitude of one phase's part that is in step with sin θ. */
  fundamental: number;
}

const SHARES = {
  sine: { sixStep: 3 / Math.PI, rms: Math.SQRT1_2, fundamental: 1 / Math.sqrt(3) },
  trapezoid: { sixStep: 1, rms: Math.sqrt(5) / 3, fundamental: 6 / Math.PI ** 2 },
};

export function emfShares(motor: BackEmf): EmfShares {
  if (motor.shape !== 'table') return SHARES[motor.shape];
  const { at } = emfShape(motor);
  const across = (angle: number): number => at(angle) - at(angle - PHASE_LAG);
  const mean = (from: number, width: number, value: (angle: number) => number): number => {
    const samples = Math.round((3600 * width) / TURN);
    let sum = 0;
    for (let i = 0; i < samples; i++) sum += value(from + ((i + 0.5) / samples) * width);
    return sum / samples;
  };
  return {
    // A+B- is driven from 30° to 90°, and B+A- half a turn later.
    sixStep: mean(Math.PI / 6, Math.PI / 3, (angle) => (across(angle) - across(angle + Math.PI)) / 2),
    rms: Math.sqrt(mean(0, TURN, (angle) => across(angle) ** 2)),
    fundamental: mean(0, TURN, (angle) => 2 * at(angle) * Math.sin(angle)),
  };
}

/** The bounds hold real motors from a gram to tens of kilograms; a slip of a thousand seldom stays inside. */
function doubts(motor: SynchronousMotor, voltage: number, figures: Omit<MotorFigures, 'warnings'>): string[] {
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
  // These figures say little of a motor whose torque is mostly from reluctance.
  if (motor.fluxMap && motor.polePairs * motor.inductance * stallCurrent > 100 * motor.ke) return [];
  const slowest = motor.ld || motor.fluxMap ? 1 : 0.1;
  const powered = voltage > 0;
  const checks: [boolean, string][] = [
    [
      powered && outside(idealRpm, 60, 150_000),
      `The motor would run at ${Number(idealRpm.toPrecision(3))} rpm ${at}. Check the supply's voltage, and the unit of ke, kt or kv: V/krpm or V/rpm, mN*m/A or N*m/A.`,
    ],
    [
      powered && outside(stallCurrent, 0.02, 5000),
      `The stall current is ${shown(stallCurrent, 'A')} ${at}. Check the unit of the resistance: ohm or mohm.`,
    ],
    [
      outside(electrical, 5e-6, slowest),
      `The electrical time constant L/R is ${shown(electrical, 's')}; motors have 5 us to ${shown(slowest, 's')}. Check the units of the inductance (H, mH or uH) and the resistance.`,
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
export function motorFigures(motor: SynchronousMotor, voltage: number): MotorFigures {
  const { resistance, friction, damping } = motor;
  const torqueConstant = motor.ke * emfShares(motor).sixStep;
  const stallCurrent = voltage / resistance;
  const stallTorque = torqueConstant * stallCurrent;
  const turns = stallTorque > friction;
  const noLoadSpeed = turns ? (stallTorque - friction) / (torqueConstant ** 2 / resistance + damping) : 0;
  const figures = {
    torqueConstant,
    noLoadSpeed,
    noLoadCurrent: turns ? (friction + damping * noLoadSpeed) / torqueConstant : stallCurrent,
    stallCurrent,
    stallTorque,
    electricalTimeConstant: motor.inductance / resistance,
    mechanicalTimeConstant: (resistance * motor.inertia) / torqueConstant ** 2,
  };
  return { ...figures, warnings: doubts(motor, voltage, figures) };
}
