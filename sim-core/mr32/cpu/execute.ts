import { Cell } from './cell.ts';
import type { Cpu } from './cpu.ts';
import { Flag } from './flags.ts';
import { MODIFIED } from './modify.ts';

// Declared here because only labels that are inlined as numbers turn the switch into a jump table.
// prettier-ignore
export enum Op {
  Lda, Ldx, Sta, Stx, Mov, MovToIndexed, MovFromIndexed, Ldhx, Sthx, Cphx,
  Add, Subtract, Cmp, Cpx, And, Bit, Eor, Ora, Mul, Tst, Modify, ModifyA, ModifyX, ChangeBit,
  BranchIfSet, BranchIfClear, BranchSigned, BranchOnBit, Cbeq, CbeqX, Dbnz, DbnzA, DbnzX,
  Jump, JumpIndexed, Call, CallIndexed, Rts, Psha, Pshx, Pshh, Pula, Pulx, Pulh,
  Ais, Aix, Tsx, Tax, Txa, Clrh, Tpa, Tap, SetCarry, SetMask,
  // The loop stops before these.
  Rare, Undecoded,
}

/** The flags after a load, a store or a logical operation. `value - 1` is negative only for zero. */
const moved = (ccr: number, value: number): number =>
  (ccr & ~(Flag.V | Flag.N | Flag.Z)) | ((value >> 5) & Flag.N) | (((value - 1) >> 7) & Flag.Z);

const movedWord = (ccr: number, value: number): number =>
  (ccr & ~(Flag.V | Flag.N | Flag.Z)) | ((value >> 13) & Flag.N) | (((value - 1) >> 15) & Flag.Z);

/** V and C of `left - right`. */
const borrowed = (left: number, right: number, difference: number): number =>
  ((left ^ right) & (left ^ difference) & Flag.V) | ((difference >> 8) & Flag.C);

/**
 * Runs instructions until `cpu.limit` cycles have passed, which a trapped access may lower on the way.
 * Returns false if it stopped early, before an instruction that is not done here.
 * The registers are in locals meanwhile, so nothing that is called from here may look at them.
 */
export function execute(cpu: Cpu): boolean {
  const cells = cpu.cells;
  let { a, hx, sp, ccr, next } = cpu;
  let elapsed = 0;
  let finished = true;

  running: while (elapsed < cpu.limit) {
    const i = next;
    next = i.next;
    elapsed = (elapsed + i.cycles) | 0;
    let address = (i.offset + (hx & i.indexMask) + (sp & i.stackMask)) & 0xffff;
    let cell = cells[address];
    let m = cell & Cell.Value;
    if ((cell & Cell.ReadTraps) !== 0 && i.readAt !== 0)
      m = cpu.readTrapped(i, address, elapsed + i.readAt) & 0xff;

    // A case that ends in `break` goes on to store `m` at `address`.
    switch (i.op) {
      case Op.Lda:
        ccr = moved(ccr, (a = m));
        continue;
      case Op.Ldx:
        hx = (hx & 0xff00) | m;
        ccr = moved(ccr, m);
        continue;
      case Op.Sta:
        ccr = moved(ccr, (m = a));
        break;
      case Op.Stx:
        ccr = moved(ccr, (m = hx & 0xff));
        break;
      case Op.Mov:
      case Op.MovFromIndexed:
      case Op.MovToIndexed:
        address = i.op === Op.MovToIndexed ? hx : i.operand;
        if (i.op !== Op.Mov) hx = (hx + 1) & 0xffff;
        cell = cells[address];
        ccr = moved(ccr, m);
        break;
      case Op.Ldhx:
        hx = (m << 8) | cpu.read(i, (address + 1) & 0xffff, elapsed + i.readAt + 1);
        ccr = movedWord(ccr, hx);
        continue;
      case Op.Sthx:
        cpu.write(i, address, hx >> 8, elapsed + i.writeAt);
        cpu.write(i, address + 1, hx & 0xff, elapsed + i.writeAt + 1);
        ccr = movedWord(ccr, hx);
        continue;
      case Op.Cphx: {
        const word = (m << 8) | cpu.read(i, (address + 1) & 0xffff, elapsed + i.readAt + 1);
        ccr = movedWord(ccr & ~Flag.C, (hx - word) & 0xffff) | borrowed(hx >> 8, m, (hx - word) >> 8);
        continue;
      }

      case Op.Add: {
        const sum = a + m + (ccr & i.mask);
        const carries = ((a ^ sum) & (m ^ sum) & Flag.V) | ((a ^ m ^ sum) & Flag.H) | (sum >> 8);
        ccr = moved(ccr & ~(Flag.H | Flag.C), (a = sum & 0xff)) | carries;
        continue;
      }
      case Op.Subtract: {
        const difference = a - m - (ccr & i.mask);
        ccr = moved(ccr & ~Flag.C, difference & 0xff) | borrowed(a, m, difference);
        a = difference & 0xff;
        continue;
      }
      case Op.Cmp:
      case Op.Cpx: {
        const left = i.op === Op.Cmp ? a : hx & 0xff;
        ccr = moved(ccr & ~Flag.C, (left - m) & 0xff) | borrowed(left, m, left - m);
        continue;
      }
      case Op.And:
        ccr = moved(ccr, (a &= m));
        continue;
      case Op.Bit:
        ccr = moved(ccr, a & m);
        continue;
      case Op.Eor:
        ccr = moved(ccr, (a ^= m));
        continue;
      case Op.Ora:
        ccr = moved(ccr, (a |= m));
        continue;
      case Op.Mul: {
        const product = Math.imul(hx & 0xff, a);
        hx = (hx & 0xff00) | (product >> 8);
        a = product & 0xff;
        ccr &= ~(Flag.H | Flag.C);
        continue;
      }
      case Op.Tst:
        ccr = moved(ccr, m);
        continue;
      case Op.Modify:
        m = MODIFIED[i.operand | ((ccr & Flag.C) << 8) | m];
        ccr = (ccr & i.mask) | (m >> 8);
        m &= 0xff;
        break;
      case Op.ModifyA:
        m = MODIFIED[i.operand | ((ccr & Flag.C) << 8) | a];
        ccr = (ccr & i.mask) | (m >> 8);
        a = m & 0xff;
        continue;
      case Op.ModifyX:
        m = MODIFIED[i.operand | ((ccr & Flag.C) << 8) | (hx & 0xff)];
        ccr = (ccr & i.mask) | (m >> 8);
        hx = (hx & 0xff00) | (m & 0xff);
        continue;
      case Op.ChangeBit:
        m = (m & ~i.mask) | i.operand;
        break;

      case Op.BranchIfSet:
        if ((ccr & i.mask) !== 0) next = i.target;
        continue;
      case Op.BranchIfClear:
        if ((ccr & i.mask) === 0) next = i.target;
        continue;
      case Op.BranchSigned: {
        // Moves V onto N. Adding the mask's top carries any bit that is set into one place.
        const less = (((ccr ^ ((ccr & Flag.V) >> 5)) & i.mask) + 7) >> 3;
        if (less === i.operand) next = i.target;
        continue;
      }
      case Op.BranchOnBit:
        ccr = (ccr & ~Flag.C) | (((m & i.mask) + 0xff) >> 8);
        if ((m & i.mask) === i.operand) next = i.target;
        continue;
      case Op.Cbeq:
        // Its dummy cycle reads the operand again, which a register may notice.
        if ((cell & Cell.Device) !== 0) cpu.readTrapped(i, address, elapsed + i.readAt + 1);
        hx = (hx + i.operand) & 0xffff;
        if (a === m) next = i.target;
        continue;
      case Op.CbeqX:
        if ((hx & 0xff) === m) next = i.target;
        continue;
      case Op.Dbnz:
        m = (m - 1) & 0xff;
        if (m !== 0) next = i.target;
        break;
      case Op.DbnzA:
        a = (a - 1) & 0xff;
        if (a !== 0) next = i.target;
        continue;
      case Op.DbnzX:
        hx = (hx & 0xff00) | ((hx - 1) & 0xff);
        if ((hx & 0xff) !== 0) next = i.target;
        continue;
      case Op.Jump:
        next = i.target;
        continue;
      case Op.JumpIndexed:
        next = cpu.program.at(address);
        continue;
      case Op.Call:
      case Op.CallIndexed:
        cpu.write(i, sp, next.address & 0xff, elapsed + i.writeAt - 1);
        m = next.address >> 8;
        next = i.op === Op.Call ? i.target : cpu.program.at(address);
        address = (sp - 1) & 0xffff;
        cell = cells[address];
        sp = (sp - 2) & 0xffff;
        break;
      case Op.Rts:
        sp = (sp + 2) & 0xffff;
        next = cpu.program.at((m << 8) | cpu.read(i, sp, elapsed + i.readAt + 1));
        continue;

      case Op.Psha:
        m = a;
        sp = (sp - 1) & 0xffff;
        break;
      case Op.Pshx:
        m = hx & 0xff;
        sp = (sp - 1) & 0xffff;
        break;
      case Op.Pshh:
        m = hx >> 8;
        sp = (sp - 1) & 0xffff;
        break;
      case Op.Pula:
        a = m;
        sp = address;
        continue;
      case Op.Pulx:
        hx = (hx & 0xff00) | m;
        sp = address;
        continue;
      case Op.Pulh:
        hx = (m << 8) | (hx & 0xff);
        sp = address;
        continue;
      case Op.Ais:
        sp = (sp + i.operand) & 0xffff;
        if (sp < cpu.stackFloor) cpu.stopAfter(i);
        continue;
      case Op.Aix:
        hx = (hx + i.operand) & 0xffff;
        continue;
      case Op.Tsx:
        hx = (sp + 1) & 0xffff;
        continue;
      case Op.Tax:
        hx = (hx & 0xff00) | a;
        continue;
      case Op.Txa:
        a = hx & 0xff;
        continue;
      case Op.Clrh:
        hx &= 0xff;
        ccr = moved(ccr, 0);
        continue;

      case Op.Tpa:
        a = ccr | cpu.mask;
        continue;
      case Op.Tap:
        ccr = (a | Flag.Ones) & ~Flag.I;
        cpu.setMask(a & Flag.I);
        continue;
      case Op.SetCarry:
        ccr = (ccr & ~Flag.C) | i.operand;
        continue;
      case Op.SetMask:
        cpu.setMask(i.operand);
        continue;

      default:
        next = i;
        elapsed = (elapsed - i.cycles) | 0;
        finished = false;
        break running;
    }

    if (cell <= Cell.Value) cells[address] = m;
    else cpu.writeTrapped(i, address, m, elapsed + i.writeAt);
    if (sp < cpu.stackFloor) cpu.stopAfter(i);
  }

  cpu.a = a;
  cpu.hx = hx;
  cpu.sp = sp;
  cpu.ccr = ccr;
  cpu.next = next;
  cpu.cycle += elapsed;
  return finished;
}
