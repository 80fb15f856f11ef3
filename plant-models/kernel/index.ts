import { LINK } from '../solver/numbering.ts';
import { circuit } from './circuit.ts';
import { progress, tables, VARIABLES } from './memory.ts';
import { USUAL_LEVEL } from './step-control.ts';
import { variableAt } from './variables.ts';

// The plant's work for each piece, in AssemblyScript. solver/kernel.ts has the types of these exports.

export { escapes, setFence } from './fences.ts';
export { drive, loads, peaks, point, progress, reserve, rotor, totals } from './memory.ts';
export { placeOf, waveOf } from './outputs.ts';
export { advance, book, plan } from './planner.ts';
export * from './tables.ts';

if (heap.alloc(0) > VARIABLES) unreachable();
tables.top = VARIABLES;
progress.level = USUAL_LEVEL;

export function bytesInUse(): usize {
  return tables.top;
}

export function resetCircuit(inductors: i32): void {
  circuit.reset(inductors);
}

export function plannedMode(): i32 {
  return circuit.planned.mode;
}

// The stores are the link and then the inductors.

export function stored(store: i32): f64 {
  return variableAt(LINK + store).state;
}

export function storedAfter(store: i32, s: f64): f64 {
  return variableAt(LINK + store).at(s);
}

export function setStored(store: i32, value: f64): void {
  variableAt(LINK + store).state = value;
}
