import { inAddressRoom } from '../address-room.ts';
import type { Cubic } from '../cubic.ts';
import { KERNEL_BINARY } from './kernel-binary.js';
import type { KernelExports, KernelImports } from './kernel-interface.ts';
import {
  ACCOUNTS,
  AirGap,
  Branch,
  ListLengths,
  Loads,
  MOST_OUTPUTS,
  MOST_WINDINGS,
  NetlistConstants,
  Node,
  OutputTerm,
  PEAKS,
  PeakWatch,
  Progress,
  Quantity,
  Reaction,
  REACTION_FLUX,
  REACTION_VOLTAGE,
  REACTION_INDUCTANCE,
  REACTION_SIZE,
  Rotor,
  ShaftPoint,
  Source,
  Table,
  Winding,
  type Account,
  type EventFlag,
} from './records.ts';

/** A netlist in the kernel's terms. */
export interface Lists {
  nodes: Node[];
  branches: Branch[];
  sources: Source[];
  windings: Winding[];
  /** In the order of their outputs. */
  terms: OutputTerm[];
  peaks: PeakWatch[];
}

/**
 * One instant of a machine, for which it fills in its armature reaction: all that its windings' flux does beyond
 * their constant inductance and the magnets. Arrays are by winding. What is never written stays zero.
 */
export class ReactionPoint {
  /** Of the electrical angle, and that angle's rate. */
  sin = 0;
  cos = 0;
  speed = 0;
  readonly currents: Float64Array;

  readonly flux: Float64Array;
  /** The flux changes at inductance · di/dt + voltage. The matrix has a row of MOST_WINDINGS for each winding. */
  readonly inductance: Float64Array;
  readonly voltage: Float64Array;
  torque = 0;
  /** The currents lie beyond the machine's data. */
  extrapolated = false;

  constructor(numbers: Float64Array) {
    this.currents = numbers.subarray(Reaction.currents, Reaction.currents + MOST_WINDINGS);
    this.flux = numbers.subarray(REACTION_FLUX, REACTION_FLUX + MOST_WINDINGS);
    this.voltage = numbers.subarray(REACTION_VOLTAGE, REACTION_VOLTAGE + MOST_WINDINGS);
    this.inductance = numbers.subarray(REACTION_INDUCTANCE, REACTION_SIZE);
  }
}

/** What a solver asks while it solves. The points are lent for the call. */
export interface Models {
  sampleLoads(point: ShaftPoint): void;
  react(point: ReactionPoint): void;
}

const RECORDS = {
  lengths: new ListLengths(),
  constants: new NetlistConstants(),
  airGap: new AirGap(),
  loads: new Loads(),
  point: new ShaftPoint(),
  rotor: new Rotor(),
  progress: new Progress(),
};
type Records = typeof RECORDS;

const fieldsOf = (record: object): string[] => Object.keys(record);
const LIST_FIELDS: Record<keyof Lists & keyof ListLengths, string[]> = {
  nodes: fieldsOf(new Node()),
  branches: fieldsOf(new Branch()),
  sources: fieldsOf(new Source()),
  windings: fieldsOf(new Winding()),
  terms: fieldsOf(new OutputTerm()),
  peaks: fieldsOf(new PeakWatch()),
};

// A thread has one instance of the kernel, since V8 calls a single one several times faster than many, and reserves
// gigabytes of address space for each. It holds one solver's memory at a time, and nothing outside this file sees it.

let running: Solver | undefined;

const imports: KernelImports = {
  sampleLoads: () => running?.sampleLoads(),
  react: () => running?.react(),
};
const module = new WebAssembly.Module(KERNEL_BINARY);
const { exports } = inAddressRoom(() => new WebAssembly.Instance(module, { host: { ...imports } }));
const kernel = { ...exports } as unknown as KernelExports;

/** The kernel's memory, which never grows. */
const { buffer } = exports.memory as WebAssembly.Memory;
const numbers = new Float64Array(buffer);
const bytes = new Uint8Array(buffer);
const BLANK = bytes.slice(0, kernel.bytesInUse());

/** An object whose fields are those of a record in the kernel's memory. */
function mirror<Name extends keyof Records>(name: Name): Records[Name] {
  const first = kernel.addressOf(Table[name]) / 8;
  const accessors = fieldsOf(RECORDS[name]).map((key, place): [string, PropertyDescriptor] => [
    key,
    {
      enumerable: true,
      get: () => numbers[first + place],
      set: (value: number) => (numbers[first + place] = value),
    },
  ]);
  return Object.defineProperties({}, Object.fromEntries(accessors)) as Records[Name];
}

const MIRRORS = Object.fromEntries(
  fieldsOf(RECORDS).map((name) => [name, mirror(name as keyof Records)]),
) as Records;
const totals = new Float64Array(buffer, kernel.addressOf(Table.totals), ACCOUNTS + PEAKS);
const reaction = new Float64Array(buffer, kernel.addressOf(Table.reaction), REACTION_SIZE);
const reactionPoint = new ReactionPoint(reaction);

/** Steps one netlist and its shaft through time. All that it returns is a copy. See kernel-interface.ts. */
export class Solver {
  /** The kernel's memory, while another solver runs. */
  private context = BLANK;
  /** For the outputs that are a variable in every mode: where its cubic lies, which spares a call. Otherwise 0. */
  private readonly fixedPlaces = new Int32Array(MOST_OUTPUTS);
  private readonly shaftPoint = new ShaftPoint();

  constructor(private readonly models: Models) {}

  read<Name extends keyof Records>(name: Name): Records[Name] {
    this.enter();
    return { ...MIRRORS[name] };
  }

  write<Name extends keyof Records>(name: Name, fields: Partial<Records[Name]>): void {
    this.enter();
    Object.assign(MIRRORS[name], fields);
  }

  /** Its states start at zero. */
  load(lists: Lists, constants: NetlistConstants): void {
    this.write('constants', constants);
    let at = kernel.clearNetlist(constants.variables) / 8;
    for (const name of Object.keys(LIST_FIELDS) as (keyof Lists)[]) {
      MIRRORS.lengths[name] = lists[name].length;
      for (const record of lists[name] as object[] as Record<string, number>[])
        for (const field of LIST_FIELDS[name]) numbers[at++] = record[field];
    }
    kernel.loadNetlist();
    this.fixedPlaces.fill(0);
    lists.terms.forEach(({ output, quantity, index, weight }, place, terms) => {
      const isAlone = terms[place - 1]?.output !== output && terms[place + 1]?.output !== output;
      if (isAlone && quantity === Quantity.variable && weight === 1)
        this.fixedPlaces[output] = kernel.variableAddress(index) >> 3;
    });
  }

  /** As `write`, but quick enough for each edge of an encoder. */
  placeRotor(angle: number, turned: number, from: number, lower: number, upper: number): void {
    this.enter();
    const { rotor } = MIRRORS;
    rotor.angle = angle;
    rotor.turned = turned;
    rotor.from = from;
    rotor.lower = lower;
    rotor.upper = upper;
  }

  /** Two numbers for each winding. Those that are left out have no back-EMF. */
  setShapes(shapes: readonly number[]): void {
    this.enter();
    for (let k = 0; k < MOST_WINDINGS; k++) kernel.setShape(k, shapes[2 * k] ?? 0, shapes[2 * k + 1] ?? 0);
  }

  stateAt(variable: number, s: number): number {
    this.enter();
    return kernel.stateAt(variable, s);
  }

  setState(variable: number, value: number): void {
    this.enter();
    kernel.setState(variable, value);
  }

  interruptCurrents(): number {
    this.enter();
    return kernel.interruptCurrents();
  }

  solveStep(gates: number, time: number, limit: number): number {
    this.enter();
    return kernel.solveStep(gates, time, limit);
  }

  trialMode(): number {
    this.enter();
    return kernel.trialMode();
  }

  copyOutput(output: number, to: Cubic): void {
    this.enter();
    const at = this.fixedPlaces[output] || kernel.outputAddress(output) >> 3;
    to[0] = numbers[at];
    to[1] = numbers[at + 1];
    to[2] = numbers[at + 2];
    to[3] = numbers[at + 3];
  }

  setThresholdWindow(output: number, low: number, high: number): void {
    this.enter();
    kernel.setThresholdWindow(output, low, high);
  }

  findCrossings(length: number): boolean {
    this.enter();
    return kernel.findCrossings(length) !== 0;
  }

  crosses(output: number): boolean {
    this.enter();
    return kernel.crosses(output) !== 0;
  }

  advance(elapsed: number, whole: boolean): EventFlag {
    this.enter();
    return kernel.advance(elapsed, whole ? 1 : 0);
  }

  /** The accounts and then the peaks, as they will be `s` into the trial step. */
  totals(s = 0): number[] {
    this.enter();
    const kept = totals.slice();
    kernel.integrate(s);
    const ahead = Array.from(totals);
    totals.set(kept);
    return ahead;
  }

  setTotals(values: readonly number[]): void {
    this.enter();
    totals.set(values);
  }

  account(account: Account): number {
    this.enter();
    return totals[account];
  }

  addEnergy(account: Account, joules: number): void {
    this.enter();
    totals[account] += joules;
  }

  /** For the kernel. */
  sampleLoads(): void {
    const { shaftPoint } = this;
    const { point } = MIRRORS;
    shaftPoint.time = point.time;
    shaftPoint.speed = point.speed;
    shaftPoint.angle = point.angle;
    this.models.sampleLoads(shaftPoint);
    // A user's model may have run a plant of its own.
    this.enter();
    point.load = shaftPoint.load;
    point.cogging = shaftPoint.cogging;
  }

  /** For the kernel. */
  react(): void {
    reactionPoint.sin = reaction[Reaction.sin];
    reactionPoint.cos = reaction[Reaction.cos];
    reactionPoint.speed = reaction[Reaction.speed];
    reactionPoint.extrapolated = false;
    this.models.react(reactionPoint);
    reaction[Reaction.torque] = reactionPoint.torque;
    reaction[Reaction.extrapolated] = reactionPoint.extrapolated ? 1 : 0;
  }

  private enter(): void {
    if (running !== this) Solver.switchContext(this);
  }

  private static switchContext(next: Solver): void {
    if (running) running.context = bytes.slice(0, kernel.bytesInUse());
    bytes.set(next.context);
    next.context = BLANK;
    running = next;
  }
}
