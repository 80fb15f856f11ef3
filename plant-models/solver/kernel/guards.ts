import { CommonVariable } from '../records.ts';
import type { Configuration, Guard, Inflow } from './configuration.ts';
import { newFormula } from './formula.ts';
import type { Solution } from './loop-analysis.ts';
import { newMatrix, type Matrix } from './matrix.ts';
import { netlist } from './netlist.ts';
import { Role } from './topology.ts';
import { Kind, variableAt } from './variable.ts';

// The conditions under which a mode holds.

function newRow(): Matrix {
  return newMatrix(1, netlist.variables);
}

function isEnabled(index: i32, mode: i32): bool {
  const gate = i32(netlist.branch(index).gate);
  return (mode & gate) === gate;
}

/** A one-way branch stops when its current reverses, and starts when it is forward biased. A limiter does likewise. */
export function addGuards(to: Configuration, solution: Solution): void {
  to.safeCurrent = Infinity;
  for (let index = netlist.branches - 1; index >= 0; index--) {
    if (!isEnabled(index, to.mode)) continue;
    const branch = netlist.branch(index);
    const role = solution.topology.role(index);
    if (branch.bit && role !== Role.LimitedLink) {
      const margin = newRow();
      const isCurrent = role !== Role.Open && !addLeakageThrough(margin, solution, index);
      if (isCurrent) margin.addRow(0, 1, solution.currents, index);
      if (role === Role.Open) solution.addExcess(margin, -1, index);
      addGuard(to, margin, i32(branch.bit), isCurrent).isInductive =
        isCurrent && !solution.inResistiveLoop(index);
    }
    if (branch.limitBit && role !== Role.Open) {
      const margin = newRow();
      if (role === Role.LimitedLink) solution.addExcess(margin, 1, index);
      else {
        margin.set(0, CommonVariable.one, branch.limit);
        margin.addRow(0, -1, solution.currents, index);
      }
      addGuard(to, margin, i32(branch.limitBit), role !== Role.LimitedLink);
    }
  }
}

/** As a group's only tie to the rails, a branch carries nothing but the group's leakage, whose sign decides. */
function addLeakageThrough(margin: Matrix, solution: Solution, index: i32): bool {
  const topology = solution.topology;
  if (topology.role(index) !== Role.Tree || solution.currents.largestIn(index) > 0) return false;
  for (let node = 0; node < netlist.nodes; node++)
    if (netlist.node(node).leaks) solution.addLeakage(margin, -topology.paths.at(node, index), node);
  return true;
}

function addGuard(to: Configuration, margin: Matrix, bit: i32, isCurrent: bool): Guard {
  const guard = newFormula<Guard>(margin, 0);
  guard.bit = bit;
  guard.isCurrent = isCurrent;
  guard.next = to.guards;
  to.guards = guard;
  const safe = safeCurrent(margin);
  if (safe > 0) to.safeCurrent = min(to.safeCurrent, safe);
  else {
    guard.nextNear = to.nearGuards;
    to.nearGuards = guard;
  }
  return guard;
}

/**
 * The guard holds as long as no capacitor's voltage is negative and no inductor carries more than this. Zero for a
 * guard that does not work that way.
 */
function safeCurrent(margin: Matrix): f64 {
  const constant = margin.at(0, CommonVariable.one);
  let perAmpere: f64 = 0;
  for (let index = CommonVariable.count; index < margin.columns; index++) {
    const weight = margin.at(0, index);
    const kind = variableAt(index).kind;
    if (kind === Kind.Current) perAmpere += abs(weight);
    else if (kind === Kind.Input ? weight !== 0 : weight < 0) return 0;
  }
  return constant > 0 ? constant / perAmpere : 0;
}

/** An inductor's current must have somewhere to go. */
export function addInflows(to: Configuration, solution: Solution): void {
  const topology = solution.topology;
  for (let island = netlist.nodes - 1; island > 0; island--) {
    if (topology.island(island) !== island) continue;
    const inflow = newRow();
    let outlet = 0;
    let inlet = 0;
    for (let index = 0; index < netlist.branches; index++) {
      const branch = netlist.branch(index);
      const entering =
        i32(topology.island(i32(branch.to)) === island) - i32(topology.island(i32(branch.from)) === island);
      if (entering === 0) continue;
      if (topology.role(index) !== Role.Open) {
        if (branch.inductance > 0) inflow.add(0, i32(branch.current), entering);
      } else if (branch.gate === 0) {
        if (entering > 0) inlet = inlet || i32(branch.bit);
        else outlet = outlet || i32(branch.bit);
      }
    }
    if (outlet || inlet) addInflow(to, inflow, outlet, inlet);
  }
  for (let index = 0; index < netlist.branches; index++) {
    const branch = netlist.branch(index);
    if (branch.inductance === 0 || topology.role(index) !== Role.Open) continue;
    const own = newRow();
    own.set(0, i32(branch.current), 1);
    addInflow(to, own, i32(branch.bit), 0);
  }
}

function addInflow(to: Configuration, row: Matrix, outlet: i32, inlet: i32): void {
  const inflow = newFormula<Inflow>(row, 0);
  inflow.outlet = outlet;
  inflow.inlet = inlet;
  inflow.next = to.inflows;
  to.inflows = inflow;
}
