import { Output, OUTPUTS, SOLVED_OUTPUTS } from '../solver/numbering.ts';
import { torque } from './air-gap.ts';
import { circuit } from './circuit.ts';
import { angle, speed } from './shaft.ts';
import { ea, eb, ec, ia, ib, ic, link } from './variables.ts';
import { WAVE_SIZE, type Wave } from './wave.ts';

/** A pointer to each output's wave. */
const places = memory.data(4 * OUTPUTS);
const derived = memory.data(OUTPUTS * WAVE_SIZE);

class Outputs {
  /** The planned piece's. */
  length: f64 = 0;
  /** One bit for each output that holds the planned piece. */
  known: i32 = 0;
}
const outputs = changetype<Outputs>(memory.data(offsetof<Outputs>()));

function place(output: Output, wave: Wave): void {
  store<Wave>(places + 4 * output, wave);
}

for (let output = 0; output < OUTPUTS; output++)
  place(output, changetype<Wave>(derived + output * WAVE_SIZE));
place(Output.ia, ia);
place(Output.ib, ib);
place(Output.ic, ic);
place(Output.ea, ea);
place(Output.eb, eb);
place(Output.ec, ec);
place(Output.vbus, link);
place(Output.speed, speed);
place(Output.angle, angle);
place(Output.torque, torque);
// Nothing bounds these two ahead of time.
angle.reach = torque.reach = Infinity;

/** It is the same for every piece and every plant. */
export function placeOf(output: Output): Wave {
  return load<Wave>(places + 4 * output);
}

/** A piece of this length has been planned. */
export function renewOutputs(length: f64): void {
  outputs.length = length;
  outputs.known = SOLVED_OUTPUTS;
}

/** Over the planned piece, with its reach. The temperature is not the kernel's to know. */
export function waveOf(output: Output): Wave {
  const wave = placeOf(output);
  if ((outputs.known & (1 << output)) === 0) derive(output, wave);
  return wave;
}

function derive(output: Output, wave: Wave): void {
  if (output === Output.isupply) circuit.writeSupplyCurrent(wave);
  else circuit.planned.output(output).writeTo(wave);
  wave.bound(outputs.length);
  outputs.known |= 1 << output;
}
