import {
  ACCOUNTS,
  AirGap,
  ListLengths,
  Loads,
  NetlistConstants,
  PEAKS,
  Progress,
  REACTION_SIZE,
  Rotor,
  ShaftPoint,
} from '../records.ts';

// All state lies in memory below `heap.top`, none in globals, so that a copy of that much is a whole plant.
// Records at fixed addresses cost no pointer to reach. They start as zeros.

export const lengths = changetype<ListLengths>(memory.data(offsetof<ListLengths>()));
export const constants = changetype<NetlistConstants>(memory.data(offsetof<NetlistConstants>()));
export const airGap = changetype<AirGap>(memory.data(offsetof<AirGap>()));
export const reaction = memory.data(8 * REACTION_SIZE);
export const loads = changetype<Loads>(memory.data(offsetof<Loads>()));
export const point = changetype<ShaftPoint>(memory.data(offsetof<ShaftPoint>()));
export const rotor = changetype<Rotor>(memory.data(offsetof<Rotor>()));
export const progress = changetype<Progress>(memory.data(offsetof<Progress>()));
export const totals = memory.data(8 * (ACCOUNTS + PEAKS));

/** The variables begin here, beyond all fixed records. The netlist follows them, and then its equations. */
export const VARIABLES: usize = 0x4000;
/** Bytes. Equations beyond this are dropped, and derived again as they are needed. */
export const MOST_EQUATIONS: usize = 64 << 20;
/** Room for the work of one derivation, beyond all that one more step may add to them. */
const SCRATCH: usize = MOST_EQUATIONS + (48 << 20);

class Heap {
  /** Where the equations begin. */
  bottom: usize = 0;
  top: usize = 0;
  scratchTop: usize = 0;
}
export const heap = changetype<Heap>(memory.data(offsetof<Heap>()));

/** Such that pairs stay aligned. */
function padded(bytes: usize): usize {
  return (bytes + 15) & ~15;
}

/** Zeroed room, which lasts until all equations are dropped together. */
export function reserve(bytes: usize): usize {
  const address = heap.top;
  heap.top = padded(address + bytes);
  memory.fill(address, 0, bytes);
  return address;
}

export function create<Record>(): Record {
  return changetype<Record>(reserve(offsetof<Record>()));
}

export function clearScratch(): void {
  heap.scratchTop = SCRATCH;
}

/** Zeroed room, which lasts until `clearScratch`. */
export function scratch(bytes: usize): usize {
  const address = heap.scratchTop;
  heap.scratchTop = padded(address + bytes);
  memory.fill(address, 0, bytes);
  return address;
}

export function numberAt(array: usize, index: i32): f64 {
  return load<f64>(array + 8 * index);
}

export function setNumber(array: usize, index: i32, value: f64): void {
  store<f64>(array + 8 * index, value);
}
