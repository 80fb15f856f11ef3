import { SWITCHES } from '../parameters.ts';
import { ANALOG_SIGNALS, type AnalogSignal } from '../signals.ts';
import { STEP_LENGTHS } from '../step-control.ts';
import { Collocation } from './collocation.ts';
import { guardsOf, unlimitedSourceCurrent } from './guards.ts';
import type { Matrix } from './invert.ts';
import { Losses } from './losses.ts';
import {
  BRAKE_GATE,
  BUS,
  DIODE_SHIFT,
  GROUND,
  SOURCE_BLOCKED,
  SOURCE_LIMITED,
  STAR,
  type Network,
} from './network.ts';
import { across, inductorDrop, solveNetwork, type Solution } from './nodal-analysis.ts';
import { SumTable } from './sum-table.ts';
import { entering } from './topology.ts';
import { combine, CURRENT, EMF, LINK, ONE, variableSum, type Sum } from './variables.ts';

/** In `outputs`, the switches' forward currents follow the analog signals. */
export const SWITCH_CURRENTS = ANALOG_SIGNALS.length;

function bridgeCurrent(network: Network, solution: Solution): Sum {
  const currents = [...solution.branchCurrents, ...solution.inductorCurrents];
  return combine(
    [...network.branches, ...network.inductors].map((link, place) => [
      -entering(link, [BUS]),
      currents[place],
    ]),
  );
}

function shuntCurrent({ branches }: Network, solution: Solution, leg: number): Sum {
  const devices = (2 << (2 * leg)) * (1 + (1 << DIODE_SHIFT));
  return combine(
    branches.map((branch, place) => [
      branch.bit & devices ? entering(branch, [GROUND]) : 0,
      solution.branchCurrents[place],
    ]),
  );
}

function outputSums(network: Network, solution: Solution, ibus: Sum, isupply: Sum): Sum[] {
  const [ia, ib, ic] = solution.inductorCurrents;
  const [va, vb, vc, vn, vbus] = solution.voltages;
  const [ea, eb, ec] = [0, 1, 2].map((phase) => variableSum(EMF + phase));
  const [shuntA, shuntB, shuntC] = [0, 1, 2].map((leg) => shuntCurrent(network, solution, leg));
  const signals: Partial<Record<AnalogSignal, Sum>> = {
    ia,
    ib,
    ic,
    va,
    vb,
    vc,
    vn,
    ea,
    eb,
    ec,
    vbus,
    ibus,
    shuntA,
    shuntB,
    shuntC,
    isupply,
  };
  const switches = SWITCHES.map(
    (_, place) => solution.branchCurrents[network.branches.findIndex(({ bit }) => bit === 1 << place)],
  );
  return [...ANALOG_SIGNALS.map((name) => signals[name] ?? []), ...switches];
}

/** The equations of one mode: x' = A·x + B·u, for the independent states x and the inputs u. */
export class Configuration {
  /** The variables that make up x, the link voltage first. */
  readonly states: Int32Array;
  readonly a: Float64Array;
  readonly b: Float64Array;
  /** The inductor currents that follow from x, and how. */
  readonly dependents: Int32Array;
  readonly dependentSums: SumTable;
  /** For each state, its share in the three winding currents. */
  readonly windingShares: Float64Array;
  /** For each state, the most that one unit of it adds to a terminal's voltage. */
  readonly voltageGains: Float64Array;
  /** Of the paths through the bridge and the shorts that have no inductance. */
  readonly linkConductance: number;

  /** The net inductor current into each island that has a terminal: it must be zero for the mode to hold. */
  readonly inflows: SumTable;
  /** The upper diode that a net inflow would open; the lower one is the next bit. */
  readonly inflowDiodes: Int32Array;
  readonly guards: SumTable;
  readonly guardBits: Int32Array;
  /** A bit for each guard whose margin is in amperes, not volts. */
  readonly currentGuards: number;

  readonly outputs: SumTable;
  readonly sourceConnected: boolean;
  /** The source is what holds the link. Then `isupply` lacks the capacitor's current: see Circuit.signal. */
  readonly sourceHoldsLink: boolean;
  readonly losses: Losses;

  private readonly matrix: Matrix;
  private readonly collocations = new Array<Collocation | undefined>(STEP_LENGTHS.length).fill(undefined);

  constructor(
    network: Network,
    readonly mode: number,
  ) {
    const { inductors, source, capacitance } = network;
    const solution = solveNetwork(network, mode);
    const { free, voltages, inductorCurrents } = solution;

    const ibus = bridgeCurrent(network, solution);
    const drawn = combine([
      [1, ibus],
      [mode & BRAKE_GATE ? network.brakeConductance : 0, variableSum(LINK)],
    ]);
    this.sourceConnected = !source.lost && !(mode & (SOURCE_BLOCKED | SOURCE_LIMITED));
    const supplied = this.sourceConnected
      ? unlimitedSourceCurrent(network)
      : combine([[mode & SOURCE_LIMITED ? (source.limit ?? 0) : 0, variableSum(ONE)]]);

    const states = [LINK, ...free.map(({ variable }) => variable)];
    const rates = [
      combine([
        [1 / capacitance, supplied],
        [-1 / capacitance, drawn],
      ]),
      ...free.map((inductor) => {
        const drop = inductorDrop(inductor, variableSum(inductor.variable));
        return combine([[1 / inductor.inductance, across(inductor, voltages, drop)]]);
      }),
    ];
    this.states = new Int32Array(states);
    this.matrix = rates.map((rate) => states.map((variable) => rate[variable] ?? 0));
    this.a = new Float64Array(this.matrix.flat());
    this.b = new Float64Array(LINK * states.length).map((_, i) => rates[Math.floor(i / LINK)][i % LINK] ?? 0);

    const dependents = inductors
      .filter((inductor) => !free.includes(inductor))
      .map(({ variable }) => variable);
    this.dependents = new Int32Array(dependents);
    this.dependentSums = new SumTable(dependents.map((variable) => inductorCurrents[variable - CURRENT]));
    this.windingShares = new Float64Array(
      states.flatMap((variable) => [0, 1, 2].map((phase) => inductorCurrents[phase][variable] ?? 0)),
    );
    this.voltageGains = new Float64Array(
      states.map((variable) => Math.max(...voltages.map((voltage) => Math.abs(voltage[variable] ?? 0)))),
    );

    this.linkConductance = Math.abs(ibus[LINK] ?? 0);
    this.sourceHoldsLink = this.sourceConnected && Math.abs(drawn[LINK] ?? 0) * source.resistance < 1;

    const islands = solution.islands.filter(([node]) => node !== STAR);
    this.inflows = new SumTable(
      islands.map((island) =>
        combine(inductors.map((inductor) => [entering(inductor, island), variableSum(inductor.variable)])),
      ),
    );
    this.inflowDiodes = new Int32Array(islands.map(([terminal]) => 1 << (DIODE_SHIFT + 2 * terminal)));

    const guards = guardsOf(network, mode, solution);
    this.guards = new SumTable(guards.map(({ margin }) => margin));
    this.guardBits = new Int32Array(guards.map(({ bit }) => bit));
    this.currentGuards = guards.reduce(
      (bits, { isCurrent }, guard) => bits | (Number(isCurrent) << guard),
      0,
    );

    this.outputs = new SumTable(outputSums(network, solution, ibus, this.sourceHoldsLink ? drawn : supplied));
    this.losses = new Losses(network, mode, solution);
  }

  collocation(level: number): Collocation {
    return (this.collocations[level] ??= new Collocation(this.matrix, STEP_LENGTHS[level]));
  }
}
