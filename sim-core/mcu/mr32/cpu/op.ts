/** What an instruction does, whatever its addressing mode. The kernel compiles this file too. */
// prettier-ignore
export enum Op {
  // The instruction loop stops before these two.
  Undecoded, Rare,
  Lda, Ldx, Sta, Stx, Mov, MovToIndexed, MovFromIndexed, Ldhx, Sthx, Cphx,
  Add, Subtract, Cmp, Cpx, And, Bit, Eor, Ora, Mul, Div, Daa, Tst, Clr, Modify, ModifyA, ModifyX, ChangeBit,
  BranchIfSet, BranchIfClear, BranchSigned, BranchOnBit, Cbeq, CbeqX, Dbnz, DbnzA, DbnzX,
  Jump, JumpIndexed, Call, CallIndexed, Rts, Psha, Pshx, Pshh, Pula, Pulx, Pulh,
  Ais, Aix, Tsx, Tax, Txa, Clrh, Tpa, Tap, SetCarry, SetMask,
}
