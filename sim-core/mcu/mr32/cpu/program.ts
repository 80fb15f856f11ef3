import { decode, Instruction } from './decode.ts';
import type { KernelExports } from './kernel-interface.ts';
import { Cell, Op } from './layout.ts';
import { parseInstruction, type Parsed } from './opcodes.ts';

const LONGEST_INSTRUCTION = 4;

/** The instructions met so far. */
export class Program {
  private readonly byAddress = new Map<number, Instruction>();
  private readonly peek = (address: number): number => this.cells[address] & Cell.Value;

  constructor(
    private readonly cells: Uint16Array,
    private readonly kernel: KernelExports,
  ) {}

  at(address: number): Instruction {
    return this.byAddress.get(address) ?? this.create(address);
  }

  /** Decodes from memory as it is now, and has writes to those bytes trapped. */
  decode(instruction: Instruction): Parsed {
    const { address } = instruction;
    const parsed = parseInstruction(this.peek, address);
    decode(instruction, parsed, this.kernel);
    this.kernel.setOp(address, instruction.op);
    for (let n = 0; n < parsed.length; n++) this.cells[(address + n) & 0xffff] |= Cell.Code;
    return parsed;
  }

  /** Whether the instruction loop has the instruction at this address. */
  isDecoded(address: number): boolean {
    return this.kernel.opAt(address) !== Op.Undecoded;
  }

  /** Has the instruction loop stop before this address again. */
  withhold(address: number): void {
    this.kernel.setOp(address, Op.Undecoded);
  }

  /** Has every instruction that may include this byte decoded again. */
  forget(address: number): void {
    for (let back = 0; back < LONGEST_INSTRUCTION; back++) {
      const instruction = this.byAddress.get((address - back) & 0xffff);
      if (instruction) this.undecode(instruction);
    }
  }

  forgetAll(): void {
    for (const instruction of this.byAddress.values())
      if (instruction.op !== Op.Undecoded) this.undecode(instruction);
  }

  private create(address: number): Instruction {
    const instruction = new Instruction(address);
    this.byAddress.set(address, instruction);
    return instruction;
  }

  private undecode(instruction: Instruction): void {
    instruction.op = Op.Undecoded;
    this.kernel.setOp(instruction.address, Op.Undecoded);
  }
}
