import type { AnalogSignal } from '../../plant-models/signals.ts';

/** A plant signal as files and plots show it: its SI value times `scale`, in `unit`. */
export interface ShownSignal {
  unit: string;
  scale: number;
  description: string;
}

const shown = (unit: string, description: string, scale = 1): ShownSignal => ({ unit, scale, description });

export const SHOWN_SIGNALS: Record<AnalogSignal, ShownSignal> = {
  ia: shown('A', 'Winding current A, into the motor'),
  ib: shown('A', 'Winding current B, into the motor'),
  ic: shown('A', 'Winding current C, into the motor'),
  va: shown('V', 'Terminal A, to the negative rail'),
  vb: shown('V', 'Terminal B, to the negative rail'),
  vc: shown('V', 'Terminal C, to the negative rail'),
  vn: shown('V', 'Star point, to the negative rail'),
  ea: shown('V', 'Back-EMF A'),
  eb: shown('V', 'Back-EMF B'),
  ec: shown('V', 'Back-EMF C'),
  vbus: shown('V', 'Link voltage'),
  ibus: shown('A', 'Link current, from the capacitor into the bridge'),
  speed: shown('rpm', 'Shaft speed', 30 / Math.PI),
  angle: shown('deg', 'Electrical angle', 180 / Math.PI),
  torque: shown('N*m', 'Electromagnetic torque'),
  shuntA: shown('A', 'Low-side shunt current of leg A, toward the negative rail'),
  shuntB: shown('A', 'Low-side shunt current of leg B, toward the negative rail'),
  shuntC: shown('A', 'Low-side shunt current of leg C, toward the negative rail'),
  isupply: shown('A', 'Current from the supply into the link'),
  temperature: shown('degC', 'Winding temperature'),
  id: shown('A', "Current along the rotor's flux"),
  iq: shown('A', "Current across the rotor's flux, which gives torque"),
  vd: shown('V', "Winding voltage along the rotor's flux"),
  vq: shown('V', "Winding voltage across the rotor's flux"),
  vsource: shown('V', "The source's own voltage, before any rectifier"),
  isource: shown('A', "The source's own current, before any rectifier"),
  iturns: shown('A', 'Current through a short between turns'),
};
