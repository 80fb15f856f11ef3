import { cubicAt, fitCubic, FIT_POINTS, newCubic, type Cubic } from '../cubic.ts';
import { Account, NONE } from '../solver/records.ts';
import type { Solver } from '../solver/solver.ts';
import { ALL_GATES, type DerivedSignal, type Netlist, type Placed } from './netlist.ts';

/** Capacitors' voltages and inductors' currents, by the element's name. */
export type CircuitState = Record<string, number>;

/** A current that was stopped at once because its path was opened. */
export interface Cut {
  path: string;
  current: number;
  energy: number;
}

/** Less than a microampere is not worth a word. */
const LEAST_CUT = 1e-6;

const inductorEnergy = ({ branch }: Placed, current: number): number =>
  (branch.inductance * current ** 2) / 2;

/** A netlist, loaded into a solver. */
export class Circuit {
  private readonly stores: Placed[];
  private readonly part = newCubic();
  private readonly samples: Float64Array[] = [];

  /** Whatever `state` lacks takes its initial value. */
  constructor(
    private readonly solver: Solver,
    private readonly netlist: Netlist,
    state: CircuitState,
  ) {
    solver.load(...netlist.compile());
    this.stores = netlist.elements.filter((placed) => placed.state !== NONE);
    for (const { element, state: variable } of this.stores)
      solver.setState(variable, state[element.name] ?? element.initial ?? 0);
  }

  /** `s` into the trial step. */
  state(s = 0): CircuitState {
    return Object.fromEntries(
      this.stores.map(({ element, state }) => [element.name, this.solver.stateAt(state, s)]),
    );
  }

  /** Joules in the capacitors and in the constant inductances, `s` into the trial step. */
  stored(s = 0): { link: number; magnetic: number } {
    const stored = { link: 0, magnetic: 0 };
    for (const store of this.stores) {
      const value = this.solver.stateAt(store.state, s);
      stored.link += (store.branch.capacitance * value ** 2) / 2;
      stored.magnetic += inductorEnergy(store, value);
    }
    return stored;
  }

  /** The accounts of the stores lack what is stored now. This adds it `sign` times. */
  addStored(sign: number): void {
    const { link, magnetic } = this.stored();
    this.solver.addEnergy(Account.link, sign * link);
    this.solver.addEnergy(Account.magnetic, sign * magnetic);
  }

  /** In the trial step. */
  conducts({ branch }: Placed): boolean {
    const needed = branch.gate | branch.bit;
    return (this.solver.trialMode() & needed) === needed;
  }

  isDerived(output: number): boolean {
    return this.netlist.derived[output] !== undefined;
  }

  /** Over the trial step, which is this long. */
  copyOutput(output: number, length: number, to: Cubic): void {
    const derived = this.netlist.derived[output];
    if (derived) this.fit(derived, length, to);
    else this.solver.copyOutput(output, to);
  }

  /**
   * Carries the state over to another netlist. An opened path is an ideal arc: its current stops at once, and the
   * magnetic energy that this frees goes to the faults' account. Giving L or C another value is no flow of energy.
   */
  rewire(netlist: Netlist): { circuit: Circuit; cuts: Cut[] } {
    const { solver } = this;
    const state = this.state();
    const cuts: Cut[] = [];
    const successors = new Map(netlist.elements.map((placed) => [placed.element.name, placed]));
    const cutOff: Placed[] = [];
    for (const store of this.stores) {
      const { name, path = name, isCutOff } = store.element;
      const successor = successors.get(name);
      if (store.branch.inductance === 0) continue;
      if (successor?.element.isCutOff && !isCutOff) cutOff.push(store);
      const current = state[name];
      state[name] = allowedCurrent(successor, current);
      if (state[name] === current) continue;
      const energy = inductorEnergy(store, current) - inductorEnergy(store, state[name]);
      cuts.push({ path, current: Math.abs(current - state[name]), energy });
    }

    this.addStored(1);
    const circuit = new Circuit(solver, netlist, state);
    const uncut = circuit.stored().magnetic;
    const freed = solver.interruptCurrents() + uncut - circuit.stored().magnetic;
    circuit.addStored(-1);
    cuts.push({
      path: cutOff.map(({ element }) => element.path).join(' and '),
      current: Math.max(0, ...cutOff.map(({ element }) => Math.abs(state[element.name]))),
      energy: freed,
    });
    for (const { energy } of cuts) {
      solver.addEnergy(Account.magnetic, -energy);
      solver.addEnergy(Account.faults, energy);
    }
    if (netlist.modeLayout() !== this.netlist.modeLayout())
      solver.write('progress', { mode: solver.read('progress').mode & ALL_GATES });
    return { circuit, cuts: cuts.filter(({ current }) => current >= LEAST_CUT) };
  }

  private fit({ outputs, at }: DerivedSignal, length: number, to: Cubic): void {
    const { part, samples } = this;
    if (samples[0]?.length !== outputs.length)
      for (let point = 0; point < 4; point++) samples[point] = new Float64Array(outputs.length);
    for (let input = 0; input < outputs.length; input++) {
      this.solver.copyOutput(outputs[input], part);
      for (let point = 0; point < 4; point++)
        samples[point][input] = cubicAt(part, FIT_POINTS[point] * length);
    }
    for (let point = 0; point < 4; point++) to[point] = at(samples[point]);
    fitCubic(to, length);
  }
}

function allowedCurrent(successor: Placed | undefined, current: number): number {
  if (!successor?.branch.inductance) return 0;
  const { oneWay, limit = Infinity } = successor.element;
  return Math.min(oneWay ? Math.max(current, 0) : current, limit);
}
