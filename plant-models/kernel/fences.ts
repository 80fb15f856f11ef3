import { OUTPUTS, type Output } from '../solver/numbering.ts';
import { waveOf } from './outputs.ts';
import type { Wave } from './wave.ts';

// Limits on signals. Most pieces stay within all of them, and whoever set them then need not look.

class Fence {
  low: f64 = 0;
  high: f64 = 0;
}

const FENCE_SIZE = i32(offsetof<Fence>());
const fences = memory.data(OUTPUTS * FENCE_SIZE);
/** One bit for each output that has a fence. */
const fenced = memory.data(4);

function fenceOf(output: Output): Fence {
  return changetype<Fence>(fences + output * FENCE_SIZE);
}

export function setFence(output: Output, low: f64, high: f64): void {
  fenceOf(output).low = low;
  fenceOf(output).high = high;
  store<i32>(fenced, load<i32>(fenced) | (1 << output));
}

/** One bit for each output that leaves its fence in the planned piece's first `length` seconds. */
export function escapes(length: f64): i32 {
  let escaped = 0;
  for (let rest = load<i32>(fenced); rest; rest &= rest - 1) {
    const output = ctz(rest);
    const fence = fenceOf(output);
    const wave = waveOf(output);
    const mayLeave = wave.c0 + wave.reach >= fence.high || wave.c0 - wave.reach <= fence.low;
    if (mayLeave && leaves(wave, fence, length)) escaped |= 1 << output;
  }
  return escaped;
}

function leaves(wave: Wave, fence: Fence, length: f64): bool {
  return (
    (fence.high < Infinity && wave.crossing(length, fence.high, 1) < Infinity) ||
    (fence.low > -Infinity && wave.crossing(length, fence.low, -1) < Infinity)
  );
}
