/** Flags that are cleared in two steps: a read that sees them set, then a second access. */
export class StatusFlags {
  value = 0;
  private armed = 0;

  /** A fresh event cancels a clearing sequence that is half done. */
  set(mask: number): void {
    this.value |= mask;
    this.armed &= ~mask;
  }

  /** Step one. */
  arm(mask: number): void {
    this.armed |= this.value & mask;
  }

  /** Step two. Returns the flags that it cleared. */
  acknowledge(mask: number): number {
    const cleared = this.armed & mask;
    this.value &= ~cleared;
    this.armed &= ~cleared;
    return cleared;
  }

  reset(value: number): void {
    this.value = value;
    this.armed = 0;
  }
}
