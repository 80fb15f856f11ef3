/** Bus cycles in which firmware that acknowledges one fault after another comes to the next. */
export const GRACE = 64;

/** Notices fault flags that a read-modify-write of FTACK cleared, by writing DT1, DT3 or DT5 back (12.9.10). */
export class AcknowledgeWatch {
  /** The instruction that last read FTACK. */
  readBy = 0;
  /** The flags that were cleared so and that the firmware has not asked for since, and by which instruction. */
  lost = 0;
  lostBy = 0;

  /** `copied` are the bits of `value` that were only written back. Returns true if a flag is newly lost. */
  written(value: number, copied: number, flags: number, by: number): boolean {
    const lost = value & copied & flags;
    this.lost = (this.lost & ~(value & ~copied)) | lost;
    if (lost !== 0) this.lostBy = by;
    return lost !== 0;
  }
}
