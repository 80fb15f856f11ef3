import type { KernelExports } from './kernel-interface.ts';
import { Flag, Op } from './layout.ts';
import { MODIFIERS } from './modify.ts';
import { signed, type Operand, type Parsed } from './opcodes.ts';

/** The meaning of the two values depends on `op`. */
type Action = [op: Op, mask?: number, operand?: number];

// prettier-ignore
const ACTIONS: Record<string, Action> = {
  LDA: [Op.Lda], LDX: [Op.Ldx], STA: [Op.Sta], STX: [Op.Stx], LDHX: [Op.Ldhx], STHX: [Op.Sthx],
  CMP: [Op.Cmp], CPX: [Op.Cpx], CPHX: [Op.Cphx], TST: [Op.Tst], CLR: [Op.Clr],
  MUL: [Op.Mul], DIV: [Op.Div], DAA: [Op.Daa],
  AND: [Op.And], BIT: [Op.Bit], EOR: [Op.Eor], ORA: [Op.Ora],
  // The mask lets the carry in.
  ADD: [Op.Add], ADC: [Op.Add, Flag.C], SUB: [Op.Subtract], SBC: [Op.Subtract, Flag.C],
  // The mask holds the flags that are tested.
  BLS: [Op.BranchIfSet, Flag.C | Flag.Z], BHI: [Op.BranchIfClear, Flag.C | Flag.Z],
  BCS: [Op.BranchIfSet, Flag.C], BCC: [Op.BranchIfClear, Flag.C],
  BEQ: [Op.BranchIfSet, Flag.Z], BNE: [Op.BranchIfClear, Flag.Z],
  BMI: [Op.BranchIfSet, Flag.N], BPL: [Op.BranchIfClear, Flag.N],
  BHCS: [Op.BranchIfSet, Flag.H], BHCC: [Op.BranchIfClear, Flag.H],
  BRN: [Op.BranchIfSet], NOP: [Op.BranchIfSet], BRA: [Op.Jump], BSR: [Op.Call], RTS: [Op.Rts],
  // N stands for N xor V. The operand is 1 to branch if one of the flags is set, 0 if none is.
  BLT: [Op.BranchSigned, Flag.N, 1], BLE: [Op.BranchSigned, Flag.N | Flag.Z, 1],
  BGE: [Op.BranchSigned, Flag.N, 0], BGT: [Op.BranchSigned, Flag.N | Flag.Z, 0],
  CBEQA: [Op.Cbeq], CBEQX: [Op.CbeqX], DBNZ: [Op.Dbnz], DBNZA: [Op.DbnzA], DBNZX: [Op.DbnzX],
  PSHA: [Op.Psha], PSHX: [Op.Pshx], PSHH: [Op.Pshh], PULA: [Op.Pula], PULX: [Op.Pulx], PULH: [Op.Pulh],
  TSX: [Op.Tsx], TAX: [Op.Tax], TXA: [Op.Txa], CLRH: [Op.Clrh], TPA: [Op.Tpa], TAP: [Op.Tap],
  CLC: [Op.SetCarry], SEC: [Op.SetCarry, 0, Flag.C], CLI: [Op.SetMask], SEI: [Op.SetMask, 0, Flag.I],
};

function actionOf(mnemonic: string, code: number, [first, second]: Operand[]): Action {
  const bit = 1 << ((code >> 1) & 7);
  const indexed = first?.mode.startsWith('IX');
  switch (mnemonic) {
    // The operand is what the bit becomes, or must be for the branch.
    case 'BSET':
    case 'BCLR':
      return [Op.ChangeBit, bit, code & 1 ? 0 : bit];
    case 'BRSET':
    case 'BRCLR':
      return [Op.BranchOnBit, bit, code & 1 ? 0 : bit];
    // The operand is added to a register.
    case 'CBEQ':
      return [Op.Cbeq, 0, indexed ? 1 : 0];
    case 'AIS':
    case 'AIX':
      return [mnemonic === 'AIS' ? Op.Ais : Op.Aix, 0, signed(first.value)];
    // The operand is the destination.
    case 'MOV':
      return [
        indexed ? Op.MovFromIndexed : second.mode === 'IX+' ? Op.MovToIndexed : Op.Mov,
        0,
        second.value,
      ];
    case 'JMP':
      return [indexed ? Op.JumpIndexed : Op.Jump];
    case 'JSR':
      return [indexed ? Op.CallIndexed : Op.Call];
  }
  if (mnemonic in ACTIONS) return ACTIONS[mnemonic];
  const modifier = MODIFIERS.get(mnemonic.slice(0, 3));
  if (!modifier) return [Op.Rare];
  const op = first ? Op.Modify : mnemonic.endsWith('X') ? Op.ModifyX : Op.ModifyA;
  return [op, modifier.keeps, modifier.start];
}

/** Addresses below this are registers, to which a store is more than a way to save H:X. */
const REGISTERS_END = 0x60;

function useOfH(mnemonic: string, operands: Operand[]): HUse {
  if (['LDHX', 'CLRH', 'PULH', 'TSX'].includes(mnemonic)) return HUse.Overwrites;
  const reads =
    ['CPHX', 'DIV', 'TXS'].includes(mnemonic) ||
    (mnemonic === 'STHX' && operands[0].value < REGISTERS_END) ||
    operands.some(({ mode }) => mode.startsWith('IX'));
  return reads ? HUse.Reads : HUse.None;
}

/** Fills in the instruction, and the kernel's form of it but for `op`. An illegal opcode has no mnemonic. */
export function decode(instruction: Instruction, parsed: Parsed, kernel: KernelExports): void {
  const { code, opcode, operands, length } = parsed;
  const { address } = instruction;
  const { mnemonic = '', bus = '' } = opcode ?? {};
  const [op, mask = 0, operand = 0] = actionOf(mnemonic, code, operands);
  const mode = operands[0]?.mode ?? '';
  const immediate = mode.startsWith('IMM');
  const next = (address + length) & 0xffff;
  const target = fixedTarget(parsed) ?? next;
  instruction.op = op;
  instruction.h = useOfH(mnemonic, operands);
  instruction.mnemonic = mnemonic;
  instruction.cycles = bus.length;
  instruction.next = next;
  instruction.target = target;

  const offset = immediate ? operands[0].at : (operands[0]?.value ?? 0);
  kernel.setAction(address, mask, operand, next, target);
  kernel.setAddressing(
    address,
    offset,
    mode.startsWith('IX') ? 0xffff : 0,
    mode.startsWith('SP') ? 0xffff : 0,
  );
  // The instants of its first read and its last write, in cycles from its start.
  const readAt = immediate ? 0 : bus.search(/[ru]/);
  kernel.setTiming(address, bus.length, readAt, Math.max(bus.lastIndexOf('w'), bus.lastIndexOf('s')) + 1);
}

/** Where an instruction branches, jumps or calls to, if that is fixed. */
export function fixedTarget({ opcode, operands }: Parsed): number | undefined {
  const last = operands.at(-1);
  const jumps = opcode?.mnemonic.startsWith('J') && !last?.mode.startsWith('IX');
  return jumps || last?.mode === 'REL' ? last?.value : undefined;
}

/** What an instruction does with the H register. Saving it, or stepping H:X, does not count. */
export enum HUse {
  None,
  Reads,
  Overwrites,
}

/** What the chip knows of the instruction at one address. The kernel has its own form of it. */
export class Instruction {
  op = Op.Undecoded;
  h = HUse.None;
  mnemonic = '';
  cycles = 0;
  /** The address that follows it, and the one that it branches to, if that is fixed. */
  next = 0;
  target = 0;

  constructor(readonly address: number) {}
}
