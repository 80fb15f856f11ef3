import { GROUND, valueOf } from '../../network/netlist.ts';
import type { InductionMotor } from '../../parameters.ts';
import type { ReactionPoint } from '../../solver/solver.ts';
import { alphaOf, betaOf, setPhases, SQRT3, type Machine } from './machine.ts';

/**
 * A cage motor, as the inverse-Γ circuit that equals its T circuit: a phase has the leakage inductance, behind which the
 * rotor flux ψ = LM·iM changes at RR·(is - iM) + jωψ. Two more windings carry the α and β parts of iM.
 */
export function inductionMachine(motor: InductionMotor, warming: number): Machine {
  const { polePairs, magnetizingInductance } = motor;
  const ratio = magnetizingInductance / (magnetizingInductance + motor.rotorLeakage);
  const lm = ratio * magnetizingInductance;
  const rr = warming * ratio ** 2 * motor.rotorResistance;

  // The netlist has each winding's own share of RR, and this has what they owe each other.
  function at(point: ReactionPoint): void {
    const { currents, voltage, speed } = point;
    const [alpha, beta] = [alphaOf(currents), betaOf(currents)];
    const turningAlpha = -speed * lm * currents[4];
    const turningBeta = speed * lm * currents[3];
    setPhases(voltage, turningAlpha - rr * currents[3], turningBeta - rr * currents[4]);
    // A current common to all phases, which only shorted turns allow, does not reach the rotor.
    for (let k = 0; k < 3; k++) voltage[k] -= rr * (currents[0] - alpha);
    voltage[3] = -1.5 * (rr * alpha + turningAlpha);
    voltage[4] = -1.5 * (rr * beta + turningBeta);
    point.torque = 1.5 * polePairs * lm * (currents[3] * beta - currents[4] * alpha);
  }

  return {
    polePairs,
    resistance: warming * motor.statorResistance,
    addedResistance: rr,
    inductance: motor.statorLeakage + ratio * motor.rotorLeakage,
    backEmf: { shape: 'sine' },
    ratedKe: 0,
    ke: 0,
    reaction: { at, variesInductance: false, account: 'copper', kePerAmpere: SQRT3 * polePairs * lm },
    addRotor(netlist, phases) {
      // Two windings stand for three, so each takes 1.5 times a phase's power.
      const loop = {
        from: GROUND,
        to: GROUND,
        account: 'copper',
        resistance: 1.5 * rr,
        inductance: 1.5 * lm,
      } as const;
      const cage = ['cage α', 'cage β'].map((name) => netlist.addWinding({ name, ...loop }, true));
      return {
        emf: phases.map(({ branch }) => valueOf(branch.voltage)),
        axisTerms: cage.map(({ state }) => valueOf(state)),
        axisAngle: (values, first) => Math.atan2(values[first + 1], values[first]),
      };
    },
  };
}
