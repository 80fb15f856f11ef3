import { Account, CURRENT, LINK } from '../solver/numbering.ts';
import { Wave } from '../wave.ts';
import { larger } from './arithmetic.ts';
import { conduction } from './conduction.ts';
import { dropConfigurations, type Configuration, type State } from './configuration.ts';
import { credit, drive, progress, tables } from './memory.ts';
import { solveStates } from './state-equations.ts';
import { stepRate, TOLERANCE } from './step-control.ts';
import { ea, eb, ec, ia, ib, ic, link, one, source, VARIABLE_SIZE, variableAt } from './variables.ts';

/** The current scale fades by this factor with each piece. */
const FADING = 0.99;
/** Bytes. Tables beyond this are dropped, and derived again as they are needed. */
const MOST_TABLES: usize = 1 << 24;

const supplyCurrent = changetype<Wave>(memory.data(offsetof<Wave>()));

/**
 * The supply, link, bridge, windings and shorts of one network. A piece is planned with `begin`, `solve`
 * and `search`, none of which changes the state; `advance` does.
 */
class Circuit {
  /** The planned piece's error as a share of what is allowed, and its configuration. */
  error: f64 = 0;
  planned: Configuration;
  private variables: i32 = 0;

  /** Takes up another network, with all of its stores empty. */
  reset(inductors: i32): void {
    this.variables = CURRENT + inductors;
    memory.fill(changetype<usize>(one), 0, this.variables * VARIABLE_SIZE);
    one.c0 = one.mean = 1;
    tables.bottom = (changetype<usize>(variableAt(this.variables)) + 15) & ~15;
    dropConfigurations();
  }

  /** Needs the inputs' values at the start of the piece. */
  begin(gates: i32): void {
    if (tables.top > MOST_TABLES) dropConfigurations();
    let largest: f64 = 0;
    link.c0 = link.state;
    for (let place = CURRENT; place < this.variables; place++) {
      const current = variableAt(place);
      current.c0 = current.state;
      largest = larger(largest, abs(current.state));
    }
    conduction.largestCurrent = largest;
    conduction.scale(abs(link.state), progress.currentScale);
    const planned = conduction.settle(i32(progress.mode), gates);
    for (let state: State | null = planned.states; state; state = state!.next) state.rate.evaluate();
    this.planned = planned;
  }

  /** Needs the inputs' whole waves. */
  solve(level: i32): void {
    const planned = this.planned;
    const currentTolerance = conduction.currentTolerance;
    solveStates(planned, level);
    planned.followStates();

    let volts = link.error;
    let share: f64 = 0;
    for (let state = planned.states.next; state; state = state!.next) {
      const current = state.variable;
      volts += current.error * state.voltageGain;
      share += current.error / (currentTolerance + TOLERANCE * abs(current.c0));
    }
    // An error in the link's voltage is one in its current too: through a short, or as charge that no source makes up.
    if (planned.linkConductance > 0 || !planned.sourceHoldsLink) {
      const charging = planned.sourceHoldsLink ? 0 : drive.capacitance * stepRate(level);
      const allowed = currentTolerance + TOLERANCE * abs(planned.drawn.evaluate());
      share = max(share, (link.error * (planned.linkConductance + charging)) / allowed);
    }
    this.error = max(share, volts / conduction.voltageTolerance);
  }

  /** See Conduction.search. */
  search(length: f64): bool {
    source.reach = abs(source.c1) * length;
    ea.reach = ea.reachOver(length);
    eb.reach = eb.reachOver(length);
    ec.reach = ec.reachOver(length);
    return conduction.search(this.planned, length);
  }

  supplyCurrent(): Wave {
    const planned = this.planned;
    (planned.sourceHoldsLink ? planned.drawn : planned.supplied).writeTo(supplyCurrent);
    if (!planned.sourceHoldsLink) return supplyCurrent;
    // From the link's balance of currents, since Ohm's law on a stiff source would magnify the voltage's error.
    supplyCurrent.c0 += drive.capacitance * link.c1;
    supplyCurrent.c1 += 2 * drive.capacitance * link.c2;
    supplyCurrent.c2 += 3 * drive.capacitance * link.c3;
    return supplyCurrent;
  }

  /** Adds the energy that flows in the planned piece's first `length` seconds. */
  book(length: f64): void {
    const planned = this.planned;
    for (let state: State | null = planned.states; state; state = state!.next) state.variable.project(length);
    for (let loss = planned.losses; loss; loss = loss!.next)
      credit(loss.account, loss.weight * loss.a.meanProduct(loss.b) * length);

    const current = this.supplyCurrent();
    current.project(length);
    source.project(length);
    const given = source.meanProduct(current);
    const lost = planned.sourceConnected
      ? drive.sourceResistance * current.meanProduct(current)
      : given - link.meanProduct(current);
    credit(Account.source, given * length);
    credit(Account.supply, lost * length);
  }

  /** `flip` is the bit of the guard that fails there, or zero. */
  advance(s: f64, flip: i32): void {
    for (let place = LINK; place < this.variables; place++) variableAt(place).state = variableAt(place).at(s);
    const largest = (abs(ia.state) + abs(ib.state) + abs(ic.state)) / 2;
    progress.currentScale = larger(largest, FADING * progress.currentScale);
    progress.mode = this.planned.mode ^ flip;
  }
}

export const circuit = changetype<Circuit>(memory.data(offsetof<Circuit>()));
