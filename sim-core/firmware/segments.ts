import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { describePlace, InputError } from '../base/input-error.ts';
import type { Segment } from './firmware.ts';
import { hex, type Chunk } from './hex-record.ts';

const ERASED = 0xff;

/** Chunks that touch or overlap, with the range that they cover. */
interface Run {
  start: number;
  end: number;
  chunks: Chunk[];
}

function findRuns(chunks: readonly Chunk[]): Run[] {
  const runs: Run[] = [];
  for (const chunk of chunks.toSorted((a, b) => a.address - b.address)) {
    if (chunk.bytes.length === 0) continue;
    const end = chunk.address + chunk.bytes.length;
    const last = runs.at(-1);
    if (last && chunk.address <= last.end) {
      last.end = Math.max(last.end, end);
      last.chunks.push(chunk);
    } else runs.push({ start: chunk.address, end, chunks: [chunk] });
  }
  return runs;
}

function clash(run: Run, chunk: Chunk, address: number, held: number): InputError {
  const other = run.chunks.find(({ address: start, bytes }) => bytes[address - start] === held) ?? chunk;
  const here = `$${hex(address, 4)} is given as $${hex(chunk.bytes[address - chunk.address], 2)} here`;
  const there = `as $${hex(held, 2)} in ${describePlace(other.place)}`;
  const advice =
    other.place.file === chunk.place.file
      ? ''
      : ' Images that are loaded together must not overlap: link the application with its vectors moved.';
  return new InputError(`${here}, and ${there}.${advice}`, chunk.place);
}

/** An address may be given twice, but only with the same byte or with `padding`, which gives way. */
function joinChunks(chunks: readonly Chunk[], padding?: number): Segment[] {
  return findRuns(chunks).map((run) => {
    const bytes = new Uint8Array(run.end - run.start);
    let filled = 0;
    for (const chunk of run.chunks) {
      const offset = chunk.address - run.start;
      chunk.bytes.forEach((byte, index) => {
        const at = offset + index;
        if (at >= filled || bytes[at] === padding) bytes[at] = byte;
        else if (bytes[at] !== byte && byte !== padding) throw clash(run, chunk, run.start + at, bytes[at]);
      });
      filled = Math.max(filled, offset + chunk.bytes.length);
    }
    return { address: run.start, bytes };
  });
}

/** Programming $FF changes nothing, so one image may be padded with it where another has code. */
export function joinImages(images: readonly Chunk[][]): Segment[] {
  const alone = images.map((chunks) => joinChunks(chunks));
  return alone.length === 1 ? alone[0] : joinChunks(images.flat(), ERASED);
}

/** The same for every file format that loads the same bytes. */
export function hashSegments(segments: readonly Segment[]): string {
  const hash = sha256.create();
  for (const { address, bytes } of segments) {
    const header = new DataView(new ArrayBuffer(8));
    header.setUint32(0, address);
    header.setUint32(4, bytes.length);
    hash.update(new Uint8Array(header.buffer)).update(bytes);
  }
  return bytesToHex(hash.digest());
}

/** The first address at which both give a byte, but not the same one. */
export function firstDifference(
  chunks: readonly Segment[],
  segments: readonly Segment[],
): number | undefined {
  for (const chunk of chunks) {
    for (const { address, bytes } of segments) {
      const end = Math.min(chunk.address + chunk.bytes.length, address + bytes.length);
      for (let at = Math.max(chunk.address, address); at < end; at++) {
        if (chunk.bytes[at - chunk.address] !== bytes[at - address]) return at;
      }
    }
  }
  return undefined;
}

/** Whether both give some of the same addresses, and the same bytes there. */
export function isSameCode(chunks: readonly Segment[], segments: readonly Segment[]): boolean {
  const overlap = (a: Segment, b: Segment): boolean =>
    a.address < b.address + b.bytes.length && b.address < a.address + a.bytes.length;
  const shared = chunks.some((chunk) => segments.some((segment) => overlap(chunk, segment)));
  return shared && firstDifference(chunks, segments) === undefined;
}
