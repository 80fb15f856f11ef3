import { InputError } from '../../base/input-error.ts';

const LONGEST_STRING = 4096;
const utf8 = new TextDecoder();

/** A cursor over binary data. Reading past the end is an InputError, never a wrong number. */
export class ByteReader {
  constructor(
    private readonly data: Uint8Array,
    private readonly littleEndian: boolean,
    /** For messages, such as `.debug_info`. */
    private readonly what: string,
    public offset = 0,
  ) {}

  get done(): boolean {
    return this.offset >= this.data.length;
  }

  damaged(cause: string): InputError {
    return new InputError(`${this.what} ${cause}`);
  }

  /** Another cursor over the same data. */
  at(offset: number): ByteReader {
    return this.over(this.data, offset);
  }

  /** A cursor over other data in the same byte order. */
  over(data: Uint8Array, offset = 0): ByteReader {
    return new ByteReader(data, this.littleEndian, this.what, offset);
  }

  /** Skips `length` bytes, and returns a cursor that ends with them. Offsets keep their meaning. */
  take(length: number): ByteReader {
    const start = this.skip(length);
    return this.over(this.data.subarray(0, this.offset), start);
  }

  /** Returns the offset before the skip. */
  skip(length: number): number {
    const start = this.offset;
    if (length < 0 || start + length > this.data.length) throw this.damaged('is cut short');
    this.offset += length;
    return start;
  }

  bytes(length: number): Uint8Array {
    return this.data.subarray(this.skip(length), this.offset);
  }

  unsigned(size: number): number {
    const start = this.skip(size);
    let value = 0;
    for (let i = 0; i < size; i++)
      value = value * 256 + this.data[start + (this.littleEndian ? size - 1 - i : i)];
    return value;
  }

  /** LEB128, DWARF's number of variable length. */
  leb(signed = false): number {
    if (this.data[this.offset] < 0x40) return this.data[this.offset++];
    let value = 0n;
    for (let shift = 0; shift < 70; shift += 7) {
      const byte = this.unsigned(1);
      value |= BigInt(byte & 0x7f) << BigInt(shift);
      if (byte < 0x80) return Number(signed ? BigInt.asIntN(shift + 7, value) : value);
    }
    throw this.damaged('holds an endless number');
  }

  string(): string {
    const end = this.data.indexOf(0, this.offset);
    if (end < 0 || end - this.offset >= LONGEST_STRING) throw this.damaged('holds an endless name');
    return utf8.decode(this.data.subarray(this.skip(end + 1 - this.offset), end));
  }
}
