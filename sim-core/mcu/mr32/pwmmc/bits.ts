// PCTL1
export const DISX = 0x80;
export const DISY = 0x40;
export const PWMINT = 0x20;
export const PWMF = 0x10;
export const ISENS = 0x0c;
export const ISENS_DEAD_TIME = 0x08;
export const ISENS_MID_CYCLE = 0x0c;
export const LDOK = 0x02;
export const PWMEN = 0x01;

// PCTL2
export const IPOL1 = 0x10;
export const IPOL2 = 0x08;
export const IPOL3 = 0x04;
export const PRSC = 0x03;

// PWMOUT
export const OUTCTL = 0x40;

// A set of outputs has PWM1 in bit 0, as PWMOUT does. A set of pairs uses the bits of their top outputs.
export const OUTPUTS = 0x3f;
export const TOPS = 0x15;
export const BOTTOMS = 0x2a;

/** Its number. */
export const lowestBit = (set: number): number => 31 - Math.clz32(set & -set);
