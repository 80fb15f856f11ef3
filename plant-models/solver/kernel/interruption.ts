import { Reaction, REACTION_FLUX } from '../records.ts';
import { newMatrix, solve, type Matrix } from './matrix.ts';
import { airGap, clearScratch, numberAt, reaction, rotor, setNumber } from './memory.ts';
import { netlist } from './netlist.ts';
import { askMachine, extraInductance } from './reaction.ts';
import { addLoopFlows, findTopology, loopImpedances, Role } from './topology.ts';
import { variableAt } from './variable.ts';

// A path that is opened is an ideal arc: its current stops at once, and each loop that is left keeps its flux.
// Matrices here have one column, with a row for each branch or loop.

/** Currents that disagree by less than this share of their size do so by rounding. */
const ROUNDING = 1e-9;
/** Newton's method starts from no current, and so closes in on a saturating curve from one side. */
const ITERATIONS = 24;
/** The reaction's energy is integrated along the jump in this many parts. */
const PARTS = 32;

function windingBranch(winding: i32): i32 {
  return i32(netlist.winding(winding).branch);
}

/** The flux of each branch at these currents. With `own`, that of its constant inductance is included. */
function fluxes(currents: Matrix, own: bool): Matrix {
  const flux = newMatrix(netlist.branches, 1);
  for (let index = 0; own && index < netlist.branches; index++)
    flux.set(index, 0, netlist.branch(index).inductance * currents.at(index, 0));
  if (!airGap.reacts) return flux;
  for (let k = 0; k < netlist.windings; k++)
    setNumber(reaction, Reaction.currents + k, currents.at(windingBranch(k), 0));
  askMachine(rotor.angle, rotor.speed);
  for (let k = 0; k < netlist.windings; k++)
    flux.add(windingBranch(k), 0, numberAt(reaction, REACTION_FLUX + k));
  return flux;
}

/** After `fluxes`. */
function loopInductances(loops: Matrix): Matrix {
  const inductances = loopImpedances(loops, true);
  for (let k = 0; k < netlist.windings; k++) {
    for (let j = 0; j < netlist.windings; j++) {
      for (let row = 0; row < loops.rows; row++) {
        const linked = loops.at(row, windingBranch(k)) * extraInductance(reaction, k, j);
        for (let column = 0; column < loops.rows; column++)
          inductances.add(row, column, linked * loops.at(column, windingBranch(j)));
      }
    }
  }
  return inductances;
}

function currentsWithFlux(loops: Matrix, kept: Matrix): Matrix {
  const currents = newMatrix(netlist.branches, 1);
  for (let left = airGap.variesInductance ? ITERATIONS : 1; left > 0; left--) {
    const flux = fluxes(currents, true);
    const lacking = newMatrix(loops.rows, 1);
    for (let loop = 0; loop < loops.rows; loop++) {
      lacking.addProduct(loop, 1, loops, loop, kept);
      lacking.addProduct(loop, -1, loops, loop, flux);
    }
    // Part steps at first, since a magnet's bias puts a bend on either side of zero.
    const share = left > ITERATIONS / 2 ? 0.25 : 1;
    for (let loop = 0; loop < loops.rows; loop++) lacking.scaleRow(loop, share);
    addLoopFlows(currents, loops, solve(loopInductances(loops), lacking));
  }
  return currents;
}

/** -∫ i·dψ of the reaction, along a straight line. */
function freedEnergy(before: Matrix, after: Matrix): f64 {
  let energy: f64 = 0;
  for (let part = 0; part <= PARTS; part++) {
    const currents = newMatrix(netlist.branches, 1);
    for (let index = 0; index < netlist.branches; index++)
      currents.set(
        index,
        0,
        before.at(index, 0) + ((after.at(index, 0) - before.at(index, 0)) * part) / PARTS,
      );
    const flux = fluxes(currents, false);
    // By parts: i·ψ at the two ends, and the trapezoidal rule for ∫ ψ·di.
    const end = part === 0 ? 1 : part === PARTS ? -1 : 0;
    for (let index = 0; index < netlist.branches; index++) {
      const stride = ((after.at(index, 0) - before.at(index, 0)) / PARTS) * (end === 0 ? 1 : 0.5);
      energy += flux.at(index, 0) * (stride + end * currents.at(index, 0));
    }
  }
  return energy;
}

export function interruptCurrents(): f64 {
  clearScratch();
  // A switch that opens hands its current to a diode, so only what is missing from the netlist counts as open.
  let everything = 0;
  const before = newMatrix(netlist.branches, 1);
  for (let index = 0; index < netlist.branches; index++) {
    const branch = netlist.branch(index);
    everything |= i32(branch.gate) | i32(branch.bit);
    if (branch.inductance > 0) before.set(index, 0, variableAt(i32(branch.current)).state);
  }
  const topology = findTopology(everything);
  const loops = topology.loops(Role.InductiveLink);

  const links = newMatrix(loops.rows, 1);
  for (let loop = 0; loop < loops.rows; loop++) links.set(loop, 0, before.at(topology.link(loops, loop), 0));
  const allowed = newMatrix(netlist.branches, 1);
  addLoopFlows(allowed, loops, links);
  let size: f64 = 0;
  let excess: f64 = 0;
  for (let index = 0; index < netlist.branches; index++) {
    size += abs(before.at(index, 0));
    if (netlist.branch(index).inductance > 0) excess += abs(before.at(index, 0) - allowed.at(index, 0));
  }
  if (excess <= ROUNDING * size) return 0;

  const after = currentsWithFlux(loops, fluxes(before, true));
  for (let index = 0; index < netlist.branches; index++) {
    const branch = netlist.branch(index);
    if (branch.inductance > 0) variableAt(i32(branch.current)).state = after.at(index, 0);
  }
  return freedEnergy(before, after);
}
