import { CURRENT, LINK, ONE, SOURCE, SOURCE_BLOCKED, SOURCE_LIMITED } from '../solver/numbering.ts';
import type { Branch, Network } from './network.ts';
import { across, dropOf, leakingNodes, type Solution } from './nodal-analysis.ts';
import { entering, floatingGroups } from './topology.ts';
import { combine, variableSum, type Sum } from './variables.ts';

/** The mode holds while `margin` is not negative. When it is, `bit` flips. */
export interface Guard {
  margin: Sum;
  bit: number;
  /** The margin is in amperes, otherwise in volts. */
  isCurrent: boolean;
}

function conductingGuard(branch: Branch, network: Network, solution: Solution): Guard {
  const { bit } = branch;
  const others = [
    ...solution.conducting.filter((other) => other !== branch),
    ...network.inductors.filter(({ open }) => !open),
  ];
  const held = floatingGroups(others).find((group) => entering(branch, group));
  if (!held)
    return { margin: solution.branchCurrents[network.branches.indexOf(branch)], bit, isCurrent: true };

  // As a group's only tie to the rails it carries nothing but the group's leakage, whose sign decides.
  const sign = entering(branch, held);
  const leakage = leakingNodes(held).flatMap((node): [number, Sum][] => [
    [sign, solution.voltages[node]],
    [-sign / 2, variableSum(LINK)],
  ]);
  return { margin: combine(leakage), bit, isCurrent: false };
}

/** What the source would drive through its resistance, in amperes. */
export function unlimitedSourceCurrent({ source }: Network): Sum {
  return combine([
    [1 / source.resistance, variableSum(SOURCE)],
    [-1 / source.resistance, variableSum(LINK)],
  ]);
}

function sourceGuards(network: Network, mode: number): Guard[] {
  const { absorbs, limit, lost, resistance } = network.source;
  const current = unlimitedSourceCurrent(network);
  const headroom = combine([
    [limit ?? 0, variableSum(ONE)],
    [-1, current],
  ]);
  const released = (margin: Sum, bit: number): Guard[] => [
    { margin: combine([[-resistance, margin]]), bit, isCurrent: false },
  ];
  if (lost) return [];
  if (mode & SOURCE_BLOCKED) return released(current, SOURCE_BLOCKED);
  if (mode & SOURCE_LIMITED) return released(headroom, SOURCE_LIMITED);
  return [
    ...(absorbs ? [] : [{ margin: current, bit: SOURCE_BLOCKED, isCurrent: true }]),
    ...(limit === undefined ? [] : [{ margin: headroom, bit: SOURCE_LIMITED, isCurrent: true }]),
  ];
}

/**
 * The guard holds as long as the link is not negative and no inductor carries more than this. Zero for a
 * guard that does not work that way.
 */
export function safeCurrent({ margin }: Guard): number {
  const inputs = margin.slice(SOURCE, LINK).some((weight) => weight !== 0);
  if (inputs || !(margin[ONE] > 0) || margin[LINK] < 0) return 0;
  return margin[ONE] / margin.slice(CURRENT).reduce((sum, weight) => sum + Math.abs(weight), 0);
}

/** A one-way branch stops when its current reverses, and starts when it is forward biased. */
export function guardsOf(network: Network, mode: number, solution: Solution): Guard[] {
  const guards = network.branches
    .filter(({ oneWay, gate }) => oneWay && (mode & gate) === gate)
    .map((branch): Guard => {
      if (mode & branch.bit) return conductingGuard(branch, network, solution);
      const bias = across(branch, solution.voltages, dropOf(branch));
      return { margin: combine([[-1, bias]]), bit: branch.bit, isCurrent: false };
    });
  return [...guards, ...sourceGuards(network, mode)];
}
