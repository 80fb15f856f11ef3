import { Account, CURRENT } from '../solver/numbering.ts';
import { Wave } from './wave.ts';
import { both, larger, minus, pair, plus, scaled, times } from './arithmetic.ts';
import { conduction } from './conduction.ts';
import { dropConfigurations, type Configuration, type State } from './configuration.ts';
import { credit, creditLosses, gaussPoints } from './books.ts';
import { gatherReaches, gatherStarts } from './formula.ts';
import { drive, progress, tables } from './memory.ts';
import { solveStates } from './state-equations.ts';
import { stepRate, TOLERANCE } from './step-control.ts';
import { ia, ib, ic, link, one, SHORTS, source, VARIABLE_SIZE, variableAt } from './variables.ts';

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
    one.samples = both(1);
    tables.bottom = (changetype<usize>(variableAt(this.variables)) + 15) & ~15;
    dropConfigurations();
  }

  /** Needs the inputs' values at the start of the piece. */
  begin(gates: i32): void {
    if (tables.top > MOST_TABLES) dropConfigurations();
    link.c0 = link.state;
    ia.c0 = ia.state;
    ib.c0 = ib.state;
    ic.c0 = ic.state;
    let largest = larger(larger(abs(ia.c0), abs(ib.c0)), abs(ic.c0));
    for (let place = SHORTS; place < this.variables; place++) {
      const current = variableAt(place);
      current.c0 = current.state;
      largest = larger(largest, abs(current.state));
    }
    gatherStarts();
    conduction.largestCurrent = largest;
    conduction.scale(abs(link.state), progress.currentScale);
    const planned = conduction.settle(i32(progress.mode), gates);
    for (let state: State | null = planned.states; state; state = state!.next) state.evaluate();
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
    gatherReaches(length);
    for (let place = SHORTS; place < this.variables; place++) variableAt(place).bound(length);
    return conduction.search(this.planned, length);
  }

  writeSupplyCurrent(out: Wave): void {
    const planned = this.planned;
    (planned.sourceHoldsLink ? planned.drawn : planned.supplied).writeTo(out);
    if (!planned.sourceHoldsLink) return;
    // From the link's balance of currents, since Ohm's law on a stiff source would magnify the voltage's error.
    const low = scaled(drive.capacitance, pair(link.c1, 2 * link.c2));
    const high = pair(3 * drive.capacitance * link.c3, 0);
    out.setPairs(plus(out.low, low), plus(out.high, high));
  }

  /** Adds the energy that flows in the planned piece's first `length` seconds. */
  book(length: f64): void {
    const planned = this.planned;
    const points = gaussPoints(length);
    link.sample(points);
    ia.sample(points);
    ib.sample(points);
    ic.sample(points);
    for (let place = SHORTS; place < this.variables; place++) variableAt(place).sample(points);
    creditLosses(planned, length);

    this.writeSupplyCurrent(supplyCurrent);
    const amperes = supplyCurrent.sample(points);
    const volts = plus(both(source.c0), scaled(source.c1, points));
    const drop = planned.sourceConnected
      ? scaled(drive.sourceResistance, amperes)
      : minus(volts, link.samples);
    credit(Account.source, times(volts, amperes), length);
    credit(Account.supply, times(drop, amperes), length);
  }

  /** `flip` is the bit of the guard that fails there, or zero. */
  advance(s: f64, flip: i32): void {
    link.state = link.at(s);
    ia.state = ia.at(s);
    ib.state = ib.at(s);
    ic.state = ic.at(s);
    for (let place = SHORTS; place < this.variables; place++)
      variableAt(place).state = variableAt(place).at(s);
    const largest = (abs(ia.state) + abs(ib.state) + abs(ic.state)) / 2;
    progress.currentScale = larger(largest, FADING * progress.currentScale);
    progress.mode = this.planned.mode ^ flip;
  }
}

export const circuit = changetype<Circuit>(memory.data(offsetof<Circuit>()));
