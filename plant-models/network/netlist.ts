import type { AccountName } from '../ledger.ts';
import { GATES, type GateName } from '../parameters.ts';
import { ANALOG_SIGNALS, type AnalogSignal } from '../signals.ts';
import {
  Account,
  Branch,
  CommonVariable,
  NONE,
  Peak,
  Quantity,
  type NetlistConstants,
  type Node,
  type OutputTerm,
  type PeakWatch,
  type Source,
} from '../solver/records.ts';
import type { Lists } from '../solver/solver.ts';

export const GROUND = 0;
export const ALL_GATES = (1 << GATES.length) - 1;

/** Beyond these bounds a resistance cannot be told from an ideal one, and the equations stay well conditioned. */
export const finite = (resistance: number): number => Math.min(Math.max(resistance, 1e-6), 1e8);
export const LEAST_INDUCTANCE = 1e-11;

/** An inductance whose time constant is under a picosecond is as good as none. */
export function noticeable(inductance: number, resistance: number): number {
  return inductance < Math.max(LEAST_INDUCTANCE, resistance * 1e-12) ? 0 : inductance;
}

/** Parts in series, between two nodes. No loop may be wholly free of resistance and inductance. */
export interface Element {
  /** An element that keeps its name from one netlist to the next keeps its current or voltage. */
  name: string;
  from: number;
  to: number;
  /** For its losses. */
  account: AccountName;
  resistance?: number;
  inductance?: number;
  capacitance?: number;
  /** Volts, against the current. */
  drop?: number;
  /** Drives current from `from` to `to`. */
  source?: Omit<Source, 'variable'>;
  /** It is open unless this gate is on. */
  gate?: GateName;
  /** It starts and stops by itself, as its current and voltage change sign. */
  oneWay?: boolean;
  limit?: number;
  /** The state that a run starts with. */
  initial?: number;
  /** What to call it when its current is cut, and whether that has happened in series with it. */
  path?: string;
  isCutOff?: boolean;
}

/** An element with its numbers in the kernel. */
export interface Placed {
  element: Element;
  branch: Branch;
  /** The variable that holds its current or its voltage from step to step, or NONE. */
  state: number;
}

export interface PlacedWinding extends Placed {
  /** The magnets' part of `branch.voltage`. */
  emf: number;
}

export type Term = { weight: number } & (
  | { quantity: Quantity.variable | Quantity.nodeVoltage; index: number }
  | { quantity: Quantity.branchCurrent; of: Placed }
);

export const valueOf = (index: number, weight = 1): Term => ({ quantity: Quantity.variable, index, weight });
export const voltageAt = (index: number): Term => ({ quantity: Quantity.nodeVoltage, index, weight: 1 });
export const currentIn = (of: Placed, weight = 1): Term =>
  of.branch.inductance > 0 ? valueOf(of.state, weight) : { quantity: Quantity.branchCurrent, of, weight };

/** A signal that is no weighted sum, but a smooth function of some. */
export interface DerivedSignal {
  outputs: number[];
  at(values: Float64Array): number;
}

/** The order in which a normal tree takes branches: capacitors, resistors, inductors, each from the smallest. */
function treeOrder({ branch: a }: Placed, { branch: b }: Placed): number {
  return b.capacitance - a.capacitance || a.inductance - b.inductance || a.resistance - b.resistance;
}

/** What a drive's components add their nodes, elements and signals to. Signals that none defines read zero. */
export class Netlist {
  readonly elements: Placed[] = [];
  /** By place in ANALOG_SIGNALS. */
  readonly derived: (DerivedSignal | undefined)[] = ANALOG_SIGNALS.map(() => undefined);
  /** The link's positive side. */
  readonly upperRail: number;

  private readonly nodes: Node[] = [{ leaks: 0 }];
  private readonly sources: Source[] = [];
  private readonly windings: PlacedWinding[] = [];
  private readonly outputs: Term[][] = ANALOG_SIGNALS.map(() => []);
  private readonly peaks: PeakWatch[] = [];
  private variables: number = CommonVariable.count;
  private bits: number = GATES.length;

  constructor() {
    this.upperRail = this.node();
  }

  /** A node that switches can cut off from both rails `floats`: leakage then decides its voltage. */
  node(floats = false): number {
    return this.nodes.push({ leaks: Number(floats) }) - 1;
  }

  add(element: Element): Placed {
    const {
      from,
      to,
      resistance = 0,
      inductance = 0,
      capacitance = 0,
      drop = 0,
      source,
      gate,
      limit,
    } = element;
    const branch = new Branch();
    Object.assign(branch, { from, to, resistance, inductance, capacitance, drop });
    branch.account = Account[element.account];
    if (inductance > 0 || capacitance > 0) branch.current = this.variables++;
    if (source || capacitance > 0) branch.voltage = this.variables++;
    if (source) {
      branch.isSource = 1;
      this.sources.push({ ...source, variable: branch.voltage });
    }
    if (gate) branch.gate = 1 << GATES.indexOf(gate);
    if (element.oneWay) branch.bit = this.newBit();
    if (limit !== undefined) {
      branch.limit = limit;
      branch.limitBit = this.newBit();
    }
    const placed = { element, branch, state: capacitance > 0 ? branch.voltage : branch.current };
    this.elements.push(placed);
    return placed;
  }

  /** An inductive element that links the air gap. A machine's points have its windings in this order. */
  addWinding(element: Element, reacts: boolean): PlacedWinding {
    const winding = Object.assign(this.add(element), { emf: this.variables++ });
    winding.branch.voltage = reacts ? this.variables++ : winding.emf;
    this.windings.push(winding);
    return winding;
  }

  /** Adds to the signal's sum. */
  define(signal: AnalogSignal, ...terms: Term[]): void {
    this.outputs[ANALOG_SIGNALS.indexOf(signal)].push(...terms);
  }

  /** A sum that is no signal. Returns its number. */
  output(...terms: Term[]): number {
    return this.outputs.push(terms) - 1;
  }

  derive(signal: AnalogSignal, derived: DerivedSignal): void {
    this.derived[ANALOG_SIGNALS.indexOf(signal)] = derived;
  }

  watchPeak(signal: AnalogSignal, peak: keyof typeof Peak): void {
    this.peaks.push({ output: ANALOG_SIGNALS.indexOf(signal), peak: Peak[peak] });
  }

  /** Two netlists with the same text here mean the same by each bit of a mode. */
  modeLayout(): string {
    const switching = this.elements.filter(({ branch }) => branch.bit || branch.limitBit);
    return switching.map(({ element, branch }) => `${element.name} ${branch.bit} ${branch.limitBit}`).join();
  }

  compile(): [Lists, NetlistConstants] {
    const { nodes, sources, peaks, outputs } = this;
    const sorted = this.elements.toSorted(treeOrder);
    const branches = sorted.map(({ branch }) => branch);
    for (const branch of branches) if (branch.gate) branch.commutates = this.bitsBeside(branch);
    const windings = this.windings.map((winding) => ({ branch: sorted.indexOf(winding), emf: winding.emf }));
    const terms: OutputTerm[] = [];
    outputs.forEach((sum, output) => {
      for (const term of sum) {
        const index = term.quantity === Quantity.branchCurrent ? sorted.indexOf(term.of) : term.index;
        terms.push({ output, quantity: term.quantity, index, weight: term.weight });
      }
    });
    // A supply's resistance may be next to none, but carries no diode's current that is not known otherwise.
    const resistive = branches.filter(
      ({ resistance, account }) => resistance > 0 && account !== Account.supply,
    );
    const constants = {
      variables: this.variables,
      outputs: outputs.length,
      upperRail: this.upperRail,
      gates: ALL_GATES,
      leastResistance: Math.min(
        ...resistive.map((each) => (each.current === NONE ? each.resistance : Infinity)),
      ),
      largestResistance: Math.max(...resistive.map(({ resistance }) => resistance)),
    };
    return [{ nodes, branches, sources, windings, terms, peaks }, constants];
  }

  /** Of the one-way branches that meet this one at a node that floats. */
  private bitsBeside({ from, to }: Branch): number {
    const meets = (node: number): boolean => (node === from || node === to) && this.nodes[node].leaks !== 0;
    let bits = 0;
    for (const { branch } of this.elements) if (meets(branch.from) || meets(branch.to)) bits |= branch.bit;
    return bits;
  }

  private newBit(): number {
    if (this.bits === 31) throw new RangeError('A mode has no bit left for another switching branch.');
    return 1 << this.bits++;
  }
}
