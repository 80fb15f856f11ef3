import { BUS, GROUND, type Inductor } from './network.ts';
import { combine, variableSum, type Sum } from './variables.ts';

interface Link {
  from: number;
  to: number;
}

/** The sets of nodes that these links join to each other but to neither rail. */
export function floatingGroups(links: Link[]): number[][] {
  const labels = [0, 1, 2, 3, GROUND, GROUND];
  for (const { from, to } of links) {
    const kept = Math.max(labels[from], labels[to]);
    const dropped = Math.min(labels[from], labels[to]);
    for (let node = 0; node < BUS; node++) if (labels[node] === dropped) labels[node] = kept;
  }
  const groups: number[][] = [[], [], [], []];
  for (let node = 0; node < BUS; node++) if (labels[node] < BUS) groups[labels[node]].push(node);
  return groups.filter((group) => group.length > 0);
}

/** 1 for a link that leads into the nodes, -1 for one that leads out, 0 otherwise. */
export function entering(link: Link, nodes: number[]): number {
  return Number(nodes.includes(link.to)) - Number(nodes.includes(link.from));
}

/**
 * An island is a group of nodes that only inductors reach, so their currents into it sum to zero. Returns
 * each inductor's current in terms of those that stay independent, and a list of the latter.
 */
export function loopCurrents(
  inductors: Inductor[],
  islands: number[][],
): { currents: Sum[]; free: Inductor[] } {
  let currents = inductors.map(({ open, variable }) => (open ? [] : variableSum(variable)));
  // The large inductors stay: their equations are the better conditioned.
  const free = inductors.filter(({ open }) => !open).sort((a, b) => b.inductance - a.inductance);
  for (const island of islands) {
    const inflow = combine(inductors.map((inductor, place) => [entering(inductor, island), currents[place]]));
    const place = free.findLastIndex(({ variable }) => inflow[variable]);
    if (place < 0) continue;
    const [{ variable }] = free.splice(place, 1);
    currents = currents.map((current) =>
      combine([
        [1, current],
        [-(current[variable] ?? 0) / inflow[variable], inflow],
      ]),
    );
  }
  return { currents, free };
}
