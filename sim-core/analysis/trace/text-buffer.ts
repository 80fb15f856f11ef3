const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const ZERO = 48;
const SIGNIFICANT = 7;
const encoder = new TextEncoder();

/** No number is written longer than this. */
export const LONGEST_NUMBER = 26;

/** Writes numbers as bytes without making strings, which would cost more than simulating them does. */
export class TextBuffer {
  length = 0;
  private bytes = new Uint8Array(1024);

  /** Makes room. The other methods do not check for it. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(Math.max(this.length + count, 2 * this.bytes.length));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
  }

  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  byte(code: number): void {
    this.bytes[this.length++] = code;
  }

  text(text: string): void {
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** Whole numbers in full, others to seven significant digits. What is not finite is NaN. */
  number(value: number): void {
    const size = Math.abs(value);
    if (!(size < 1e15))
      return this.text(Number.isFinite(value) ? value.toExponential(SIGNIFICANT - 1) : 'NaN');
    // Smaller values are rounding errors in any unit that we use, but a float in firmware may mean them.
    if (size < 1e-9 && size > 0) return this.text(value.toExponential(SIGNIFICANT - 1));
    let decimals = 0;
    if (!Number.isInteger(size))
      while (size * POWERS_OF_TEN[decimals] < POWERS_OF_TEN[SIGNIFICANT - 1]) decimals++;
    if (value < 0) this.byte(45);
    this.fixed(size, decimals);
  }

  /** A value that is not negative, rounded to `decimals`, without trailing zeros. */
  fixed(value: number, decimals: number): void {
    let digits = Math.round(value * POWERS_OF_TEN[decimals]);
    for (let rest; decimals > 0 && digits === (rest = Math.floor(digits / 10)) * 10; decimals--)
      digits = rest;
    let count = decimals + 1;
    while (digits >= POWERS_OF_TEN[count]) count++;
    const { bytes } = this;
    this.length += decimals > 0 ? count + 1 : count;
    for (let i = 0, at = this.length; i < count; i++) {
      if (i === decimals && i > 0) bytes[--at] = 46;
      const rest = Math.floor(digits / 10);
      bytes[--at] = ZERO + (digits - 10 * rest);
      digits = rest;
    }
  }
}
