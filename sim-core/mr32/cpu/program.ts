import { Cell } from './cell.ts';
import { decode, fixedTarget } from './decode.ts';
import { Op } from './execute.ts';
import { Instruction } from './instruction.ts';
import { parseInstruction, type Parsed } from './opcodes.ts';

const LONGEST_INSTRUCTION = 4;

/** The instructions met so far. Each address keeps its one object, so the links between them stay good. */
export class Program {
  readonly byAddress = new Array<Instruction | undefined>(0x10000);
  private decoded = new Set<Instruction>();
  private readonly peek = (address: number): number => this.cells[address] & Cell.Value;

  constructor(private readonly cells: Uint16Array) {}

  at(address: number): Instruction {
    return this.byAddress[address] ?? this.create(address);
  }

  /** Decodes from memory as it is now, and has writes to those bytes trapped. */
  decode(instruction: Instruction): Parsed {
    const { address } = instruction;
    const parsed = parseInstruction(this.peek, address);
    decode(instruction, parsed);
    instruction.next = this.at((address + parsed.length) & 0xffff);
    instruction.target = this.at(fixedTarget(parsed) ?? instruction.next.address);
    for (let n = 0; n < parsed.length; n++) this.cells[(address + n) & 0xffff] |= Cell.Code;
    this.decoded.add(instruction);
    return parsed;
  }

  /** Has every instruction that may include this byte decoded again. */
  forget(address: number): void {
    for (let back = 0; back < LONGEST_INSTRUCTION; back++) {
      const instruction = this.byAddress[(address - back) & 0xffff];
      if (instruction) undecode(instruction);
    }
  }

  forgetAll(): void {
    this.decoded.forEach(undecode);
    this.decoded = new Set();
  }

  private create(address: number): Instruction {
    return (this.byAddress[address] = new Instruction(address));
  }
}

function undecode(instruction: Instruction): void {
  instruction.op = Op.Undecoded;
  instruction.readTraps = 0;
}
