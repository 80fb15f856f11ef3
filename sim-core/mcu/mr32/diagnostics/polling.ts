import type { Core } from '../core/core.ts';
import { stepTrial, trialCpu } from './trial-cpu.ts';

/** Instructions. A loop that waits is short. */
const TRIAL_LENGTH = 400;
const LONGEST_LOOP = 20;
/** In place of a register's address. */
export const IRQ_PIN = -1;

export interface Poll {
  /** Where the loop is. */
  at: number;
  /** What would end it: this bit of this register, or the IRQ pin, going to this level. */
  register: number;
  bit: number;
  level: number;
}

interface Trial {
  /** The instructions that were still being run towards the end. */
  loop: Set<number>;
  visited: Set<number>;
  polled: Set<number>;
}

/** Runs a copy of the CPU in a world that stands still, apart from one bit that may be flipped. */
function runTrial(core: Core, flip?: { register: number; bit: number }): Trial {
  const { memory, cpu: original } = core;
  const trial: Trial = { loop: new Set(), visited: new Set(), polled: new Set() };
  const poll = (register: number, value: number): number => {
    trial.polled.add(register);
    return register === flip?.register ? value ^ (1 << flip.bit) : value;
  };
  const cpu = trialCpu(core, {
    read: (address) => poll(address, memory.peek(address, original.cycle)),
    irqIsHigh: () => poll(IRQ_PIN, core.bus.irqLevel()) === 1,
  });
  cpu.restore(original.save());
  for (let count = 0; count < TRIAL_LENGTH; count++) {
    const { next } = cpu;
    trial.visited.add(next.address);
    if (count === TRIAL_LENGTH - 3 * LONGEST_LOOP) trial.polled.clear();
    if (count >= TRIAL_LENGTH - 3 * LONGEST_LOOP) trial.loop.add(next.address);
    if (!stepTrial(cpu)) return { ...trial, loop: new Set() };
  }
  return trial;
}

/** If the firmware sits in a short loop that one bit of a register would end, finds that bit by trying each. */
export function findPoll(core: Core): Poll | undefined {
  const { loop, polled, visited } = runTrial(core);
  if (loop.size === 0 || loop.size > LONGEST_LOOP) return undefined;
  for (const register of polled) {
    const value = register === IRQ_PIN ? core.bus.irqLevel() : core.memory.peek(register, core.cpu.cycle);
    for (let bit = 0; bit < (register === IRQ_PIN ? 1 : 8); bit++) {
      const flipped = runTrial(core, { register, bit });
      const left = [...flipped.visited].some((address) => !visited.has(address));
      if (left) return { at: Math.min(...loop), register, bit, level: ((value >> bit) & 1) ^ 1 };
    }
  }
  return undefined;
}
