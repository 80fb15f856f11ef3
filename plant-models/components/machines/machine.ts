import type { AccountName } from '../../ledger.ts';
import type { Netlist, PlacedWinding, Term } from '../../network/netlist.ts';
import { Account, type AirGap } from '../../solver/records.ts';
import type { ReactionPoint } from '../../solver/solver.ts';
import type { BackEmf } from './back-emf.ts';

export const SQRT3 = Math.sqrt(3);

// Clarke's transform, amplitude-invariant, with α on phase A.
export const alphaOf = (abc: Float64Array): number => (2 * abc[0] - abc[1] - abc[2]) / 3;
export const betaOf = (abc: Float64Array): number => (abc[1] - abc[2]) / SQRT3;

export function setPhases(abc: Float64Array, alpha: number, beta: number): void {
  abc[0] = alpha;
  abc[1] = (SQRT3 * beta - alpha) / 2;
  abc[2] = (-SQRT3 * beta - alpha) / 2;
}

/** What a rotor shows of itself. */
export interface RotorSignals {
  /** Each phase's back-EMF. */
  emf: Term[];
  /** The angle of the d axis from phase A's, as a function of the values of `axisTerms`, which begin at `first`. */
  axisTerms: Term[];
  axisAngle(values: Float64Array, first: number): number;
}

/**
 * A three-phase machine, by its flux linkages. Those of a phase are a constant inductance times its current, plus the
 * magnets' flux, plus an armature reaction for all that is left: saliency, saturation, a cage. The solver keeps its
 * gains for the first, and iterates only on the last. Values are per phase of the equivalent star.
 */
export interface Machine {
  polePairs: number;
  /** Of a stator winding's own wire. */
  resistance: number;
  /** Whatever else acts as a resistance in series. */
  addedResistance?: number;
  inductance: number;
  backEmf: BackEmf;
  /** The magnets' peak back-EMF between two terminals, in V·s/rad, as rated and as it is. */
  ratedKe: number;
  ke: number;
  reaction?: {
    /** Fills in the point for its currents and its rotor. The three phases are the first windings. */
    at(point: ReactionPoint): void;
    variesInductance: boolean;
    /** For the power that it takes and does not give to the shaft. */
    account: AccountName;
    /** About how much it adds to ke for each ampere. */
    kePerAmpere: number;
  };
  /** Adds any windings of the rotor. */
  addRotor(netlist: Netlist, phases: PlacedWinding[]): RotorSignals;
}

export function airGapOf(machine: Machine): AirGap {
  const { polePairs, ke, ratedKe, reaction } = machine;
  return {
    polePairs,
    ke,
    isSine: Number(machine.backEmf.shape === 'sine'),
    reacts: Number(reaction !== undefined),
    variesInductance: Number(reaction?.variesInductance ?? false),
    account: Account[reaction?.account ?? 'magnetic'],
    resistance: 2 * machine.resistance,
    inductance: 2 * machine.inductance,
    ratedKe,
    kePerAmpere: reaction?.kePerAmpere ?? 0,
  };
}
