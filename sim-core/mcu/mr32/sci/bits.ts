// SCC1
export const LOOPS = 0x80;
export const ENSCI = 0x40;
export const TXINV = 0x20;
export const M = 0x10;
export const WAKE = 0x08;
export const ILTY = 0x04;
export const PEN = 0x02;
export const PTY = 0x01;

// SCC2. Its upper four bits, and the lower four of SCC3, enable the interrupts of the same bits in SCS1.
export const TE = 0x08;
export const RE = 0x04;
export const RWU = 0x02;
export const SBK = 0x01;

// SCC3
export const R8 = 0x80;
export const T8 = 0x40;
