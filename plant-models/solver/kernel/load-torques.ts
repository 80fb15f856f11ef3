import { ShaftPoint } from '../records.ts';
import { Variable } from './variable.ts';
import { sampleLoads } from './host.ts';
import { airGap, loads, point, rotor } from './memory.ts';

/** Over the trial step, against forward rotation, and without dry and viscous friction. */
export const loadTorque = changetype<Variable>(memory.data(offsetof<Variable>()));
export const cogging = changetype<Variable>(memory.data(offsetof<Variable>()));

const start = changetype<ShaftPoint>(memory.data(offsetof<ShaftPoint>()));

/** A load may jump at zero speed, as dry friction does. This speed, in rad/s, stands for either side of the jump. */
const CREEP = 1e-3;

/** Writes the torques at the start of a step. At rest, that is the middle of a jump, and half its height is returned. */
export function beginLoads(time: f64): f64 {
  loadTorque.set(loads.torque + loads.torqueSlope * (time - loads.since), loads.torqueSlope, 0, 0);
  cogging.set(0, 0, 0, 0);
  if (!loads.varies) return 0;
  point.time = time;
  point.angle = (rotor.turned + rotor.angle) / airGap.polePairs;
  let jump: f64 = 0;
  if (rotor.speed === 0) jump = sampleAtRest();
  else sampleTurning(rotor.speed, rotor.speed > 0 ? 1 : -1);
  memory.copy(changetype<usize>(start), changetype<usize>(point), offsetof<ShaftPoint>());
  loadTorque.c0 += start.load;
  cogging.c0 = start.cogging;
  return jump;
}

/** The shaft leaves its rest, and the load takes the value on that side of its jump. */
export function addLoadJump(torque: f64): void {
  start.load += torque;
  loadTorque.c0 += torque;
}

/** Writes the rest of the torques' cubics for a shaft with this speed, a parabola. Needed only if they vary. */
export function writeLoads(speed: Variable, direction: f64, length: f64): void {
  sampleAhead(speed, direction, length / 2);
  const middleLoad = point.load;
  const middleCogging = point.cogging;
  sampleAhead(speed, direction, length);
  bend(loadTorque, loads.torqueSlope, start.load, middleLoad, point.load, length);
  bend(cogging, 0, start.cogging, middleCogging, point.cogging, length);
}

function sampleAhead(speed: Variable, direction: f64, s: f64): void {
  point.time = start.time + s;
  point.angle = start.angle + s * speed.parabolaMean(s);
  if (direction === 0) sampleAtRest();
  else sampleTurning(speed.at(s), direction);
}

function loadAt(speed: f64): f64 {
  point.speed = speed;
  sampleLoads();
  return point.load;
}

/** Returns half the jump. */
function sampleAtRest(): f64 {
  const backward = loadAt(-CREEP);
  const forward = loadAt(CREEP);
  point.load = (forward + backward) / 2;
  return (forward - backward) / 2;
}

/** A step ends where the shaft stops. Past that, the load is continued without its jump. */
function sampleTurning(speed: f64, direction: f64): void {
  const ahead = loadAt(direction * max(abs(speed), CREEP));
  if (speed * direction < 0) point.load = 2 * loadAt(direction * CREEP) - ahead;
}

/** Gives the cubic `slope`, plus the course of the parabola through three values at the start, middle and end. */
function bend(cubic: Variable, slope: f64, first: f64, middle: f64, last: f64, length: f64): void {
  cubic.c1 = slope + (4 * middle - 3 * first - last) / length;
  cubic.c2 = (2 * (first + last) - 4 * middle) / (length * length);
}
