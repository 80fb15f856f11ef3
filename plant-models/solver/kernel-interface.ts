import type { Address, EventFlag, Table } from './records.ts';

// The kernel's exports and imports. kernel/check.ts holds its source to these types.

export interface KernelExports {
  addressOf(table: Table): Address;
  bytesInUse(): number;

  /** Forgets the netlist. The new one's lists go to the address that it returns, and `loadNetlist` takes them in. */
  clearNetlist(variables: number): Address;
  loadNetlist(): void;
  /** A winding's back-EMF is ke·ω·(shape + slope·(θ - from)), or for a sine ke·ω·(shape·sin θ + slope·cos θ). */
  setShape(winding: number, shape: number, slope: number): void;
  /** A state variable, `s` seconds into the trial step. */
  stateAt(variable: number, s: number): number;
  setState(variable: number, value: number): void;
  /** Stops the currents that have no path. Returns the joules that the armature reaction gave up. */
  interruptCurrents(): number;

  /** Returns the length of the trial step from `time`, which is no more than `limit`. It changes no state. */
  solveStep(gates: number, time: number, limit: number): number;
  trialMode(): number;
  /** Of its four coefficients over the trial step. */
  outputAddress(output: number): Address;
  variableAddress(variable: number): Address;
  setThresholdWindow(output: number, low: number, high: number): void;
  /** 1 if any output leaves its window within `length`. `crosses` then says which. */
  findCrossings(length: number): number;
  crosses(output: number): number;
  /** Adds the energy and the peaks of the trial step's first `length` seconds. */
  integrate(length: number): void;
  /** Moves along the trial step. If that is the `whole` of it, its event happens. */
  advance(elapsed: number, whole: number): EventFlag;
}

export interface KernelImports {
  /** Fills in the torques of the ShaftPoint. */
  sampleLoads(): void;
  /** Fills in the Reaction. */
  react(): void;
}
