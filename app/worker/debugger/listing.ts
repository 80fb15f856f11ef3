import type { DebugPort, Instruction } from '../../../sim-core/mcu/debug-port.ts';
import type { Firmware } from '../../../sim-core/firmware/firmware.ts';
import { functionAt, lineAt } from '../../../sim-core/firmware/source-lines.ts';

/** Bytes listed on either side of the address, at the most. */
const REACH = 512;
/** Bytes listed before an address that lies in no known function. */
const BLIND_REACH = 48;

/** Nothing is decoded across `address` or the start of a source line, which are known to begin instructions. */
function decode(
  debug: DebugPort,
  firmware: Firmware,
  from: number,
  to: number,
  address: number,
): Instruction[] {
  const listing: Instruction[] = [];
  for (let at = from; at < to;) {
    const instruction = debug.disassemble(at);
    const boundary = Math.min(at < address ? address : Infinity, lineAt(firmware, at)?.end ?? Infinity);
    const next = at + instruction.bytes.length;
    if (next <= boundary) listing.push(instruction);
    at = Math.min(next, boundary);
  }
  return listing;
}

/** Instructions differ in length, so decoding backward is a guess: the farthest start that leads to `address`. */
function startBefore(debug: DebugPort, firmware: Firmware, address: number): number {
  const segment = firmware.segments.findLast((each) => each.address <= address);
  const lowest = segment && address < segment.address + segment.bytes.length ? segment.address : address;
  for (let start = Math.max(lowest, address - BLIND_REACH); start < address; start++) {
    let at = start;
    while (at < address) at += debug.disassemble(at).bytes.length;
    if (at === address) return start;
  }
  return address;
}

/** The function that holds `address`, or else the code around it. */
export function listingAround(debug: DebugPort, firmware: Firmware, address: number): Instruction[] {
  const owner = functionAt(firmware, address);
  const from = owner && address - owner.start <= REACH ? owner.start : startBefore(debug, firmware, address);
  const to = Math.min(owner?.end ?? address + REACH / 2, address + REACH, 0x10000);
  return decode(debug, firmware, from, to, address);
}
