import type { Core } from '../core/core.ts';
import { AddressSpace } from '../cpu/address-space.ts';
import { Cpu, type CpuBus } from '../cpu/cpu.ts';
import { Cell, Op } from '../cpu/layout.ts';

/** A CPU on a copy of memory, for finding out what the firmware would do. Only its writes to RAM have an effect. */
export function trialCpu({ memory }: Core, inputs: Omit<CpuBus, 'write'>): Cpu {
  const space = new AddressSpace();
  const { cells } = space;
  cells.set(memory.cells.map((cell) => cell & (Cell.Value | Cell.Flash | Cell.Device)));
  const write = (address: number, value: number): void => {
    if ((cells[address] & (Cell.Flash | Cell.Device)) === 0) cells[address] = value;
  };
  return new Cpu(space, { ...inputs, write });
}

/** Runs one instruction. False if it is one that needs the rest of the chip. */
export function stepTrial(cpu: Cpu): boolean {
  const { next } = cpu;
  if (next.op === Op.Undecoded) cpu.program.decode(next);
  if (['', 'STOP', 'SWI', 'WAIT'].includes(next.mnemonic)) return false;
  if (!cpu.run(1)) cpu.executeRare();
  return true;
}
