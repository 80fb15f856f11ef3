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

/** Why the loop returned. After the last two, `cpu.current` is not done, and is tried again by the next call. */
export enum Stop {
  /** The limit is reached, an interrupt is unmasked, or the stack is deeper than ever. */
  Done,
  /** The next instruction is rare, or not yet decoded. */
  Op,
  /** `cpu.value` is still to be written to `cpu.address`, since its cell traps. */
  Write,
  /** The operand at `cpu.address` traps. The next call takes its value from `cpu.fetched`, which is otherwise -1. */
  Read,
  /** No instruction is known yet at `cpu.address`. */
  Target,
}

/**
 * Runs one instruction, and then more until `cpu.elapsed` reaches `cpu.limit`. It calls no function, which
 * lets the compiler keep its state in machine registers; Cpu.run does whatever needs one.
 */
export function execute(cpu: Cpu): Stop {
  const { cells, limit, stackFloor } = cpu;
  const instructions = cpu.program.byAddress;
  // `| 0` keeps these as plain integers.
  let a = cpu.a | 0;
  let hx = cpu.hx | 0;
  let sp = cpu.sp | 0;
  let ccr = cpu.ccr | 0;
  let left = (limit - cpu.elapsed) | 0;
  let next = cpu.next;
  let i = cpu.current;
  let address: number, m: number;
  let stop = Stop.Done;

  running: do {
    const previous = i;
    i = next;
    next = i.next;
    left = (left - i.cycles) | 0;
    address = (i.offset + (hx & i.indexMask) + (sp & i.stackMask)) & 0xffff;
    let cell = cells[address];
    m = cell & Cell.Value;
    if ((cell & i.readTraps) !== 0) {
      if (cpu.fetched < 0) {
        stop = Stop.Read;
        break;
      }
      m = cpu.fetched & 0xff;
      cpu.fetched = -1;
    }

    // A case that ends in `break` has its result in `m`, for the flags and perhaps for memory.
    switch (i.op) {
      case Op.Lda:
        a = m;
        break;
      case Op.Ldx:
        hx = (hx & 0xff00) | m;
        break;
      case Op.Sta:
        m = a;
        break;
      case Op.Stx:
        m = hx & 0xff;
        break;
      case Op.Mov:
      case Op.MovFromIndexed:
      case Op.MovToIndexed:
        address = i.op === Op.MovToIndexed ? hx : i.operand;
        if (i.op !== Op.Mov) hx = (hx + 1) & 0xffff;
        cell = cells[address];
        break;

      case Op.Ldhx:
      case Op.Cphx:
      case Op.Rts: {
        const low = cells[(address + 1) & 0xffff];
        m = (m << 8) | (low & Cell.Value);
        if (((cell | low) & Cell.ReadTraps) !== 0) {
          if (cpu.fetched < 0) {
            stop = Stop.Read;
            break running;
          }
          m = cpu.fetched | 0;
          cpu.fetched = -1;
        }
        if (i.op === Op.Rts) {
          const target = instructions[(address = m)];
          if (target === undefined) {
            stop = Stop.Target;
            break running;
          }
          next = target;
          sp = (sp + 2) & 0xffff;
          continue;
        }
        if (i.op === Op.Ldhx) hx = m;
        else {
          const difference = hx - m;
          const overflow = (((hx ^ m) & (hx ^ difference)) >> 8) & Flag.V;
          ccr = (ccr & ~(Flag.V | Flag.C)) | overflow | ((difference >> 16) & Flag.C);
          m = difference & 0xffff;
        }
        // A byte with the word's sign, which is zero only if the word is.
        m = (m >> 8) | (((m & 0xff) + 0xff) >> 8);
        break;
      }
      case Op.Sthx:
      case Op.Call:
      case Op.CallIndexed:
      case Op.JumpIndexed:
        if (i.op === Op.Sthx) {
          m = hx;
          ccr = (ccr & ~i.flags) | ((m >> 13) & Flag.N) | (((m - 1) >> 15) & Flag.Z);
        } else {
          const target = i.op === Op.Call ? i.target : instructions[address];
          if (target === undefined) {
            stop = Stop.Target;
            break running;
          }
          m = next.address;
          next = target;
          if (i.op === Op.JumpIndexed) continue;
          address = (sp - 1) & 0xffff;
          sp = (sp - 2) & 0xffff;
        }
        if ((cells[address] | cells[(address + 1) & 0xffff]) > Cell.Value) {
          stop = Stop.Write;
          break running;
        }
        cells[address] = m >> 8;
        cells[(address + 1) & 0xffff] = m & 0xff;
        if (sp < stackFloor) break running;
        continue;

      case Op.Add: {
        const sum = a + m + (ccr & i.mask);
        const overflow = (a ^ sum) & (m ^ sum) & Flag.V;
        ccr = (ccr & ~(Flag.V | Flag.H | Flag.C)) | overflow | ((a ^ m ^ sum) & Flag.H) | (sum >> 8);
        m = a = sum & 0xff;
        break;
      }
      case Op.Subtract:
      case Op.Cmp:
      case Op.Cpx: {
        const from = i.op === Op.Cpx ? hx & 0xff : a;
        const difference = from - m - (ccr & i.mask);
        const overflow = (from ^ m) & (from ^ difference) & Flag.V;
        ccr = (ccr & ~(Flag.V | Flag.C)) | overflow | ((difference >> 8) & Flag.C);
        m = difference & 0xff;
        if (i.op === Op.Subtract) a = m;
        break;
      }
      case Op.And:
        m = a &= m;
        break;
      case Op.Bit:
        m &= a;
        break;
      case Op.Eor:
        m = a ^= m;
        break;
      case Op.Ora:
        m = a |= m;
        break;
      case Op.Mul: {
        const product = (hx & 0xff) * a;
        hx = (hx & 0xff00) | (product >> 8);
        a = product & 0xff;
        ccr &= ~(Flag.H | Flag.C);
        continue;
      }
      case Op.Tst:
        break;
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
        if (sp < stackFloor) break running;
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
        m = 0;
        break;

      case Op.Tpa:
        a = ccr | cpu.mask;
        continue;
      case Op.SetCarry:
        ccr = (ccr & ~Flag.C) | i.operand;
        continue;
      case Op.Tap:
      case Op.SetMask:
        if (i.op === Op.Tap) ccr = (a | Flag.Ones) & ~Flag.I;
        cpu.mask = (a & i.mask) | i.operand;
        if (cpu.requests !== 0) break running;
        continue;

      default:
        stop = Stop.Op;
        left = (left + i.cycles) | 0;
        next = i;
        i = previous;
        break running;
    }

    // `m - 1` is negative only for zero.
    ccr = (ccr & ~i.flags) | ((((m >> 5) & Flag.N) | (((m - 1) >> 7) & Flag.Z)) & i.flags);
    if (i.writeAt === 0) continue;
    if (cell > Cell.Value) {
      stop = Stop.Write;
      break;
    }
    cells[address] = m;
    if (sp < stackFloor) break;
  } while (left > 0);

  cpu.a = a;
  cpu.hx = hx;
  cpu.sp = sp;
  cpu.ccr = ccr;
  cpu.current = i;
  cpu.address = address;
  cpu.value = m;
  const again = stop >= Stop.Read;
  cpu.next = again ? i : next;
  cpu.elapsed = (limit - left - (again ? i.cycles : 0)) | 0;
  return stop;
}
