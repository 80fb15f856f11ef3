import { Quantity } from '../records.ts';
import { windingAdmittance } from './collocation.ts';
import type { Capacitor, Configuration, Dependent, Loss, Output, Port, State } from './configuration.ts';
import { newFormula, type Formula } from './formula.ts';
import { addGuards, addInflows } from './guards.ts';
import { solveNetlist, type Solution } from './loop-analysis.ts';
import { newMatrix, type Matrix } from './matrix.ts';
import { airGap, clearScratch, constants, create, heap, reserve } from './memory.ts';
import { netlist } from './netlist.ts';
import { SIZES } from './step-control.ts';
import { Role } from './topology.ts';
import { variableAt, type Variable } from './variable.ts';

// Derives each mode's equations when it is first met, and keeps them. Lists grow at the front.

const BUCKETS = 256;
const buckets = memory.data(4 * BUCKETS);

export function configurationOf(mode: i32): Configuration {
  // Fibonacci hashing.
  const bucket = buckets + 4 * ((mode * 0x61c88647) >>> 24);
  const first = load<Configuration | null>(bucket);
  for (let known = first; known; known = known!.next) if (known.mode === mode) return known;
  const derived = derive(mode);
  derived.next = first;
  store<Configuration>(bucket, derived);
  return derived;
}

export function dropConfigurations(): void {
  memory.fill(buckets, 0, 4 * BUCKETS);
  heap.top = heap.bottom;
}

function derive(mode: i32): Configuration {
  clearScratch();
  const solution = solveNetlist(mode);
  const configuration = create<Configuration>();
  configuration.mode = mode;
  configuration.gains = reserve(4 * SIZES);
  addStates(configuration, solution);
  addPorts(configuration, solution);
  addGuards(configuration, solution);
  addInflows(configuration, solution);
  // This rewrites the currents, for what follows.
  for (let index = 0; index < netlist.branches; index++)
    if (netlist.branch(index).capacitance > 0) addCapacitor(configuration, solution, index);
  addLosses(configuration, solution);
  addOutputs(configuration, solution);
  return configuration;
}

function addStates(to: Configuration, solution: Solution): void {
  for (let index = netlist.branches - 1; index >= 0; index--) {
    const branch = netlist.branch(index);
    if (branch.capacitance > 0) {
      const rate = newMatrix(1, netlist.variables);
      rate.addRow(0, 1 / branch.capacitance, solution.currents, index);
      addState(to, solution, newFormula<State>(rate, 0), i32(branch.voltage));
    } else if (solution.topology.role(index) === Role.InductiveLink) {
      addState(to, solution, newFormula<State>(solution.slopes, index), i32(branch.current));
    } else if (branch.inductance > 0) {
      const dependent = newFormula<Dependent>(solution.currents, index);
      dependent.variable = variableAt(i32(branch.current));
      dependent.next = to.dependents;
      to.dependents = dependent;
    }
  }
}

function addState(to: Configuration, solution: Solution, state: State, variable: i32): void {
  state.variable = variableAt(variable);
  state.forcing = create<Variable>();
  for (let node = 0; node < netlist.nodes; node++)
    state.voltageGain = max(state.voltageGain, abs(solution.voltages.at(node, variable)));
  state.next = to.states;
  to.states = state;
  to.stateCount++;
}

function addPorts(to: Configuration, solution: Solution): void {
  for (let index = netlist.windings - 1; index >= 0; index--) {
    const branch = i32(netlist.winding(index).branch);
    const port = newFormula<Port>(solution.currents, branch);
    if (airGap.variesInductance) port.slope = newFormula<Formula>(solution.slopes, branch);
    port.next = to.ports;
    to.ports = port;
    for (let state = to.states; state; state = state!.next)
      if (port.weightOf(state.variable) !== 0)
        to.windingRate = max(to.windingRate, -state.weightOf(state.variable));
  }
  if (airGap.variesInductance) to.admittance = windingAdmittance(to, 0);
}

function passesSource(loops: Matrix, loop: i32): bool {
  for (let index = 0; index < loops.columns; index++)
    if (loops.at(loop, index) !== 0 && netlist.branch(index).isSource) return true;
  return false;
}

/**
 * Ohm's law on a stiff source would magnify the error in the capacitor's voltage. Where a source holds that voltage,
 * the current in its loop is therefore taken from the capacitor's balance of currents.
 */
function addCapacitor(to: Configuration, solution: Solution, index: i32): void {
  const branch = netlist.branch(index);
  const voltage = i32(branch.voltage);
  const currents = solution.currents;
  const loops = solution.resistiveLoops;
  // What is drawn from the capacitor, and each branch's current from a source per volt on it.
  const drawn = newMatrix(1, netlist.variables);
  const fed = newMatrix(1, netlist.branches);
  drawn.addRow(0, -1, currents, index);
  for (let loop = 0; loop < loops.rows; loop++) {
    if (!passesSource(loops, loop)) continue;
    const link = solution.topology.link(loops, loop);
    drawn.addRow(0, loops.at(loop, index), currents, link);
    fed.addRow(0, currents.at(link, voltage), loops, loop);
  }

  const capacitor = newFormula<Capacitor>(drawn, 0);
  capacitor.voltage = variableAt(voltage);
  capacitor.current = variableAt(i32(branch.current));
  capacitor.capacitance = branch.capacitance;
  capacitor.conductance = abs(drawn.at(0, voltage));
  capacitor.isHeld = abs(fed.at(0, index)) > capacitor.conductance;
  capacitor.next = to.capacitors;
  to.capacitors = capacitor;
  if (!capacitor.isHeld) return;

  const defect = newMatrix(1, netlist.variables);
  defect.set(0, i32(branch.current), 1);
  defect.addRow(0, -1, currents, index);
  for (let each = 0; each < netlist.branches; each++)
    currents.addRow(each, fed.at(0, each) / fed.at(0, index), defect, 0);
}

function addLosses(to: Configuration, solution: Solution): void {
  for (let index = 0; index < netlist.branches; index++) {
    const branch = netlist.branch(index);
    const isIdeal = branch.resistance === 0 && branch.drop === 0 && !branch.isSource;
    if (isIdeal || solution.currents.largestIn(index) === 0) continue;
    if (!branch.isSource && joinLoss(to, solution.currents, index)) continue;
    const loss = addLoss(to, solution.currents, index, i32(branch.account));
    loss.resistance = branch.resistance;
    loss.drop = branch.drop;
    if (branch.isSource) loss.source = variableAt(i32(branch.voltage));
    if (solution.topology.role(index) !== Role.LimitedLink) continue;
    // The limiter takes the voltage that is left over, so here voltage and current change places.
    const excess = newMatrix(1, netlist.variables);
    solution.addExcess(excess, 1, index);
    addLoss(to, excess, 0, loss.account).drop = branch.limit;
  }
}

/** Branches in series share an entry if they share an account. */
function joinLoss(to: Configuration, currents: Matrix, index: i32): bool {
  const branch = netlist.branch(index);
  for (let loss = to.losses; loss; loss = loss!.next) {
    const sign = loss.account === branch.account ? loss.signAgainst(currents, index) : 0;
    if (sign === 0) continue;
    loss.resistance += branch.resistance;
    loss.drop += sign * branch.drop;
    return true;
  }
  return false;
}

function addLoss(to: Configuration, weights: Matrix, row: i32, account: i32): Loss {
  const loss = newFormula<Loss>(weights, row);
  loss.account = account;
  loss.next = to.losses;
  to.losses = loss;
  return loss;
}

function addOutputs(to: Configuration, solution: Solution): void {
  const sums = newMatrix(i32(constants.outputs), netlist.variables);
  for (let place = 0; place < netlist.terms; place++) {
    const term = netlist.term(place);
    const parts = term.quantity === Quantity.nodeVoltage ? solution.voltages : solution.currents;
    if (term.quantity === Quantity.variable) sums.add(i32(term.output), i32(term.index), term.weight);
    else sums.addRow(i32(term.output), term.weight, parts, i32(term.index));
  }
  to.outputs = reserve(4 * sums.rows);
  for (let row = 0; row < sums.rows; row++) {
    const output = newFormula<Output>(sums, row);
    const sole = output.soleVariable();
    output.value = sole ? sole : create<Variable>();
    if (sole) output.knownUntil = Infinity;
    store<Output>(to.outputs + 4 * row, output);
  }
}
