import { first, larger, scaled, second, pair } from './arithmetic.ts';
import { conduction } from './conduction.ts';
import type { Capacitor, Configuration } from './configuration.ts';
import { addLosses, gaussPoints } from './energy.ts';
import { dropConfigurations } from './equations.ts';
import { airGap, heap, MOST_EQUATIONS, progress } from './memory.ts';
import { coilAt, netlist } from './netlist.ts';
import { armature } from './reaction.ts';
import { sineAndCosine } from './sine.ts';
import { TOLERANCE } from './step-control.ts';
import { Kind } from './variable.ts';

/** The current scale fades by this factor with each step. */
const FADING = 0.99;

/** The netlist over one step. Only `advance` changes its state. */
class Circuit {
  /** The trial step's configuration. */
  trial: Configuration;
  private time: f64 = 0;

  /** Takes up the netlist that was just loaded. */
  reset(): void {
    armature.reset();
    heap.bottom = heap.top;
    dropConfigurations();
  }

  /** Needs the back-EMFs at the start of the step. */
  begin(gates: i32, time: f64): void {
    if (heap.top > MOST_EQUATIONS) dropConfigurations();
    this.time = time;
    for (let source = netlist.sources; source; source = source!.next) {
      const record = source.record;
      const size = record.value + record.slope * (time - record.since);
      if (record.angularFrequency === 0) source.variable.set(size, record.slope, 0, 0);
      else source.variable.c0 = size * first(sineAndCosine(record.angularFrequency * time));
    }

    let volts: f64 = 0;
    let amperes: f64 = 0;
    let isNegative = false;
    for (let variable = netlist.states; variable; variable = variable!.nextState) {
      const value = variable.state;
      variable.c0 = value;
      if (variable.kind === Kind.Current) amperes = larger(amperes, abs(value));
      else {
        volts += abs(value);
        if (value < 0) isNegative = true;
      }
    }
    if (airGap.reacts) armature.begin();
    conduction.scale(volts, progress.currentScale);
    const trial = conduction.settle(i32(progress.mode), gates, isNegative ? Infinity : amperes);
    for (let state = trial.states; state; state = state!.next) state.variable.rate = state.evaluate();
    this.trial = trial;
  }

  /** Writes the cubics of the sources that alternate. `rate` is one over the length. */
  writeSources(length: f64, rate: f64): void {
    for (let source = netlist.sources; source; source = source!.next) {
      const record = source.record;
      const frequency = record.angularFrequency;
      if (frequency === 0) continue;
      const size = record.value + record.slope * (this.time - record.since);
      const endSize = size + record.slope * length;
      const start = sineAndCosine(frequency * this.time);
      // By the sum of angles, since a short step is lost in the rounding of a late time.
      const turn = sineAndCosine(frequency * length);
      const endSin = first(start) * second(turn) + second(start) * first(turn);
      const endCos = second(start) * second(turn) - first(start) * first(turn);
      const slope = record.slope * first(start) + size * frequency * second(start);
      const endSlope = record.slope * endSin + endSize * frequency * endCos;
      source.variable.setHermite(size * first(start), slope, endSize * endSin, endSlope, rate);
    }
  }

  /** Once the states are solved. Returns their error as a share of what is allowed. */
  finish(rate: f64): f64 {
    const trial = this.trial;
    const currentTolerance = conduction.currentTolerance;
    let volts: f64 = 0;
    let share: f64 = 0;
    for (let state = trial.states; state; state = state!.next) {
      const variable = state.variable;
      volts += variable.error * state.voltageGain;
      if (variable.kind === Kind.Current)
        share += variable.error / (currentTolerance + TOLERANCE * abs(variable.c0));
    }
    for (let capacitor = trial.capacitors; capacitor; capacitor = capacitor!.next) {
      const voltage = capacitor.voltage;
      const capacitance = capacitor.capacitance;
      capacitor.current.setPairs(
        scaled(capacitance, pair(voltage.c1, 2 * voltage.c2)),
        pair(3 * capacitance * voltage.c3, 0),
      );
      if (capacitor.isHeld && netlist.highestFrequency > 0)
        share = max(share, chargingError(capacitor, rate));
      if (capacitor.isHeld && capacitor.conductance === 0) continue;
      // An error in its voltage is one in a current too: through a short, or as charge that no source makes up.
      const conductance = capacitor.conductance + (capacitor.isHeld ? 0 : capacitance * rate);
      const allowed = currentTolerance + TOLERANCE * abs(capacitor.evaluate());
      share = max(share, (voltage.error * conductance) / allowed);
    }
    return max(share, volts / conduction.voltageTolerance);
  }

  /** See Conduction.search. */
  search(length: f64): bool {
    for (let variable = netlist.ownVariables; variable; variable = variable!.next) variable.bound(length);
    return conduction.search(this.trial, length);
  }

  /** Adds the energy that flows in the trial step's first `length` seconds. */
  integrate(length: f64): void {
    const points = gaussPoints(length);
    for (let variable = netlist.ownVariables; variable; variable = variable!.next) variable.sample(points);
    addLosses(this.trial, length);
  }

  /** `flip` is the bit of the guard that fails there, or zero. */
  advance(s: f64, flip: i32): void {
    for (let variable = netlist.states; variable; variable = variable!.nextState)
      variable.state = variable.at(s);
    let flowing: f64 = 0;
    for (let k = 0; k < netlist.windings; k++) flowing += abs(coilAt(k).current.state);
    progress.currentScale = larger(flowing / 2, FADING * progress.currentScale);
    progress.mode = this.trial.mode ^ flip;
  }
}

/** A rectifier's current is mostly the capacitor's own, so that must be accurate too. As a share of what is allowed. */
function chargingError(capacitor: Capacitor, rate: f64): f64 {
  const amperes = abs(capacitor.evaluate()) + abs(capacitor.current.c0) + abs(capacitor.current.c1) / rate;
  return (
    (capacitor.voltage.error * capacitor.capacitance * rate) /
    (conduction.currentTolerance + TOLERANCE * amperes)
  );
}

export const circuit = changetype<Circuit>(memory.data(offsetof<Circuit>()));
