import { Cell } from './cell.ts';
import { Cpu } from './cpu.ts';
import { execute, Op } from './execute.ts';

let rehearsed = false;

/**
 * Takes the instruction loop once through all of its paths. V8 compiles only the paths that it has seen, and
 * would otherwise start over, for some 30 ms, each time that the firmware first used another instruction.
 */
export function rehearse(): void {
  if (rehearsed) return;
  rehearsed = true;
  const cells = new Uint16Array(0x10000);
  const cpu = new Cpu(cells, { read: () => 0, write: () => {}, irqIsHigh: () => true });
  const instruction = cpu.next;
  // Zeros, ones and traps between them make every condition come out both ways.
  for (const cell of [0, 0, 1, 2, Cell.Device, Cell.Device | 1]) {
    const value = cell & Cell.Value;
    for (let op = 0; op <= Op.Rare; op++) {
      Object.assign(instruction, {
        op,
        cycles: 1,
        offset: value,
        mask: value,
        operand: 0,
        writeAt: 1,
        readTraps: op & 1 ? cell : 0,
      });
      cells.fill(cell, 0, 4);
      cpu.a = cpu.hx = cpu.ccr = value;
      cpu.sp = 2;
      cpu.next = instruction;
      cpu.fetched = value === 0 ? -1 : 0;
      execute(cpu);
    }
  }
}
