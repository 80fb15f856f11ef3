import { EMF, LINK, ONE } from '../solver/numbering.ts';
import { buildMatrix, invert } from './invert.ts';
import { BUS, GROUND, STAR, type Branch, type Inductor, type Network } from './network.ts';
import { entering, floatingGroups, loopCurrents } from './topology.ts';
import { combine, variableSum, type Sum } from './variables.ts';

/** The circuit in one mode, solved in terms of the inputs and the independent state. */
export interface Solution {
  conducting: Branch[];
  islands: number[][];
  /** The inductors whose currents are independent. */
  free: Inductor[];
  /** By node. */
  voltages: Sum[];
  /** By place in the network's lists. A branch that does not conduct has an empty sum. */
  inductorCurrents: Sum[];
  branchCurrents: Sum[];
}

/** weights · (node voltages) + rest = 0 */
interface Equation {
  weights: number[];
  rest: [number, Sum][];
}

const newEquation = (): Equation => ({ weights: [0, 0, 0, 0, 0, 0], rest: [] });

/** Adds factor · (voltage across the link - opposing). */
function addAcross(equation: Equation, link: Branch | Inductor, factor: number, opposing: Sum): void {
  equation.weights[link.from] += factor;
  equation.weights[link.to] -= factor;
  equation.rest.push([-factor, opposing]);
}

/** The voltage across an inductor's branch that is not L·di/dt. */
export function inductorDrop(inductor: Inductor, current: Sum): Sum {
  return combine([
    [inductor.copperResistance + inductor.faultResistance, current],
    [inductor.to === STAR ? 1 : 0, variableSum(EMF + inductor.from)],
  ]);
}

export function across(link: Branch | Inductor, voltages: Sum[], opposing: Sum): Sum {
  return combine([
    [1, voltages[link.from]],
    [-1, voltages[link.to]],
    [-1, opposing],
  ]);
}

export const dropOf = (branch: Branch): Sum => combine([[branch.drop, variableSum(ONE)]]);

/** The nodes at which a floating group leaks: equally, and vanishingly little, to both rails. */
export function leakingNodes(group: number[]): number[] {
  return group.length > 1 ? group.filter((node) => node !== STAR) : group;
}

export function solveNetwork({ branches, inductors }: Network, mode: number): Solution {
  const conducting = branches.filter(({ bit }) => (mode & bit) === bit);
  const islands = floatingGroups(conducting);
  const { currents, free } = loopCurrents(inductors, islands);
  const closed = inductors.filter(({ open }) => !open);

  const equations = [0, 1, 2, STAR].map((node) => {
    const inflow = newEquation();
    for (const branch of conducting) {
      const sign = entering(branch, [node]);
      if (sign) addAcross(inflow, branch, sign / branch.resistance, dropOf(branch));
    }
    inductors.forEach((inductor, place) => inflow.rest.push([entering(inductor, [node]), currents[place]]));
    return inflow;
  });
  // One node's current balance in each island follows from the others. Its voltage is what keeps that so.
  for (const island of islands) {
    const change = (equations[island[0]] = newEquation());
    inductors.forEach((inductor, place) => {
      const sign = inductor.open ? 0 : entering(inductor, island);
      if (sign)
        addAcross(change, inductor, sign / inductor.inductance, inductorDrop(inductor, currents[place]));
    });
  }
  // With no path to a rail at all, leakage centres the group between the rails.
  for (const group of floatingGroups([...conducting, ...closed])) {
    const leak = (equations[group[0]] = newEquation());
    for (const node of leakingNodes(group)) {
      leak.weights[node] += 1;
      leak.weights[BUS] -= 0.5;
    }
  }

  const inverse = invert(buildMatrix(BUS, (row, node) => equations[row].weights[node]));
  const link = variableSum(LINK);
  const known = equations.map(({ weights, rest }) => combine([...rest, [weights[BUS], link]]));
  const voltages = inverse.map((row) => combine(row.map((weight, place) => [-weight, known[place]])));
  voltages[BUS] = link;
  voltages[GROUND] = [];

  const branchCurrents = branches.map((branch) =>
    conducting.includes(branch)
      ? combine([[1 / branch.resistance, across(branch, voltages, dropOf(branch))]])
      : [],
  );
  return { conducting, islands, free, voltages, inductorCurrents: currents, branchCurrents };
}
