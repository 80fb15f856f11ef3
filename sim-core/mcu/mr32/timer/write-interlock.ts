/** In bus cycles: two byte writes this close are one 16-bit store, and a block this old was not meant. */
const ONE_STORE = 32;
const LEFT_STANDING = 256;

/** Writing a pair's high byte blocks its event until the low byte is written (16.7.3, 16.7.5). */
export class WriteInterlock {
  blocked = false;
  /** The instruction that wrote the high byte. */
  address = 0;
  private lowWrittenAt = -Infinity;
  private backwardSince = Infinity;

  highWritten(cycle: number, address: number): void {
    this.blocked = true;
    this.address = address;
    if (cycle - this.lowWrittenAt <= ONE_STORE) this.backwardSince = cycle;
  }

  lowWritten(cycle: number): void {
    this.blocked = false;
    this.lowWrittenAt = cycle;
    this.backwardSince = Infinity;
  }

  reset(): void {
    this.lowWritten(-Infinity);
  }

  /** True if the block is the work of a store that wrote its low byte first. */
  accidental(cycle: number): boolean {
    return cycle - this.backwardSince > LEFT_STANDING;
  }
}
