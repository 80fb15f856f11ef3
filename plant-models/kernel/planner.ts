import { News } from '../solver/records.ts';
import { beginEmf, beginTorque, findTorque, predictTorque, writeEmf } from './air-gap.ts';
import { smaller } from './arithmetic.ts';
import { circuit } from './circuit.ts';
import { conduction } from './conduction.ts';
import { drive, loads, progress, rotor } from './memory.ts';
import { renewOutputs } from './outputs.ts';
import { raisePeaks } from './peaks.ts';
import { Motion, predicted, shaft, ShaftEvent } from './shaft.ts';
import { finerLevel, learnLevel, stepLength, stepRate } from './step-control.ts';
import { source } from './variables.ts';

// Solves circuit and shaft together over the longest piece that is accurate and holds no event.

/** The most that the rotor turns in one piece, in electrical radians. */
const LARGEST_SWEEP = 0.25;
/** The predicted speed may be off by this share of the speed, or of LEAST_SPEED in rad/s. */
const SPEED_TOLERANCE = 1e-4;
const LEAST_SPEED = 10;
/** A load that jumps with speed would have the shaft followed ever more closely. It is not, below this many seconds. */
const SHORTEST_MOTION = 1e-6;
/** After this many diode changes in a row that took no time to speak of, one piece is run without any. */
const MOST_STALLS = 100;
const NO_TIME = 1e-12;

class Piece {
  /** As a share of what is allowed. */
  error: f64 = 0;
  level: i32 = 0;
  /** What happens at its end: the bit that flips in the circuit's mode, and the shaft's event. */
  flip: i32 = 0;
  shaftEvent: ShaftEvent = ShaftEvent.None;
}
const piece = changetype<Piece>(memory.data(offsetof<Piece>()));

/** Returns the length of the piece that begins at `time`, which is no more than `limit`. It changes no state. */
export function plan(gates: i32, time: f64, limit: f64): f64 {
  source.set(drive.sourceVoltage + drive.sourceSlope * (time - drive.since), drive.sourceSlope, 0, 0);
  beginEmf();
  circuit.begin(gates);
  beginTorque();
  shaft.begin(time);

  let length = solveAccurately(limit);
  const changeAt = progress.stalls < MOST_STALLS ? conduction.changeAt : Infinity;
  if (changeAt < length) length = changeAt;
  shaft.search(length);
  if (shaft.eventAt < length) length = shaft.eventAt;
  piece.flip = changeAt === length ? conduction.changeBit : 0;
  piece.shaftEvent = shaft.eventAt === length ? shaft.event : ShaftEvent.None;
  renewOutputs(length);
  return length;
}

/** Adds the energy and the peaks of the planned piece's first `length` seconds. */
export function book(length: f64): void {
  if (length === 0) return;
  circuit.book(length);
  shaft.book(length);
  raisePeaks(length);
}

/** Moves `elapsed` seconds along the planned piece. If that is the `whole` of it, its event happens. */
export function advance(elapsed: f64, whole: bool): News {
  const flip = whole ? piece.flip : 0;
  const shaftEvent = whole ? piece.shaftEvent : ShaftEvent.None;
  let news = News.None;
  if (shaftEvent === ShaftEvent.Edge) news |= shaft.direction > 0 ? News.EdgeAhead : News.EdgeBehind;
  if (shaft.motion === Motion.Runaway) news |= News.Runaway;
  if (loads.tooLight && shaft.motion === Motion.Turning) news |= News.TooLight;
  if (progress.stalls >= MOST_STALLS) news |= News.Undecided;

  book(elapsed);
  circuit.advance(elapsed, flip);
  shaft.advance(elapsed, shaftEvent);
  learnLevel(piece.level, piece.error, elapsed);
  progress.stalls = flip !== 0 && elapsed < NO_TIME ? progress.stalls + 1 : 0;
  return news;
}

/** Tries ever finer levels. Returns the length that the circuit was searched over. */
function solveAccurately(limit: f64): f64 {
  let level = i32(progress.level);
  while (true) {
    const length = stepLength(level);
    const sweep = length * (abs(rotor.speed) + length * abs(predicted.c1)) * loads.periods;
    if (level === 0 || !(sweep > LARGEST_SWEEP || length * shaft.dampingRate() > 1)) {
      solve(level);
      const searched = length < limit ? length : limit;
      if (!(piece.error <= 1) && level > 0) {
        level = finerLevel(level, piece.error);
        continue;
      }
      if (circuit.search(searched) || level === 0) return searched;
    }
    level--;
  }
}

function solve(level: i32): void {
  const length = stepLength(level);
  const rate = stepRate(level);
  predictTorque(circuit.planned, length);
  shaft.predict();
  writeEmf(predicted, length, rate);
  circuit.solve(level);
  findTorque(length, rate);
  shaft.solve(length);

  // The circuit saw the predicted speed, so its back-EMF was off, and through that its currents.
  let volts = conduction.voltageTolerance;
  const impedance = drive.resistance + 4 * drive.inductance * rate;
  if (circuit.planned.states.next) volts = smaller(volts, conduction.currentTolerance * impedance);
  const allowed = smaller(volts / drive.ratedKe, SPEED_TOLERANCE * (abs(rotor.speed) + LEAST_SPEED));
  piece.level = level;
  const followed = !loads.varies || length > SHORTEST_MOTION;
  piece.error = max(circuit.error, followed ? shaft.speedError / allowed : 0);
}
