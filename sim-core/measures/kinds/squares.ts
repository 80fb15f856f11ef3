import type { Cubic } from '../../../plant-models/cubic.ts';
import { productUnit, termUnit } from '../expression/term-unit.ts';
import type { Measure } from '../measure.ts';
import { summing } from './integral.ts';

/** The integral of the cubic's square, from its origin to `s`. */
export function areaUnderSquare(cubic: Cubic, s: number): number {
  const a = cubic[0];
  const b = cubic[1] * s;
  const c = cubic[2] * s * s;
  const d = cubic[3] * s * s * s;
  const even = a * a + (b * b + 2 * a * c) / 3 + (c * c + 2 * b * d) / 5 + (d * d) / 7;
  return s * (even + a * b + (a * d + b * c) / 2 + (c * d) / 3);
}

export const rms: Measure = {
  parameters: 'signal',
  create(call) {
    const waveform = call.term();
    const accumulator = summing(areaUnderSquare, (sum, time) => Math.sqrt(sum / time));
    return call.track({ accumulator, waveform, unit: waveform.unit });
  },
};

/** The integral of the square: of a current, what a fuse or a switch is rated for. */
export const i2t: Measure = {
  parameters: 'signal',
  create(call) {
    const waveform = call.term();
    const unit = productUnit(termUnit('s'), waveform.unit, 2);
    return call.track({ accumulator: summing(areaUnderSquare, (sum) => sum), waveform, unit });
  },
};
