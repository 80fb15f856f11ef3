import type { Core } from '../core/core.ts';
import { RESET_VECTOR } from '../device/vectors.ts';
import { stepTrial, trialCpu } from './trial-cpu.ts';

/** Instructions. Start-up code takes about ten for each byte of RAM. */
const LONGEST_START_UP = 100_000;

/** Runs C start-up on a copy of memory, and gives its cells at `main`. Undefined if it does not get there. */
export function memoryAtMain(core: Core, mains: readonly number[]): Uint16Array | undefined {
  // Every bit of every register keeps changing, which ends a wait for the PLL or the like.
  let register = 0;
  const cpu = trialCpu(core, { read: () => (register ^= 0xff), irqIsHigh: () => true });
  cpu.pc = core.memory.word(RESET_VECTOR);
  for (let count = 0; count < LONGEST_START_UP; count++) {
    if (mains.includes(cpu.pc)) return cpu.cells;
    if (!stepTrial(cpu)) break;
  }
  return undefined;
}
