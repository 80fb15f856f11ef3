import { Account, LINK, ONE } from '../solver/numbering.ts';
import {
  CONFIGURATION_SIZE,
  type Configuration,
  type Dependent,
  type Guard,
  type Inflow,
  type Loss,
  type State,
} from './configuration.ts';
import type { Formula, Term } from './formula.ts';
import { create, reserve } from './memory.ts';
import { SHORTS, variableAt, type Variable } from './variables.ts';

// How the plant hands over the equations that it has derived. Each `add` puts an entry at the front of a list, and
// returns it with all weights at zero.

export function newFormula(): Formula {
  return create<Formula>();
}

export function setWeight(formula: Formula, variable: i32, weight: f64): void {
  if (variable > ONE && variable < LINK) formula.hasInputs = true;
  if (variable < SHORTS) {
    store<f64>(changetype<usize>(formula) + 8 * variable, weight);
    return;
  }
  const term = create<Term>();
  term.weight = weight;
  term.variable = variableAt(variable);
  term.next = formula.shorts;
  formula.shorts = term;
}

export function newConfiguration(mode: i32, windingRate: f64, safeCurrent: f64): Configuration {
  const configuration = changetype<Configuration>(reserve(CONFIGURATION_SIZE));
  configuration.mode = mode;
  configuration.windingRate = windingRate;
  configuration.safeCurrent = safeCurrent;
  return configuration;
}

export function setLink(
  configuration: Configuration,
  drawn: Formula,
  supplied: Formula,
  conductance: f64,
  sourceConnected: bool,
  sourceHoldsLink: bool,
): void {
  configuration.drawn = drawn;
  configuration.supplied = supplied;
  configuration.linkConductance = conductance;
  configuration.sourceConnected = sourceConnected;
  configuration.sourceHoldsLink = sourceHoldsLink;
}

export function addState(
  configuration: Configuration,
  variable: i32,
  voltageGain: f64,
  shareA: f64,
  shareB: f64,
  shareC: f64,
): State {
  const state = create<State>();
  state.variable = variableAt(variable);
  state.voltageGain = voltageGain;
  state.shareA = shareA;
  state.shareB = shareB;
  state.shareC = shareC;
  state.next = configuration.states;
  configuration.states = state;
  return state;
}

export function addDependent(configuration: Configuration, variable: i32): Dependent {
  const dependent = create<Dependent>();
  dependent.variable = variableAt(variable);
  dependent.next = configuration.dependents;
  configuration.dependents = dependent;
  return dependent;
}

export function addInflow(configuration: Configuration, diode: i32): Inflow {
  const inflow = create<Inflow>();
  inflow.diode = diode;
  inflow.next = configuration.inflows;
  configuration.inflows = inflow;
  return inflow;
}

export function addGuard(configuration: Configuration, bit: i32, isCurrent: bool, toNear: bool): Guard {
  const guard = create<Guard>();
  guard.bit = bit;
  guard.isCurrent = isCurrent;
  guard.next = toNear ? configuration.nearGuards : configuration.guards;
  if (toNear) configuration.nearGuards = guard;
  else configuration.guards = guard;
  return guard;
}

/** Losses with the same two variables share an entry. */
export function setLoss(configuration: Configuration, account: Account, a: i32, b: i32, weight: f64): void {
  const loss = lossOf(configuration, variableAt(min(a, b)), variableAt(max(a, b)));
  store<f64>(changetype<usize>(loss) + 8 * (account - Account.copper), weight);
}

function lossOf(configuration: Configuration, a: Variable, b: Variable): Loss {
  for (let known = configuration.losses; known; known = known!.next)
    if (known.a === a && known.b === b) return known;
  const loss = create<Loss>();
  loss.a = a;
  loss.b = b;
  loss.next = configuration.losses;
  configuration.losses = loss;
  return loss;
}
