import { readFileSync } from 'node:fs';
import type { Firmware } from '../firmware.ts';
import type { FirmwareFile } from '../read-file.ts';

export function fixture(file: string): FirmwareFile {
  return { file, bytes: new Uint8Array(readFileSync(new URL(`../fixtures/${file}`, import.meta.url))) };
}

export function textFile(file: string, text: string): FirmwareFile {
  return { file, bytes: new TextEncoder().encode(text) };
}

export function textOf({ bytes }: FirmwareFile): string {
  return new TextDecoder().decode(bytes);
}

/** The image in memory, with the initial values at `from` copied to RAM at `to` as start-up code would. */
export function memoryOf(firmware: Firmware, copy?: { from: number; to: number; size: number }) {
  const bytes = new Map<number, number>();
  for (const segment of firmware.segments)
    segment.bytes.forEach((byte, i) => bytes.set(segment.address + i, byte));
  for (let i = 0; copy && i < copy.size; i++) bytes.set(copy.to + i, bytes.get(copy.from + i)!);
  return { bytes, peek: (address: number) => bytes.get(address) ?? 0 };
}
