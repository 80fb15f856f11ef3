import {
  Branch,
  CommonVariable,
  MOST_WINDINGS,
  Node,
  OutputTerm,
  PeakWatch,
  Source,
  Winding,
} from '../records.ts';
import type { Pair } from './arithmetic.ts';
import { constants, create, heap, lengths, reserve, VARIABLES } from './memory.ts';
import { angle, Kind, torque, Variable, VARIABLE_SIZE, variableAt } from './variable.ts';

// The netlist as the solver wrote it, and lists of what each step visits.

/** A winding over the trial step. The variable itself is its armature reaction, in volts. */
export class Coil extends Variable {
  /** See air-gap.ts. */
  linkage: Pair;
  shape: f64 = 0;
  slope: f64 = 0;
  current: Variable;
  emf: Variable;
  voltage: Variable;
}
const COIL_SIZE = (i32(offsetof<Coil>()) + 15) & ~15;
const coils = memory.data(MOST_WINDINGS * COIL_SIZE);

export function coilAt(index: i32): Coil {
  return changetype<Coil>(coils + index * COIL_SIZE);
}

export class SourceEntry {
  record: Source;
  variable: Variable;
  next: SourceEntry | null = null;
}

export class PeakEntry {
  output: i32 = 0;
  peak: i32 = 0;
  next: PeakEntry | null = null;
}

/** What a change of one gate does to a mode, as a first guess. */
export class Commutation {
  clears: i32 = 0;
  /** While the gate is on. */
  sets: i32 = 0;
}
const commutations = memory.data(32 * i32(offsetof<Commutation>()));

export function commutationOf(gateIndex: i32): Commutation {
  return changetype<Commutation>(commutations + gateIndex * offsetof<Commutation>());
}

function recordAt<Record>(list: usize, index: i32): Record {
  return changetype<Record>(list + index * offsetof<Record>());
}

class Netlist {
  nodes: i32 = 0;
  branches: i32 = 0;
  windings: i32 = 0;
  terms: i32 = 0;
  variables: i32 = 0;
  gates: i32 = 0;
  /** Of any source, in rad/s. */
  highestFrequency: f64 = 0;
  sources: SourceEntry | null = null;
  peaks: PeakEntry | null = null;
  states: Variable | null = null;
  /** All but the common ones. */
  ownVariables: Variable | null = null;

  nodeList: usize = 0;
  private branchList: usize = 0;
  private windingList: usize = 0;
  private termList: usize = 0;

  node(index: i32): Node {
    return recordAt<Node>(this.nodeList, index);
  }

  branch(index: i32): Branch {
    return recordAt<Branch>(this.branchList, index);
  }

  winding(index: i32): Winding {
    return recordAt<Winding>(this.windingList, index);
  }

  term(index: i32): OutputTerm {
    return recordAt<OutputTerm>(this.termList, index);
  }

  load(): void {
    this.nodes = i32(lengths.nodes);
    this.branches = i32(lengths.branches);
    this.windings = i32(lengths.windings);
    this.terms = i32(lengths.terms);
    this.variables = i32(constants.variables);
    this.gates = i32(constants.gates);
    this.branchList = this.nodeList + this.nodes * offsetof<Node>();
    const sourceList = this.branchList + this.branches * offsetof<Branch>();
    this.windingList = sourceList + i32(lengths.sources) * offsetof<Source>();
    this.termList = this.windingList + this.windings * offsetof<Winding>();
    const peakList = this.termList + this.terms * offsetof<OutputTerm>();
    heap.top = peakList + i32(lengths.peaks) * offsetof<PeakWatch>();
    reserve(0);

    this.loadBranches();
    this.loadVariables();
    this.loadSources(sourceList);
    this.loadPeaks(peakList);
  }

  private loadBranches(): void {
    memory.fill(commutations, 0, 32 * offsetof<Commutation>());
    for (let index = 0; index < this.branches; index++) {
      const branch = this.branch(index);
      if (branch.inductance > 0) variableAt(i32(branch.current)).kind = Kind.Current;
      if (branch.capacitance > 0) variableAt(i32(branch.voltage)).kind = Kind.Voltage;
      if (branch.gate === 0) continue;
      const commutation = commutationOf(ctz(i32(branch.gate)));
      commutation.clears |= i32(branch.commutates);
      commutation.sets |= i32(branch.bit);
    }
    for (let index = 0; index < this.windings; index++) {
      const branch = this.branch(i32(this.winding(index).branch));
      const coil = coilAt(index);
      coil.current = variableAt(i32(branch.current));
      coil.voltage = variableAt(i32(branch.voltage));
      coil.emf = variableAt(i32(this.winding(index).emf));
    }
  }

  private loadVariables(): void {
    // Nothing bounds these two ahead of time.
    angle.excursion = torque.excursion = Infinity;
    for (let index = this.variables - 1; index >= CommonVariable.count; index--) {
      const variable = variableAt(index);
      variable.next = this.ownVariables;
      this.ownVariables = variable;
      if (variable.kind === Kind.Input) continue;
      variable.nextState = this.states;
      this.states = variable;
    }
  }

  private loadSources(list: usize): void {
    for (let index = 0; index < i32(lengths.sources); index++) {
      const source = create<SourceEntry>();
      source.record = recordAt<Source>(list, index);
      source.variable = variableAt(i32(source.record.variable));
      source.next = this.sources;
      this.sources = source;
      this.highestFrequency = max(this.highestFrequency, source.record.angularFrequency);
    }
  }

  private loadPeaks(list: usize): void {
    for (let index = 0; index < i32(lengths.peaks); index++) {
      const entry = create<PeakEntry>();
      entry.output = i32(recordAt<PeakWatch>(list, index).output);
      entry.peak = i32(recordAt<PeakWatch>(list, index).peak);
      entry.next = this.peaks;
      this.peaks = entry;
    }
  }
}

export const netlist = changetype<Netlist>(memory.data(offsetof<Netlist>()));

export function clearNetlist(variables: i32): usize {
  memory.fill(changetype<usize>(netlist), 0, offsetof<Netlist>());
  heap.top = VARIABLES;
  reserve(variables * VARIABLE_SIZE);
  netlist.nodeList = heap.top;
  return heap.top;
}
