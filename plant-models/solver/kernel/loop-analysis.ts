import { CommonVariable, NONE } from '../records.ts';
import { newMatrix, solve, type Matrix } from './matrix.ts';
import { constants, scratch } from './memory.ts';
import { netlist } from './netlist.ts';
import { addLoopFlows, findTopology, loopImpedances, Role, type Topology } from './topology.ts';

/** The netlist in one mode, solved in terms of the inputs and the independent states. A row has a weight for each variable. */
export class Solution {
  topology: Topology;
  resistiveLoops: Matrix;
  inductiveLoops: Matrix;
  /** By branch: the current, an inductor's di/dt, and the voltage by the branch's own equation. */
  currents: Matrix;
  slopes: Matrix;
  drops: Matrix;
  /** By node. */
  voltages: Matrix;

  find(mode: i32): void {
    const topology = findTopology(mode);
    this.topology = topology;
    this.resistiveLoops = topology.loops(Role.ResistiveLink);
    this.inductiveLoops = topology.loops(Role.InductiveLink);
    this.currents = newMatrix(netlist.branches, netlist.variables);
    this.slopes = newMatrix(netlist.branches, netlist.variables);
    this.impose(this.inductiveLoops, false);
    this.impose(topology.loops(Role.LimitedLink), true);
    this.balance(this.resistiveLoops, false, this.currents);
    this.balance(this.inductiveLoops, true, this.slopes);
    for (let index = 0; index < netlist.branches; index++)
      this.drops.addRow(index, netlist.branch(index).inductance, this.slopes, index);
    this.findVoltages();
  }

  inResistiveLoop(index: i32): bool {
    for (let loop = 0; loop < this.resistiveLoops.rows; loop++)
      if (this.resistiveLoops.at(loop, index) !== 0) return true;
    return false;
  }

  /** Adds `factor` times the voltage across a branch that its own equation leaves over. */
  addExcess(to: Matrix, factor: f64, index: i32): void {
    to.addRow(0, factor, this.voltages, i32(netlist.branch(index).from));
    to.addRow(0, -factor, this.voltages, i32(netlist.branch(index).to));
    to.addRow(0, -factor, this.drops, index);
  }

  /** Adds `factor` times the voltage that drives a node's leakage. */
  addLeakage(to: Matrix, factor: f64, node: i32): void {
    to.addRow(0, factor, this.voltages, node);
    to.addRow(0, -factor / 2, this.voltages, i32(constants.upperRail));
  }

  /** The currents of these loops are known: they are states, or limits. */
  private impose(loops: Matrix, limited: bool): void {
    const flows = newMatrix(loops.rows, netlist.variables);
    for (let loop = 0; loop < loops.rows; loop++) {
      const link = netlist.branch(this.topology.link(loops, loop));
      if (limited) flows.set(loop, CommonVariable.one, link.limit);
      else flows.set(loop, i32(link.current), 1);
    }
    addLoopFlows(this.currents, loops, flows);
  }

  /** Kirchhoff's voltage law gives the resistive loops' currents, or the inductive loops' di/dt. */
  private balance(loops: Matrix, inductive: bool, results: Matrix): void {
    this.findDrops();
    const driving = newMatrix(loops.rows, netlist.variables);
    for (let loop = 0; loop < loops.rows; loop++) driving.addProduct(loop, -1, loops, loop, this.drops);
    addLoopFlows(results, loops, solve(loopImpedances(loops, inductive), driving));
  }

  /** Without L·di/dt. */
  private findDrops(): void {
    const drops = newMatrix(netlist.branches, netlist.variables);
    for (let index = 0; index < netlist.branches; index++) {
      const branch = netlist.branch(index);
      drops.set(index, CommonVariable.one, branch.drop);
      if (branch.voltage !== NONE) drops.set(index, i32(branch.voltage), branch.isSource ? -1 : 1);
      drops.addRow(index, branch.resistance, this.currents, index);
    }
    this.drops = drops;
  }

  private findVoltages(): void {
    const topology = this.topology;
    const voltages = newMatrix(netlist.nodes, netlist.variables);
    this.voltages = voltages;
    for (let node = 0; node < netlist.nodes; node++)
      voltages.addProduct(node, 1, topology.paths, node, this.drops);

    // With no path to a rail at all, leakage centres a group between the rails.
    for (let root = 1; root < netlist.nodes; root++) {
      if (topology.group(root) !== root) continue;
      const leakage = newMatrix(1, netlist.variables);
      let leaks: f64 = 0;
      for (let node = root; node < netlist.nodes; node++) {
        if (topology.group(node) !== root || !netlist.node(node).leaks) continue;
        this.addLeakage(leakage, 1, node);
        leaks++;
      }
      if (leaks === 0) this.addLeakage(leakage, ++leaks, root);
      for (let node = root; node < netlist.nodes; node++)
        if (topology.group(node) === root) voltages.addRow(node, -1 / leaks, leakage, 0);
    }
  }
}

/** In the scratch room. */
export function solveNetlist(mode: i32): Solution {
  const solution = changetype<Solution>(scratch(offsetof<Solution>()));
  solution.find(mode);
  return solution;
}
