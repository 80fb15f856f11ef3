/**
 * How long new values may wait for LDOK, in seconds. Firmware that has shown that it loads while running
 * may be preparing its next commutation, and gets much longer.
 */
const PATIENCE = 5e-3;
const PATIENCE_AFTER_A_LOAD = 0.25;

/** Notices values that firmware wrote to the buffers and then left there. */
export class LoadWatch {
  /** Whether anything was written since the last load, and by which instruction first. */
  waiting = false;
  address = 0;
  everLoaded = false;
  /** Whether the user was told of a late first load. That leaves the warning free for a later one. */
  toldOfFirst = false;
  private loadedWhileRunning = false;
  private since = Infinity;

  reset(): void {
    this.everLoaded = this.loadedWhileRunning = false;
    this.forget();
  }

  startWaiting(address: number): void {
    this.waiting = true;
    this.address = address;
  }

  loaded(running: boolean): void {
    this.everLoaded = true;
    if (running) this.loadedWhileRunning = true;
    this.forget();
  }

  forget(): void {
    this.waiting = false;
    this.since = Infinity;
  }

  /** A reload point passed them by. Returns true once that has gone on for too long. */
  passedOver(cycle: number, running: boolean, busFrequency: number): boolean {
    if (cycle < this.since || !running) this.since = cycle;
    return cycle - this.since > (this.loadedWhileRunning ? PATIENCE_AFTER_A_LOAD : PATIENCE) * busFrequency;
  }
}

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
