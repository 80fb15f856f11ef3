import type { Branch } from '../records.ts';
import { newMatrix, type Matrix } from './matrix.ts';
import { scratch } from './memory.ts';
import { netlist } from './netlist.ts';

/** What a branch is in one mode. A link closes a loop with the tree, and its current is that loop's. */
// prettier-ignore
export enum Role { Open, Tree, ResistiveLink, InductiveLink, LimitedLink }

/**
 * A normal tree of the branches that conduct, and its fundamental loops. The netlist lists capacitors first, then
 * resistors and then inductors, each from the smallest. So no inductor lies in a resistive link's loop, and each
 * link is the largest of its loop, which keeps the loop equations well conditioned.
 */
export class Topology {
  /** For each node: its voltage over its group's root, as a sum of branch voltages. */
  paths: Matrix;
  private roles: usize = 0;
  private groups: usize = 0;
  private islands: usize = 0;

  role(branch: i32): Role {
    return load<i32>(this.roles + 4 * branch);
  }

  /** The root of the nodes that are joined to this one. Any but ground is the root of a floating group. */
  group(node: i32): i32 {
    return load<i32>(this.groups + 4 * node);
  }

  /** Likewise without the inductors: an island is a group of nodes that only inductors reach. */
  island(node: i32): i32 {
    return load<i32>(this.islands + 4 * node);
  }

  /** A row for each link with this role, in order: 1 for a branch that its loop runs along, -1 for one against. */
  loops(role: Role): Matrix {
    let count = 0;
    for (let index = 0; index < netlist.branches; index++) if (this.role(index) === role) count++;
    const loops = newMatrix(count, netlist.branches);
    for (let index = 0, loop = 0; loop < count; index++) {
      if (this.role(index) !== role) continue;
      loops.set(loop, index, 1);
      loops.addRow(loop, -1, this.paths, i32(netlist.branch(index).from));
      loops.addRow(loop, 1, this.paths, i32(netlist.branch(index).to));
      loop++;
    }
    return loops;
  }

  /** The link that closes one of `loops`. */
  link(loops: Matrix, loop: i32): i32 {
    let index = 0;
    while (this.role(index) === Role.Tree || loops.at(loop, index) === 0) index++;
    return index;
  }

  grow(mode: i32): void {
    const nodes = netlist.nodes;
    this.paths = newMatrix(nodes, netlist.branches);
    this.roles = scratch(4 * netlist.branches);
    this.groups = scratch(4 * nodes);
    this.islands = scratch(4 * nodes);
    for (let node = 0; node < nodes; node++) store<i32>(this.groups + 4 * node, node);
    for (let index = 0; index < netlist.branches; index++) {
      const branch = netlist.branch(index);
      store<i32>(this.roles + 4 * index, this.place(index, branch, mode));
      if (branch.inductance === 0) memory.copy(this.islands, this.groups, 4 * nodes);
    }
  }

  private place(index: i32, branch: Branch, mode: i32): Role {
    const needed = i32(branch.gate) | i32(branch.bit);
    if ((mode & needed) !== needed) return Role.Open;
    if (mode & i32(branch.limitBit)) return Role.LimitedLink;
    const from = i32(branch.from);
    const to = i32(branch.to);
    if (this.group(from) === this.group(to))
      return branch.inductance > 0 ? Role.InductiveLink : Role.ResistiveLink;
    if (this.group(from) < this.group(to)) this.join(to, from, index, -1);
    else this.join(from, to, index, 1);
    return Role.Tree;
  }

  /** Hangs a node's group onto another node, which it is `sign` times the branch's voltage above. */
  private join(node: i32, onto: i32, branch: i32, sign: f64): void {
    const shift = newMatrix(1, netlist.branches);
    shift.set(0, branch, sign);
    shift.addRow(0, 1, this.paths, onto);
    shift.addRow(0, -1, this.paths, node);
    const joining = this.group(node);
    for (let each = 0; each < netlist.nodes; each++) {
      if (this.group(each) !== joining) continue;
      this.paths.addRow(each, 1, shift, 0);
      store<i32>(this.groups + 4 * each, this.group(onto));
    }
  }
}

/** In the scratch room. */
export function findTopology(mode: i32): Topology {
  const topology = changetype<Topology>(scratch(offsetof<Topology>()));
  topology.grow(mode);
  return topology;
}

/** loops · diag(each branch's resistance or inductance) · loopsᵀ */
export function loopImpedances(loops: Matrix, inductive: bool): Matrix {
  const impedances = newMatrix(loops.rows, loops.rows);
  for (let index = 0; index < netlist.branches; index++) {
    const own = inductive ? netlist.branch(index).inductance : netlist.branch(index).resistance;
    for (let row = 0; row < loops.rows; row++) {
      if (loops.at(row, index) === 0) continue;
      for (let column = 0; column < loops.rows; column++)
        impedances.add(row, column, own * loops.at(row, index) * loops.at(column, index));
    }
  }
  return impedances;
}

/** Adds what circulates in each loop, a row of `flows`, to the rows of its branches. */
export function addLoopFlows(branches: Matrix, loops: Matrix, flows: Matrix): void {
  for (let loop = 0; loop < loops.rows; loop++)
    for (let index = 0; index < loops.columns; index++)
      branches.addRow(index, loops.at(loop, index), flows, loop);
}
