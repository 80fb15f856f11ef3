import type { MemoryWrite } from '../firmware/firmware.ts';

/** What the write's byte at `offset` makes of the one that is there. */
export const merged = ({ bytes, masks }: MemoryWrite, offset: number, old: number): number => {
  const mask = masks?.[offset] ?? 0xff;
  return (old & ~mask) | (bytes[offset] & mask);
};

export const covers = ({ address, bytes }: MemoryWrite, byte: number): boolean =>
  byte >= address && byte < address + bytes.length;

/** Memory as it would read after these writes, in their order. */
export function afterWrites(
  peek: (address: number) => number,
  writes: readonly MemoryWrite[],
): (address: number) => number {
  return (address) =>
    writes.reduce(
      (old, write) => (covers(write, address) ? merged(write, address - write.address, old) : old),
      peek(address),
    );
}
