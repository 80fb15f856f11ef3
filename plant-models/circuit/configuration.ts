import {
  CURRENT,
  DIODE_SHIFT,
  LINK,
  ONE,
  Output,
  SOURCE_BLOCKED,
  SOURCE_LIMITED,
} from '../solver/numbering.ts';
import { guardsOf, safeCurrent, unlimitedSourceCurrent, type Guard } from './guards.ts';
import type { Matrix } from './invert.ts';
import { lossesOf, type Loss } from './losses.ts';
import { BRAKE_GATE, BUS, GROUND, STAR, type Network } from './network.ts';
import { across, inductorDrop, solveNetwork, type Solution } from './nodal-analysis.ts';
import { entering } from './topology.ts';
import { combine, variableSum, type Sum } from './variables.ts';

/** What flows into a node through the links that `counts` picks. */
function inflow(network: Network, solution: Solution, node: number, counts: (bit: number) => boolean): Sum {
  const parts: [number, Sum][] = [];
  network.branches.forEach((branch, place) => {
    if (counts(branch.bit)) parts.push([entering(branch, [node]), solution.branchCurrents[place]]);
  });
  network.inductors.forEach((inductor, place) => {
    if (counts(0)) parts.push([entering(inductor, [node]), solution.inductorCurrents[place]]);
  });
  return combine(parts);
}

/** The equations of one mode, as sums. kernel/configuration.ts says what each part is for. */
export class Configuration {
  /** The link first. `shares` are for the three windings. */
  readonly states: { variable: number; rate: Sum; shares: number[]; voltageGain: number }[];
  /** A in x' = A·x + B·u. */
  readonly matrix: Matrix;
  readonly windingRate: number;
  readonly dependents: { variable: number; current: Sum }[];
  /** Those with a terminal. */
  readonly islands: { inflow: Sum; diode: number }[];
  readonly guards: (Guard & { isNear: boolean })[];
  readonly safeCurrent: number;
  readonly losses: Loss[];

  readonly drawn: Sum;
  readonly linkConductance: number;
  readonly supplied: Sum;
  readonly sourceConnected: boolean;
  readonly sourceHoldsLink: boolean;

  private readonly solution: Solution;
  private readonly bridgeCurrent: Sum;

  constructor(
    private readonly network: Network,
    readonly mode: number,
  ) {
    const { inductors, source, capacitance } = network;
    const solution = (this.solution = solveNetwork(network, mode));
    const { free, voltages, inductorCurrents } = solution;

    this.bridgeCurrent = combine([[-1, inflow(network, solution, BUS, () => true)]]);
    this.drawn = combine([
      [1, this.bridgeCurrent],
      [mode & BRAKE_GATE ? network.brakeConductance : 0, variableSum(LINK)],
    ]);
    this.sourceConnected = !source.lost && !(mode & (SOURCE_BLOCKED | SOURCE_LIMITED));
    this.supplied = this.sourceConnected
      ? unlimitedSourceCurrent(network)
      : combine([[mode & SOURCE_LIMITED ? (source.limit ?? 0) : 0, variableSum(ONE)]]);
    this.linkConductance = Math.abs(this.drawn[LINK] ?? 0);
    this.sourceHoldsLink = this.sourceConnected && this.linkConductance * source.resistance < 1;

    const rates = [
      combine([
        [1 / capacitance, this.supplied],
        [-1 / capacitance, this.drawn],
      ]),
      ...free.map((inductor) => {
        const drop = inductorDrop(inductor, variableSum(inductor.variable));
        return combine([[1 / inductor.inductance, across(inductor, voltages, drop)]]);
      }),
    ];
    const places = [LINK, ...free.map(({ variable }) => variable)];
    this.matrix = rates.map((rate) => places.map((place) => rate[place] ?? 0));
    this.states = places.map((variable, state) => ({
      variable,
      rate: rates[state],
      shares: inductorCurrents.slice(0, 3).map((winding) => winding[variable] ?? 0),
      voltageGain: voltages.reduce((most, voltage) => Math.max(most, Math.abs(voltage[variable] ?? 0)), 0),
    }));
    this.windingRate = this.states.reduce(
      (most, { shares }, i) => (shares.some(Boolean) ? Math.max(most, -this.matrix[i][i]) : most),
      0,
    );
    this.dependents = inductors
      .filter((inductor) => !free.includes(inductor))
      .map(({ variable }) => ({ variable, current: inductorCurrents[variable - CURRENT] }));
    this.islands = solution.islands
      .filter((island) => island[0] !== STAR)
      .map((island) => ({
        inflow: combine(inductors.map((each) => [entering(each, island), variableSum(each.variable)])),
        diode: 1 << (DIODE_SHIFT + 2 * island[0]),
      }));
    const guards = guardsOf(network, mode, solution);
    const safe = guards.map(safeCurrent);
    this.guards = guards.map(({ margin, bit, isCurrent }, i) => ({
      margin,
      bit,
      isCurrent,
      isNear: safe[i] === 0,
    }));
    this.safeCurrent = Math.min(...safe.filter((current) => current > 0));
    this.losses = lossesOf(network, mode, solution);
  }

  /** Of those that are not a variable by themselves. */
  output(output: Output): Sum {
    const { network, solution } = this;
    if (output >= Output.switches) {
      const switchBit = 1 << (output - Output.switches);
      return solution.branchCurrents[network.branches.findIndex(({ bit }) => bit === switchBit)];
    }
    if (output >= Output.va && output <= Output.vn) return solution.voltages[output - Output.va];
    if (output >= Output.shuntA && output <= Output.shuntC) {
      const lowSwitch = 2 << (2 * (output - Output.shuntA));
      return inflow(
        network,
        solution,
        GROUND,
        (bit) => bit === lowSwitch || bit === lowSwitch << DIODE_SHIFT,
      );
    }
    if (output === Output.ibus) return this.bridgeCurrent;
    throw new Error(`The circuit has no formula for ${Output[output]}.`);
  }
}
