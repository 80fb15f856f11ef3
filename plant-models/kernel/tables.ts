import type { Account } from '../solver/numbering.ts';
import {
  CONFIGURATION_SIZE,
  type Configuration,
  type Dependent,
  type Guard,
  type Island,
  type Loss,
  type State,
} from './configuration.ts';
import type { Formula, Term } from './formula.ts';
import { create, reserve } from './memory.ts';
import { variableAt } from './variables.ts';

// How the plant hands over the equations that it has derived. Each `add` puts its entry at the front of a list.

export function newFormula(constant: f64): Formula {
  const formula = create<Formula>();
  formula.constant = constant;
  return formula;
}

export function addTerm(formula: Formula, variable: i32, weight: f64): void {
  const term = create<Term>();
  term.weight = weight;
  term.variable = variableAt(variable);
  term.next = formula.first;
  formula.first = term;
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
  rate: Formula,
  driven: Formula,
  voltageGain: f64,
  shareA: f64,
  shareB: f64,
  shareC: f64,
): void {
  const state = create<State>();
  state.variable = variableAt(variable);
  state.rate = rate;
  state.driven = driven;
  state.voltageGain = voltageGain;
  state.shareA = shareA;
  state.shareB = shareB;
  state.shareC = shareC;
  state.next = configuration.states;
  configuration.states = state;
}

export function addDependent(configuration: Configuration, variable: i32, formula: Formula): void {
  const dependent = create<Dependent>();
  dependent.variable = variableAt(variable);
  dependent.formula = formula;
  dependent.next = configuration.dependents;
  configuration.dependents = dependent;
}

export function addIsland(configuration: Configuration, inflow: Formula, diode: i32): void {
  const island = create<Island>();
  island.inflow = inflow;
  island.diode = diode;
  island.next = configuration.islands;
  configuration.islands = island;
}

export function addGuard(
  configuration: Configuration,
  margin: Formula,
  bit: i32,
  isCurrent: bool,
  isNear: bool,
): void {
  configuration.guards = newGuard(margin, bit, isCurrent, configuration.guards);
  if (isNear) configuration.nearGuards = newGuard(margin, bit, isCurrent, configuration.nearGuards);
}

function newGuard(margin: Formula, bit: i32, isCurrent: bool, next: Guard | null): Guard {
  const guard = create<Guard>();
  guard.margin = margin;
  guard.bit = bit;
  guard.isCurrent = isCurrent;
  guard.next = next;
  return guard;
}

export function addLoss(configuration: Configuration, account: Account, a: i32, b: i32, weight: f64): void {
  const loss = create<Loss>();
  loss.account = account;
  loss.a = variableAt(a);
  loss.b = variableAt(b);
  loss.weight = weight;
  loss.next = configuration.losses;
  configuration.losses = loss;
}
