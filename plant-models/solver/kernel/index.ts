import { Table } from '../records.ts';
import { circuit } from './circuit.ts';
import {
  airGap,
  constants,
  heap,
  lengths,
  loads,
  point,
  progress,
  reaction,
  rotor,
  totals,
  VARIABLES,
} from './memory.ts';
import { netlist } from './netlist.ts';
import { USUAL_SIZE } from './step-control.ts';
import { variableAt } from './variable.ts';

// The plant's work for each step, in AssemblyScript. ../kernel-interface.ts describes these exports.

export { setShape } from './air-gap.ts';
export { interruptCurrents } from './interruption.ts';
export { clearNetlist } from './netlist.ts';
export { crosses, findCrossings, outputAddress, setThresholdWindow } from './outputs.ts';
export { advance, integrate, solveStep } from './step.ts';

if (changetype<usize>(new ArrayBuffer(0)) > VARIABLES) unreachable();
heap.top = VARIABLES;
progress.sizeIndex = USUAL_SIZE;

export function addressOf(table: Table): usize {
  if (table === Table.lengths) return changetype<usize>(lengths);
  if (table === Table.constants) return changetype<usize>(constants);
  if (table === Table.airGap) return changetype<usize>(airGap);
  if (table === Table.reaction) return reaction;
  if (table === Table.loads) return changetype<usize>(loads);
  if (table === Table.point) return changetype<usize>(point);
  if (table === Table.rotor) return changetype<usize>(rotor);
  return table === Table.progress ? changetype<usize>(progress) : totals;
}

export function bytesInUse(): usize {
  return heap.top;
}

export function loadNetlist(): void {
  netlist.load();
  circuit.reset();
}

export function trialMode(): i32 {
  return circuit.trial.mode;
}

export function variableAddress(variable: i32): usize {
  return changetype<usize>(variableAt(variable));
}

export function stateAt(variable: i32, s: f64): f64 {
  return s > 0 ? variableAt(variable).at(s) : variableAt(variable).state;
}

export function setState(variable: i32, value: f64): void {
  variableAt(variable).state = value;
}
