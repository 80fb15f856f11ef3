import { CURRENT, EMF, LINK, ONE, SOURCE } from '../solver/numbering.ts';
import { Wave } from './wave.ts';
import { VARIABLES } from './memory.ts';

export class Variable extends Wave {
  /** For the link and the inductors: the value that the last piece ended with. */
  state: f64 = 0;
  /** A bound on its error in the planned piece. */
  error: f64 = 0;
}
export const VARIABLE_SIZE = (i32(offsetof<Variable>()) + 15) & ~15;

export function variableAt(place: i32): Variable {
  return changetype<Variable>(VARIABLES + place * VARIABLE_SIZE);
}

export const one = changetype<Variable>(VARIABLES + ONE * VARIABLE_SIZE);
export const source = changetype<Variable>(VARIABLES + SOURCE * VARIABLE_SIZE);
export const ea = changetype<Variable>(VARIABLES + EMF * VARIABLE_SIZE);
export const eb = changetype<Variable>(VARIABLES + (EMF + 1) * VARIABLE_SIZE);
export const ec = changetype<Variable>(VARIABLES + (EMF + 2) * VARIABLE_SIZE);
export const link = changetype<Variable>(VARIABLES + LINK * VARIABLE_SIZE);
export const ia = changetype<Variable>(VARIABLES + CURRENT * VARIABLE_SIZE);
export const ib = changetype<Variable>(VARIABLES + (CURRENT + 1) * VARIABLE_SIZE);
export const ic = changetype<Variable>(VARIABLES + (CURRENT + 2) * VARIABLE_SIZE);
/** The place of the first short's current. */
export const SHORTS = CURRENT + 3;
