import type { Configuration } from './configuration.ts';
import type { Formula } from './formula.ts';

// What the kernel asks of the plant. The first three answer through the functions in tables.ts.

export declare function deriveConfiguration(mode: i32): Configuration;
/** The address of the gains. */
export declare function deriveGains(mode: i32, length: f64): usize;
export declare function deriveOutput(mode: i32, output: i32): Formula;
/** Fills in the torques of `point`. */
export declare function sampleLoads(): void;
