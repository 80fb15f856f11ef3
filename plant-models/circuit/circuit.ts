import { Account } from '../ledger.ts';
import { ANALOG_SIGNALS } from '../signals.ts';
import { STEP_LENGTHS, TOLERANCE } from '../step-control.ts';
import { Wave } from '../wave.ts';
import { Conduction } from './conduction.ts';
import type { Configuration } from './configuration.ts';
import { SOURCE_BLOCKED, SOURCE_LIMITED, type Network } from './network.ts';
import { CURRENT, EMF, LINK, ONE, SOURCE, Variable } from './variables.ts';

export interface CircuitState {
  mode: number;
  /** The link voltage, then the inductors' currents in the network's order. */
  values: number[];
  /** The size of the recent winding currents, against which errors are judged. */
  currentScale: number;
}

const SUPPLY_CURRENT = ANALOG_SIGNALS.indexOf('isupply');

/** The current scale fades by this factor with each piece. */
const FADING = 0.99;

/**
 * The supply, link, bridge, windings and shorts of one network. A piece is planned with `begin`, `solve`
 * and `search`, none of which changes the state; `advance` does.
 */
export class Circuit {
  // The inputs, which the caller writes.
  readonly source: Variable;
  readonly ea: Variable;
  readonly eb: Variable;
  readonly ec: Variable;
  // The winding currents.
  readonly ia: Variable;
  readonly ib: Variable;
  readonly ic: Variable;

  readonly conduction: Conduction;
  /** The configuration of the planned piece, and the piece's error as a share of what is allowed. */
  planned: Configuration;
  error = 0;

  private configuration: Configuration;
  private currentScale: number;
  private readonly link: Variable;
  /** The link and the inductors. */
  private readonly stores: Variable[];

  private readonly supplyCurrent = new Wave();

  constructor(
    readonly network: Network,
    state: CircuitState,
  ) {
    const variables = Array.from({ length: CURRENT + network.inductors.length }, () => new Variable());
    variables[ONE].c0 = variables[ONE].mean = 1;
    this.source = variables[SOURCE];
    [this.ea, this.eb, this.ec] = variables.slice(EMF);
    this.link = variables[LINK];
    [this.ia, this.ib, this.ic] = variables.slice(CURRENT);

    this.stores = variables.slice(LINK);
    this.stores.forEach((store, place) => (store.state = state.values[place]));
    this.currentScale = state.currentScale;
    this.conduction = new Conduction(network, variables);

    const { absorbs, limit, lost } = network.source;
    const impossible =
      (absorbs || lost ? SOURCE_BLOCKED : 0) | (limit === undefined || lost ? SOURCE_LIMITED : 0);
    this.planned = this.configuration = this.conduction.configuration(state.mode & ~impossible);
  }

  /** Needs the inputs' values at the start of the piece. */
  begin(gates: number): void {
    const { stores, link, conduction } = this;
    let largest = 0;
    link.c0 = link.state;
    for (let i = 1; i < stores.length; i++) {
      const size = Math.abs((stores[i].c0 = stores[i].state));
      if (size > largest) largest = size;
    }
    conduction.largestCurrent = largest;
    conduction.scale(Math.abs(link.state), this.currentScale);
    this.planned = conduction.settle(this.configuration, gates);
    const { states } = this.planned.equations;
    for (let i = 0; i < states.length; i++) states[i].rate.evaluate();
  }

  /** Needs the inputs' whole waves. */
  solve(level: number): void {
    const { equations, dependents, linkConductance, sourceHoldsLink, drawn } = this.planned;
    const { voltageTolerance, currentTolerance } = this.conduction;
    equations.solve(level);
    for (let i = 0; i < dependents.length; i++) dependents[i].formula.writeTo(dependents[i].variable);

    let volts = this.link.error;
    let share = 0;
    for (let i = 1; i < equations.states.length; i++) {
      const { variable, voltageGain } = equations.states[i];
      volts += variable.error * voltageGain;
      share += variable.error / (currentTolerance + TOLERANCE * Math.abs(variable.c0));
    }
    // An error in the link's voltage is one in its current too: through a short, or as charge that no source makes up.
    if (linkConductance > 0 || !sourceHoldsLink) {
      const admittance =
        linkConductance + (sourceHoldsLink ? 0 : this.network.capacitance / STEP_LENGTHS[level]);
      drawn.evaluate();
      const allowed = currentTolerance + TOLERANCE * Math.abs(drawn.start);
      share = Math.max(share, (this.link.error * admittance) / allowed);
    }
    this.error = Math.max(share, volts / voltageTolerance);
  }

  /** See Conduction.search. */
  search(length: number): boolean {
    const { source, ea, eb, ec } = this;
    source.reach = Math.abs(source.c1) * length;
    ea.reach = ea.reachOver(length);
    eb.reach = eb.reachOver(length);
    ec.reach = ec.reachOver(length);
    return this.conduction.search(this.planned, length);
  }

  /** One of the configuration's outputs: the variable that it is, or else `spare`, filled in. */
  signal(output: number, spare: Wave): Wave {
    if (output === SUPPLY_CURRENT) {
      this.writeSupplyCurrent(spare);
      return spare;
    }
    const formula = this.planned.output(output);
    if (formula.sole !== undefined) return formula.sole;
    formula.writeTo(spare);
    return spare;
  }

  /** Adds the energy that flows in the planned piece's first `length` seconds. */
  book(length: number, totals: Float64Array): void {
    const { source, link, supplyCurrent: current } = this;
    const { equations, losses, sourceConnected } = this.planned;
    for (let i = 0; i < equations.states.length; i++) equations.states[i].variable.project(length);
    for (let i = 0; i < losses.length; i++) {
      const { account, weight, a, b } = losses[i];
      totals[account] += weight * a.meanProduct(b) * length;
    }

    this.writeSupplyCurrent(current);
    current.project(length);
    source.project(length);
    const given = source.meanProduct(current);
    const lost = sourceConnected
      ? this.network.source.resistance * current.meanProduct(current)
      : given - link.meanProduct(current);
    totals[Account.source] += given * length;
    totals[Account.supply] += lost * length;
  }

  /** Adds `sign` times the energy in the capacitor and the inductors, `s` into the planned piece. */
  bookStored(s: number, sign: number, totals: Float64Array): void {
    const values = this.stores.map((store) => (s > 0 ? store.at(s) : store.state));
    totals[Account.link] += (sign * this.network.capacitance * values[0] ** 2) / 2;
    totals[Account.magnetic] += sign * magneticEnergy(this.network, values);
  }

  /** `flip` is the bit of the guard that fails there, or zero. */
  advance(s: number, flip: number): void {
    const { stores, planned } = this;
    for (let i = 0; i < stores.length; i++) stores[i].state = stores[i].at(s);
    const largest = (Math.abs(this.ia.state) + Math.abs(this.ib.state) + Math.abs(this.ic.state)) / 2;
    this.currentScale = Math.max(largest, FADING * this.currentScale);
    this.configuration = flip ? this.conduction.configuration(planned.mode ^ flip) : planned;
  }

  save(): CircuitState {
    return {
      mode: this.configuration.mode,
      values: this.stores.map(({ state }) => state),
      currentScale: this.currentScale,
    };
  }

  private writeSupplyCurrent(output: Wave): void {
    const { planned, link } = this;
    (planned.sourceHoldsLink ? planned.drawn : planned.supplied).writeTo(output);
    if (!planned.sourceHoldsLink) return;
    // From the link's balance of currents, since Ohm's law on a stiff source would magnify the voltage's error.
    const { capacitance } = this.network;
    output.c0 += capacitance * link.c1;
    output.c1 += 2 * capacitance * link.c2;
    output.c2 += 3 * capacitance * link.c3;
  }
}

/** `values` as in CircuitState. */
export function magneticEnergy({ inductors }: Network, values: number[]): number {
  return inductors.reduce((sum, { inductance }, place) => sum + (inductance * values[1 + place] ** 2) / 2, 0);
}
