import type { Cubic } from '../cubic.ts';
import { kernel } from './kernel.ts';
import { OUTPUTS, SOLVED_OUTPUTS, type Output } from './numbering.ts';

/** Windows into the kernel's memory: read them before any other plant is used. */
const WAVES = Array.from(
  { length: OUTPUTS },
  (_, output): Cubic => new Float64Array(kernel.memory.buffer, kernel.placeOf(output), 4),
);

/** An output over the planned piece, but for the temperature. */
export function readWave(output: Output): Cubic {
  if (((SOLVED_OUTPUTS >> output) & 1) === 0) kernel.waveOf(output);
  return WAVES[output];
}
