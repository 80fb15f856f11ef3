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
