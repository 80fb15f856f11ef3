import { SWITCHES } from '../parameters.ts';
import { ANALOG_SIGNALS, type AnalogSignal } from '../signals.ts';
import { Formula } from './formula.ts';
import { guardsOf, safeCurrent, unlimitedSourceCurrent, type Guard } from './guards.ts';
import { lossesOf, type Loss } from './losses.ts';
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
import { StateEquations } from './state-equations.ts';
import { entering } from './topology.ts';
import { combine, CURRENT, EMF, LINK, ONE, variableSum, type Sum, type Variable } from './variables.ts';

/** Outputs are numbered as ANALOG_SIGNALS, and the switches' forward currents follow. */
export const SWITCH_CURRENTS = ANALOG_SIGNALS.length;

export type BoundGuard = Guard<Formula>;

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

/** The equations of one mode, bound to a circuit's variables. */
export class Configuration {
  readonly equations: StateEquations;
  /** The inductor currents that follow from the states. */
  readonly dependents: { variable: Variable; formula: Formula }[];
  /**
   * For each island with a terminal: the net inductor current into it, which must be zero for the mode to
   * hold, and the upper diode that it would open. The lower one is the next bit.
   */
  readonly islands: { inflow: Formula; diode: number }[];
  readonly guards: BoundGuard[];
  /** The only ones that can fail while the link is not negative and all currents are below `safeCurrent`. */
  readonly nearGuards: BoundGuard[];
  readonly safeCurrent: number;
  readonly losses: Loss[];

  /** What the bridge and the brake take from the link, and how much of that is per volt. */
  readonly drawn: Formula;
  readonly linkConductance: number;
  readonly supplied: Formula;
  readonly sourceConnected: boolean;
  /** The source, rather than a short, is what sets the link's voltage. */
  readonly sourceHoldsLink: boolean;

  private readonly solution: Solution;
  private readonly bridgeCurrent: Sum;
  private readonly outputs = new Array<Formula | undefined>(SWITCH_CURRENTS + SWITCHES.length).fill(
    undefined,
  );

  constructor(
    private readonly network: Network,
    readonly mode: number,
    private readonly variables: Variable[],
  ) {
    const { inductors, source, capacitance } = network;
    const solution = (this.solution = solveNetwork(network, mode));
    const { free, voltages, inductorCurrents } = solution;
    const bind = (sum: Sum): Formula => new Formula(sum, variables);

    this.bridgeCurrent = combine([[-1, inflow(network, solution, BUS, () => true)]]);
    const drawn = combine([
      [1, this.bridgeCurrent],
      [mode & BRAKE_GATE ? network.brakeConductance : 0, variableSum(LINK)],
    ]);
    this.sourceConnected = !source.lost && !(mode & (SOURCE_BLOCKED | SOURCE_LIMITED));
    const supplied = this.sourceConnected
      ? unlimitedSourceCurrent(network)
      : combine([[mode & SOURCE_LIMITED ? (source.limit ?? 0) : 0, variableSum(ONE)]]);
    this.drawn = bind(drawn);
    this.supplied = bind(supplied);
    this.linkConductance = Math.abs(drawn[LINK] ?? 0);
    this.sourceHoldsLink = this.sourceConnected && this.linkConductance * source.resistance < 1;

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
    const places = [LINK, ...free.map(({ variable }) => variable)];
    this.equations = new StateEquations(places, rates, inductorCurrents, voltages, variables);
    this.dependents = inductors
      .filter((inductor) => !free.includes(inductor))
      .map(({ variable }) => ({
        variable: variables[variable],
        formula: bind(inductorCurrents[variable - CURRENT]),
      }));
    this.islands = solution.islands
      .filter((island) => island[0] !== STAR)
      .map((island) => ({
        inflow: bind(
          combine(inductors.map((inductor) => [entering(inductor, island), variableSum(inductor.variable)])),
        ),
        diode: 1 << (DIODE_SHIFT + 2 * island[0]),
      }));
    const guards = guardsOf(network, mode, solution);
    const safe = guards.map(safeCurrent);
    this.guards = guards.map(({ margin, bit, isCurrent }) => ({ margin: bind(margin), bit, isCurrent }));
    this.nearGuards = this.guards.filter((_, guard) => safe[guard] === 0);
    this.safeCurrent = Math.min(...safe.filter((current) => current > 0));
    this.losses = lossesOf(network, mode, solution, variables);
  }

  output(output: number): Formula {
    return (this.outputs[output] ??= new Formula(this.outputSum(output), this.variables));
  }

  private outputSum(output: number): Sum {
    const { network, solution } = this;
    if (output >= SWITCH_CURRENTS) {
      return solution.branchCurrents[
        network.branches.findIndex(({ bit }) => bit === 1 << (output - SWITCH_CURRENTS))
      ];
    }
    const name = ANALOG_SIGNALS[output];
    const among = (...names: AnalogSignal[]): number => names.indexOf(name);
    const winding = among('ia', 'ib', 'ic');
    if (winding >= 0) return variableSum(CURRENT + winding);
    const node = among('va', 'vb', 'vc', 'vn', 'vbus');
    if (node >= 0) return solution.voltages[node];
    const phase = among('ea', 'eb', 'ec');
    if (phase >= 0) return variableSum(EMF + phase);
    const leg = among('shuntA', 'shuntB', 'shuntC');
    if (leg >= 0) {
      const lowSwitch = 2 << (2 * leg);
      return inflow(
        network,
        solution,
        GROUND,
        (bit) => bit === lowSwitch || bit === lowSwitch << DIODE_SHIFT,
      );
    }
    if (name === 'ibus') return this.bridgeCurrent;
    throw new Error(`The circuit has no formula for ${name}.`);
  }
}
