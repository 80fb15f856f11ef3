/** The condition code register. */
export enum Flag {
  C = 0x01,
  Z = 0x02,
  N = 0x04,
  I = 0x08,
  H = 0x10,
  Ones = 0x60,
  V = 0x80,
}
