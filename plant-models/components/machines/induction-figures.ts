import { shown } from '../../notices.ts';
import type { InductionMotor } from '../../parameters.ts';
import { SQRT3 } from './machine.ts';

/** What a catalogue would print, from the T circuit on a sine supply. SI; currents and voltages are RMS. */
export interface InductionFigures {
  /** Between terminals, and Hz. */
  voltage: number;
  frequency: number;
  synchronousSpeed: number;
  magnetizingCurrent: number;
  startingCurrent: number;
  startingTorque: number;
  breakdownTorque: number;
  breakdownSlip: number;
  /** At the rated torque, or else at half the breakdown torque. Undefined if the motor cannot give it. */
  loaded: { torque: number; slip: number; current: number } | undefined;
  rotorTimeConstant: number;
  warnings: string[];
}

/** Without a rating: the most that the link can give as a sine, at this frequency. */
const USUAL_FREQUENCY = 50;

export function inductionFigures(motor: InductionMotor, vbus: number): InductionFigures {
  const { statorResistance: rs, rotorResistance: rr, magnetizingInductance, polePairs } = motor;
  const { voltage, frequency, torque } = motor.rating ?? {
    voltage: vbus / Math.SQRT2,
    frequency: USUAL_FREQUENCY,
  };
  const omega = 2 * Math.PI * frequency;
  const [xs, xr, xm] = [motor.statorLeakage, motor.rotorLeakage, magnetizingInductance].map((l) => omega * l);
  const phase = voltage / SQRT3;
  const synchronousSpeed = omega / polePairs;

  // The stator and the magnetizing branch as a Thévenin source, which feeds the rotor's resistance over the slip.
  const noLoad = Math.hypot(rs, xs + xm);
  const source = (phase * xm) / noLoad;
  const r = rs * (xm / noLoad) ** 2;
  const x = (xm * (rs * rs + xs * (xs + xm))) / noLoad ** 2 + xr;
  const pull = (3 * source ** 2) / synchronousSpeed;
  const torqueAt = (slip: number): number => (pull * rr) / slip / ((r + rr / slip) ** 2 + x * x);
  const currentAt = (slip: number): number =>
    (source / Math.hypot(r + rr / slip, x)) * (Math.hypot(rr / slip, xr + xm) / xm);
  const breakdownSlip = rr / Math.hypot(r, x);
  const breakdownTorque = torqueAt(breakdownSlip);

  const wanted = torque ?? breakdownTorque / 2;
  const half = pull / wanted / 2 - r;
  const slip = rr / (half + Math.sqrt(half * half - r * r - x * x));
  const rotorTimeConstant = (magnetizingInductance + motor.rotorLeakage) / rr;
  const leakage = (xs + xr) / xm;
  const checks: [boolean, string][] = [
    [
      vbus > 0 && vbus < voltage / 4,
      `The motor is rated for ${shown(voltage, 'V')}, and the link has ${shown(vbus, 'V')}. Check the supply, and the board's limits on vbus.`,
    ],
    [
      leakage < 0.005 || leakage > 1,
      `The leakage is ${Number((100 * leakage).toPrecision(3))} % of the magnetizing inductance; motors have 2 to 40 %. Check their units: H or mH.`,
    ],
    [
      rotorTimeConstant < 2e-3 || rotorTimeConstant > 10,
      `The rotor's time constant is ${shown(rotorTimeConstant, 's')}; motors have 5 ms to 5 s. Check the units of rotorResistance and magnetizingInductance.`,
    ],
    [
      wanted > breakdownTorque,
      `The rated torque is above the breakdown torque, ${shown(breakdownTorque, 'N*m')}. Check that the values are per phase of the equivalent star, and the rated voltage RMS between terminals.`,
    ],
  ];
  return {
    voltage,
    frequency,
    synchronousSpeed,
    magnetizingCurrent: phase / noLoad,
    startingCurrent: currentAt(1),
    startingTorque: torqueAt(1),
    breakdownTorque,
    breakdownSlip,
    loaded: slip > 0 ? { torque: wanted, slip, current: currentAt(slip) } : undefined,
    rotorTimeConstant,
    warnings: checks.filter(([doubtful]) => doubtful).map(([, message]) => message),
  };
}
