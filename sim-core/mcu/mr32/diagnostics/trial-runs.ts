import type { Core } from '../core/core.ts';
import { Cpu, type CpuBus } from '../cpu/cpu.ts';
import { Cell, Op } from '../cpu/layout.ts';
import { pinNumber } from '../device/pinout.ts';
import { RESET_VECTOR } from '../device/vectors.ts';

const IRQ = pinNumber('IRQ');

/** A CPU on a copy of memory, for finding out what the firmware would do. Only its writes to RAM have an effect. */
function trialCpu({ memory }: Core, inputs: Omit<CpuBus, 'write'>): Cpu {
  const space = memory.createSpace();
  const { cells } = space;
  cells.set(memory.cells.map((cell) => cell & (Cell.Value | Cell.Flash | Cell.Device)));
  const write = (address: number, value: number): void => {
    if ((cells[address] & (Cell.Flash | Cell.Device)) === 0) cells[address] = value;
  };
  const cpu = new Cpu(space);
  cpu.bus = { ...inputs, write };
  return cpu;
}

/** Runs one instruction. False if it is one that needs the rest of the chip. */
function stepTrial(cpu: Cpu): boolean {
  const { next } = cpu;
  if (next.op === Op.Undecoded) cpu.program.decode(next);
  if (['', 'STOP', 'SWI', 'WAIT'].includes(next.mnemonic)) return false;
  if (!cpu.run(1)) cpu.executeRare();
  return true;
}

/** Instructions. Start-up code takes about ten for each byte of RAM. */
const LONGEST_START_UP = 100_000;

/** Runs C start-up on a copy of memory, and gives a `peek` at it at `main`. Undefined if it does not get there. */
export function ramAtMain(core: Core, mains: readonly number[]): ((address: number) => number) | undefined {
  // Every bit of every register keeps changing, which ends a wait for the PLL or the like.
  let register = 0;
  const cpu = trialCpu(core, { read: () => (register ^= 0xff), irqIsHigh: () => true });
  cpu.pc = core.memory.word(RESET_VECTOR);
  for (let count = 0; count < LONGEST_START_UP; count++) {
    if (mains.includes(cpu.pc)) return (address) => cpu.cells[address] & Cell.Value;
    if (!stepTrial(cpu)) break;
  }
  return undefined;
}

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
    irqIsHigh: () => poll(IRQ_PIN, core.pins.level(IRQ)) === 1,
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
    const value = register === IRQ_PIN ? core.pins.level(IRQ) : core.memory.peek(register, core.cpu.cycle);
    for (let bit = 0; bit < (register === IRQ_PIN ? 1 : 8); bit++) {
      const flipped = runTrial(core, { register, bit });
      const left = [...flipped.visited].some((address) => !visited.has(address));
      if (left) return { at: Math.min(...loop), register, bit, level: ((value >> bit) & 1) ^ 1 };
    }
  }
  return undefined;
}
