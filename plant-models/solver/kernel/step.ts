import { EventFlag } from '../records.ts';
import {
  beginEmf,
  beginTorque,
  findTorque,
  integrateReaction,
  predictTorqueSlope,
  writeEmf,
} from './air-gap.ts';
import { smaller } from './arithmetic.ts';
import { circuit } from './circuit.ts';
import { gainsOf, solveStates, type Gains } from './collocation.ts';
import { conduction } from './conduction.ts';
import { airGap, loads, progress, rotor } from './memory.ts';
import { netlist } from './netlist.ts';
import { raisePeaks, renewOutputs } from './outputs.ts';
import { armature, reactionTorque } from './reaction.ts';
import { Motion, predicted, shaft, ShaftEvent } from './shaft.ts';
import { finerSize, learnSize, stepLength, stepRate, TOLERANCE } from './step-control.ts';

// Solves circuit and shaft together over the longest step that is accurate and holds no event.

/** The most that the rotor turns in one step, in electrical radians. */
const LARGEST_SWEEP = 0.25;
/** A source is followed this many times more closely, since its error drives a current through next to no resistance. */
const SOURCE_FINENESS = 8;
/** The predicted speed may be off by this share of the speed, or of LEAST_SPEED in rad/s. */
const SPEED_TOLERANCE = 1e-4;
const LEAST_SPEED = 10;
/** A load that jumps with speed would have the shaft followed ever more closely. It is not, below this many seconds. */
const SHORTEST_MOTION = 1e-6;
/** After this many diode changes in a row that took no time to speak of, one step is run without any. */
const MOST_STALLS = 100;
const NO_TIME = 1e-12;
/** Errors of the iteration add up from step to step, so it gets only this share of the voltage tolerance. */
const ITERATION_SHARE = 0.1;
/** In a fast winding they start a transient, which would keep the next step short. */
const STIFF_ITERATION_SHARE = 0.003;
const MOST_ITERATIONS = 16;
/** Counts as the error of a step whose iteration fails, which halves it. */
const UNCONVERGED = 16;

class Step {
  /** As a share of what is allowed. */
  error: f64 = 0;
  size: i32 = 0;
  /** What happens at its end: the bit that flips in the circuit's mode, and the shaft's event. */
  flip: i32 = 0;
  shaftEvent: ShaftEvent = ShaftEvent.None;
}
const step = changetype<Step>(memory.data(offsetof<Step>()));

export function solveStep(gates: i32, time: f64, limit: f64): f64 {
  beginEmf();
  circuit.begin(gates, time);
  beginTorque(circuit.trial);
  shaft.begin(time);

  let length = solveAccurately(limit);
  const changeAt = progress.stalls < MOST_STALLS ? conduction.changeAt : Infinity;
  if (changeAt < length) length = changeAt;
  shaft.search(length);
  if (shaft.eventAt < length) length = shaft.eventAt;
  step.flip = changeAt === length ? conduction.changeBit : 0;
  step.shaftEvent = shaft.eventAt === length ? shaft.event : ShaftEvent.None;
  renewOutputs(length);
  return length;
}

export function integrate(length: f64): void {
  if (length === 0) return;
  circuit.integrate(length);
  if (airGap.reacts) integrateReaction(length);
  shaft.integrate(length);
  raisePeaks(length);
}

export function advance(elapsed: f64, whole: i32): EventFlag {
  const flip = whole ? step.flip : 0;
  const shaftEvent = whole ? step.shaftEvent : ShaftEvent.None;
  let flags = EventFlag.None;
  if (shaftEvent === ShaftEvent.Edge)
    flags |= shaft.direction > 0 ? EventFlag.EdgeAhead : EventFlag.EdgeBehind;
  if (shaft.motion === Motion.Runaway) flags |= EventFlag.Runaway;
  if (loads.tooLight && shaft.motion === Motion.Turning) flags |= EventFlag.TooLight;
  if (progress.stalls >= MOST_STALLS) flags |= EventFlag.Undecided;
  if (airGap.reacts && armature.extrapolated) flags |= EventFlag.Extrapolated;

  integrate(elapsed);
  circuit.advance(elapsed, flip);
  shaft.advance(elapsed, shaftEvent);
  learnSize(step.size, step.error, elapsed);
  progress.stalls = flip !== 0 && elapsed < NO_TIME ? progress.stalls + 1 : 0;
  return flags;
}

/** Tries ever shorter steps. Returns the length that the circuit was searched over. */
function solveAccurately(limit: f64): f64 {
  let size = i32(progress.sizeIndex);
  while (true) {
    const length = stepLength(size);
    const turning = (abs(rotor.speed) + length * abs(predicted.c1)) * loads.periods;
    const sweep = length * max(turning, SOURCE_FINENESS * netlist.highestFrequency);
    if (size === 0 || !(sweep > LARGEST_SWEEP || length * shaft.dampingRate() > 1)) {
      solve(size);
      const searched = length < limit ? length : limit;
      if (!(step.error <= 1) && size > 0) {
        size = finerSize(size, step.error);
        continue;
      }
      if (circuit.search(searched) || size === 0) return searched;
    }
    size--;
  }
}

function solve(size: i32): void {
  const length = stepLength(size);
  const rate = stepRate(size);
  const trial = circuit.trial;
  const gains = gainsOf(trial, size);
  circuit.writeSources(length, rate);
  shaft.predict(predictTorqueSlope(trial, length));
  writeEmf(predicted, length, rate);
  const converged = !airGap.reacts || findReaction(gains, length, rate);
  solveStates(trial, gains.table);
  const circuitError = circuit.finish(rate);
  findTorque(length, rate);
  shaft.solve(length);

  // The circuit saw the predicted speed, so its back-EMF was off, and through that its currents.
  let volts = conduction.voltageTolerance;
  const impedance = airGap.resistance + 4 * airGap.inductance * rate;
  if (trial.windingRate > 0) volts = smaller(volts, conduction.currentTolerance * impedance);
  const ke = airGap.ratedKe + airGap.kePerAmpere * progress.currentScale;
  const allowed = smaller(volts / ke, SPEED_TOLERANCE * (abs(rotor.speed) + LEAST_SPEED));
  const followed = !loads.varies || length > SHORTEST_MOTION;
  step.size = size;
  step.error = converged ? max(circuitError, followed ? shaft.speedError / allowed : 0) : UNCONVERGED;
}

/** Writes the windings' voltages. False if the iteration does not converge. */
function findReaction(gains: Gains, length: f64, rate: f64): bool {
  const trial = circuit.trial;
  const share = gains.hasFastWinding ? STIFF_ITERATION_SHARE : ITERATION_SHARE;
  const allowed = share * (conduction.voltageTolerance + TOLERANCE * armature.size());
  armature.guess(gains, length);
  armature.writeVoltages();
  for (let iteration = 0, before: f64 = 0; iteration < MOST_ITERATIONS; iteration++) {
    solveStates(trial, gains.table);
    const change = armature.improve(trial, predicted);
    // Once the rate of convergence is known, it tells what is left after this change.
    const left = iteration === 0 ? change : change * smaller(1, change / before);
    if (iteration === 0 && left > allowed) {
      shaft.predict(
        predictTorqueSlope(trial, length) + (reactionTorque.at(length) - reactionTorque.c0) * rate,
      );
      writeEmf(predicted, length, rate);
    }
    armature.writeVoltages();
    if (left <= allowed) return true;
    if (iteration > 1 && !(change < before)) break;
    before = change;
  }
  return false;
}
