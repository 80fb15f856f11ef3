import { Cell, Flag, FRAME_COUNT, FRAMES_AT, Op } from '../layout.ts';
import { cellAt, pull, push, read, readWord, write } from './access.ts';
import {
  add,
  adjustDecimal,
  compareWords,
  divide,
  modify,
  moved,
  movedWord,
  multiply,
  setFlags,
  subtract,
} from './alu.ts';
import { strayReturn } from './host.ts';
import { instructionAt, type Instruction } from './instruction.ts';
import { cpu, moveSp, setX, stop, x } from './registers.ts';

/**
 * Runs one instruction, and then more until no cycles are left. Returns 0 if it stopped
 * before an instruction that is rare or not yet decoded.
 */
export function execute(): i32 {
  let next = instructionAt(cpu.pc);
  let done = instructionAt(cpu.currentPc);
  do {
    const i = next;
    cpu.pc = i.address;
    next = i.next;
    switch (i32(i.op)) {
      case Op.Undecoded:
      case Op.Rare:
        cpu.currentPc = done.address;
        return 0;

      case Op.Lda:
        cpu.a = moved(i.read());
        break;
      case Op.Ldx:
        setX(moved(i.read()));
        break;
      case Op.Sta:
        i.write(moved(cpu.a));
        break;
      case Op.Stx:
        i.write(moved(x()));
        break;
      case Op.Mov:
        write(i.operand, moved(i.read()), i.writeAt);
        break;
      case Op.MovToIndexed:
        write(cpu.hx, moved(i.read()), i.writeAt);
        cpu.hx = (cpu.hx + 1) & 0xffff;
        break;
      case Op.MovFromIndexed:
        write(i.operand, moved(i.read()), i.writeAt);
        cpu.hx = (cpu.hx + 1) & 0xffff;
        break;
      case Op.Ldhx:
        cpu.hx = movedWord(readWord(i.offset, i.readAt));
        break;
      case Op.Sthx:
        write(i.offset, movedWord(cpu.hx) >> 8, i32(i.writeAt) - 1);
        write(i32(i.offset) + 1, x(), i.writeAt);
        break;
      case Op.Cphx:
        compareWords(cpu.hx, readWord(i.offset, i.readAt));
        break;

      case Op.Add:
        cpu.a = add(cpu.a, i.read(), cpu.ccr & i.mask);
        break;
      case Op.Subtract:
        cpu.a = subtract(cpu.a, i.read(), cpu.ccr & i.mask);
        break;
      case Op.Cmp:
        subtract(cpu.a, i.read(), 0);
        break;
      case Op.Cpx:
        subtract(x(), i.read(), 0);
        break;
      case Op.And:
        cpu.a = moved(i.read() & cpu.a);
        break;
      case Op.Bit:
        moved(i.read() & cpu.a);
        break;
      case Op.Eor:
        cpu.a = moved(i.read() ^ cpu.a);
        break;
      case Op.Ora:
        cpu.a = moved(i.read() | cpu.a);
        break;
      case Op.Mul:
        multiply();
        break;
      case Op.Div:
        divide();
        break;
      case Op.Daa:
        adjustDecimal();
        break;
      case Op.Tst:
        moved(i.read());
        break;
      case Op.Clr:
        i.write(moved(0));
        break;
      case Op.Modify:
        i.write(modify(i, i.read()));
        break;
      case Op.ModifyA:
        cpu.a = modify(i, cpu.a);
        break;
      case Op.ModifyX:
        setX(modify(i, x()));
        break;
      case Op.ChangeBit:
        i.write((i.read() & ~i32(i.mask)) | i.operand);
        break;

      case Op.BranchIfSet:
        if (cpu.ccr & i.mask) next = i.target;
        break;
      case Op.BranchIfClear:
        if (!(cpu.ccr & i.mask)) next = i.target;
        break;
      case Op.BranchSigned:
        // Moves V onto N.
        if (i32(((cpu.ccr ^ ((cpu.ccr & Flag.V) >> 5)) & i.mask) !== 0) === i.operand) next = i.target;
        break;
      case Op.BranchOnBit: {
        const bit = i.read() & i.mask;
        setFlags(Flag.C, bit ? Flag.C : 0);
        if (bit === i.operand) next = i.target;
        break;
      }
      case Op.Cbeq:
        if (readTwice(i) === cpu.a) next = i.target;
        cpu.hx = (cpu.hx + i.operand) & 0xffff;
        break;
      case Op.CbeqX:
        if (i.read() === x()) next = i.target;
        break;
      case Op.Dbnz: {
        const count = (i.read() - 1) & 0xff;
        i.write(count);
        if (count) next = i.target;
        break;
      }
      case Op.DbnzA:
        cpu.a = (cpu.a - 1) & 0xff;
        if (cpu.a) next = i.target;
        break;
      case Op.DbnzX:
        setX((cpu.hx - 1) & 0xff);
        if (x()) next = i.target;
        break;
      case Op.Jump:
        next = i.target;
        break;
      case Op.JumpIndexed:
        next = instructionAt(i.operandAddress());
        break;
      case Op.Call:
        call(i);
        next = i.target;
        break;
      case Op.CallIndexed:
        call(i);
        next = instructionAt(i.operandAddress());
        break;
      case Op.Rts:
        next = instructionAt(pullReturnAddress(i));
        break;

      case Op.Psha:
        push(cpu.a, i.writeAt);
        break;
      case Op.Pshx:
        push(x(), i.writeAt);
        break;
      case Op.Pshh:
        push(cpu.hx >> 8, i.writeAt);
        break;
      case Op.Pula:
        cpu.a = pull(i.readAt);
        break;
      case Op.Pulx:
        setX(pull(i.readAt));
        break;
      case Op.Pulh:
        cpu.hx = (pull(i.readAt) << 8) | x();
        break;
      case Op.Ais:
        moveSp(i.operand);
        break;
      case Op.Aix:
        cpu.hx = (cpu.hx + i.operand) & 0xffff;
        break;
      case Op.Tsx:
        cpu.hx = (cpu.sp + 1) & 0xffff;
        break;
      case Op.Tax:
        setX(cpu.a);
        break;
      case Op.Txa:
        cpu.a = x();
        break;
      case Op.Clrh:
        cpu.hx = x();
        moved(0);
        break;

      case Op.Tpa:
        cpu.a = cpu.ccr | cpu.mask;
        break;
      case Op.Tap:
        cpu.ccr = (cpu.a | Flag.Ones) & ~Flag.I;
        setMask(cpu.a & Flag.I);
        break;
      case Op.SetCarry:
        setFlags(Flag.C, i.operand);
        break;
      case Op.SetMask:
        setMask(i.operand);
        break;
    }
    done = i;
    cpu.left -= i.cycles;
  } while (cpu.left > 0);
  cpu.pc = next.address;
  cpu.currentPc = done.address;
  return 1;
}

function call(i: Instruction): void {
  const returnAddress = i32(i.next.address);
  push(returnAddress & 0xff, i32(i.writeAt) - 1);
  push(returnAddress >> 8, i.writeAt);
  store<i32>(4 * ((cpu.sp + 1) & (FRAME_COUNT - 1)), returnAddress, FRAMES_AT);
}

function pullReturnAddress(i: Instruction): i32 {
  const frame = 4 * ((cpu.sp + 1) & (FRAME_COUNT - 1));
  const target = (pull(i.readAt) << 8) | pull(i32(i.readAt) + 1);
  if (target !== 0 && load<i32>(frame, FRAMES_AT) === target) store<i32>(frame, 0, FRAMES_AT);
  else strayReturn(target, cpu.limit - cpu.left + i.cycles);
  return target;
}

/** CBEQ's dummy cycle reads the operand again, which a register may notice. */
function readTwice(i: Instruction): i32 {
  const value = i.read();
  if (cellAt(i.operandAddress()) & Cell.Device) read(i.operandAddress(), i32(i.readAt) + 1);
  return value;
}

function setMask(mask: i32): void {
  cpu.mask = mask;
  if (cpu.requests) stop();
}
