/**
 * Each address has a 16-bit cell: its byte, and above it the reasons why an access needs more than a load
 * or a store. One look at the cell thus gives both the value and the way to treat it.
 */
export enum Cell {
  Value = 0xff,

  // These trap writes.
  Flash = 0x100,
  /** RAM that holds a decoded instruction. */
  Code = 0x200,
  Watched = 0x400,
  Breakpoint = 0x800,

  // These trap reads too.
  /** A register, or an address with nothing behind it. */
  Device = 0x1000,
  /** RAM that was not written since power-on. */
  Unwritten = 0x2000,
  /** FLASH that must not be read at present. */
  Guarded = 0x4000,
  /** RAM for which a value from outside is waiting. */
  Awaited = 0x8000,

  ReadTraps = 0xf000,
}
