import { ShaftPoint } from '../solver/records.ts';
import { Wave } from './wave.ts';
import { sampleLoads } from './host.ts';
import { drive, loads, point, rotor } from './memory.ts';

/** Over the planned piece, against forward rotation, and without dry and viscous friction. */
export const loadTorque = changetype<Wave>(memory.data(offsetof<Wave>()));
export const cogging = changetype<Wave>(memory.data(offsetof<Wave>()));

const start = changetype<ShaftPoint>(memory.data(offsetof<ShaftPoint>()));

/** Writes the torques at the start of a piece. */
export function beginLoads(time: f64): void {
  loadTorque.set(loads.torque + loads.torqueSlope * (time - loads.since), loads.torqueSlope, 0, 0);
  cogging.set(0, 0, 0, 0);
  if (!loads.varies) return;
  point.time = time;
  point.speed = rotor.speed;
  point.angle = (rotor.turned + rotor.angle) / drive.polePairs;
  sampleLoads();
  memory.copy(changetype<usize>(start), changetype<usize>(point), offsetof<ShaftPoint>());
  loadTorque.c0 += start.load;
  cogging.c0 = start.cogging;
}

/** Writes the rest of the torques' waves for a shaft with this speed, a parabola. Needed only if they vary. */
export function planLoads(speed: Wave, length: f64): void {
  sampleAhead(speed, length / 2);
  const middleLoad = point.load;
  const middleCogging = point.cogging;
  sampleAhead(speed, length);
  bend(loadTorque, loads.torqueSlope, start.load, middleLoad, point.load, length);
  bend(cogging, 0, start.cogging, middleCogging, point.cogging, length);
}

function sampleAhead(speed: Wave, s: f64): void {
  point.time = start.time + s;
  point.speed = speed.at(s);
  point.angle = start.angle + s * speed.parabolaMean(s);
  sampleLoads();
}

/** Gives the wave `slope`, plus the course of the parabola through three values at the start, middle and end. */
function bend(wave: Wave, slope: f64, first: f64, middle: f64, last: f64, length: f64): void {
  wave.c1 = slope + (4 * middle - 3 * first - last) / length;
  wave.c2 = (2 * (first + last) - 4 * middle) / (length * length);
}
