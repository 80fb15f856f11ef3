import { ACCOUNTS } from '../solver/numbering.ts';
import { Drive, Loads, Peaks, Progress, Rotor, ShaftPoint } from '../solver/records.ts';

// All state lies in memory below `tables.top`, none in globals, so that a copy of that much is a whole plant.
// Records at fixed addresses cost no pointer to reach. They start as zeros.

export const drive = changetype<Drive>(memory.data(offsetof<Drive>()));
export const loads = changetype<Loads>(memory.data(offsetof<Loads>()));
export const point = changetype<ShaftPoint>(memory.data(offsetof<ShaftPoint>()));
export const rotor = changetype<Rotor>(memory.data(offsetof<Rotor>()));
export const progress = changetype<Progress>(memory.data(offsetof<Progress>()));
export const peaks = changetype<Peaks>(memory.data(offsetof<Peaks>()));
export const totals = memory.data(8 * ACCOUNTS);

/** The circuit's variables begin here, beyond all fixed records. Its tables follow them. */
export const VARIABLES: usize = 0x2000;

class Tables {
  bottom: usize = 0;
  top: usize = 0;
}
export const tables = changetype<Tables>(memory.data(offsetof<Tables>()));

/** Zeroed room, which lasts until all tables are dropped together. */
export function reserve(bytes: usize): usize {
  const address = tables.top;
  tables.top += (bytes + 15) & ~15;
  memory.fill(address, 0, bytes);
  return address;
}

export function create<Table>(): Table {
  return changetype<Table>(reserve(offsetof<Table>()));
}
