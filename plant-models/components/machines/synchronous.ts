import { valueOf } from '../../network/netlist.ts';
import type { SynchronousMotor } from '../../parameters.ts';
import { CommonVariable, MOST_WINDINGS } from '../../solver/records.ts';
import type { ReactionPoint } from '../../solver/solver.ts';
import { DqFlux, fluxAt, linearFlux, saturatingFlux, type FluxModel } from './flux.ts';
import { mappedFlux } from './flux-map.ts';
import { setPhases, SQRT3, type Machine } from './machine.ts';

export function fluxModelOf(motor: SynchronousMotor): FluxModel {
  const { inductance, ld = inductance / 2, lq = inductance / 2, saturation, fluxMap } = motor;
  if (fluxMap) return mappedFlux(fluxMap);
  const magnet = motor.ke / (SQRT3 * motor.polePairs);
  return saturation ? saturatingFlux(magnet, ld, lq, saturation) : linearFlux(magnet, ld, lq);
}

/** A machine with magnets, of whose flux the share `strength` is left. */
export function synchronousMachine(motor: SynchronousMotor, warming: number, strength: number): Machine {
  const { polePairs } = motor;
  const model = fluxModelOf(motor);
  const { d: magnet, dd: ld, qq: lq } = fluxAt(model, 0, 0);
  const ratedKe = motor.fluxMap ? SQRT3 * polePairs * magnet : motor.ke;
  // The smaller one, since the ledger multiplies a current's error by it.
  const inductance = Math.min(ld, lq);
  const isConstant = ld === lq && !motor.saturation && !motor.fluxMap;
  return {
    polePairs,
    resistance: (warming * motor.resistance) / 2,
    inductance,
    backEmf: motor,
    ratedKe,
    ke: strength * ratedKe,
    reaction: isConstant
      ? undefined
      : {
          at: reactionOf(model, lostMagnetization(model, strength), inductance, polePairs),
          variesInductance: true,
          account: 'magnetic',
          kePerAmpere: SQRT3 * polePairs * Math.abs(ld - lq),
        },
    addRotor: (_netlist, phases) => ({
      emf: phases.map(({ emf }) => valueOf(emf)),
      axisTerms: [valueOf(CommonVariable.angle)],
      axisAngle: (values, first) => values[first] - Math.PI,
    }),
  };
}

/** Weak magnets act as this much current against the d axis, so the iron saturates less. */
function lostMagnetization(model: FluxModel, strength: number): number {
  const { d: magnet, dd: ld } = fluxAt(model, 0, 0);
  if (strength === 1 || !(magnet > 0)) return 0;
  const isEnough = (current: number): boolean => fluxAt(model, -current, 0).d <= strength * magnet;
  let [low, high] = [0, magnet / ld];
  while (!isEnough(high)) high *= 2;
  for (let halvings = 0; halvings < 60; halvings++) {
    const middle = (low + high) / 2;
    if (isEnough(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** The model's flux, less its magnets' and that of the `constant` inductance, as the three phases see it. */
function reactionOf(
  model: FluxModel,
  lost: number,
  constant: number,
  polePairs: number,
): (point: ReactionPoint) => void {
  const magnet = fluxAt(model, -lost, 0).d;
  const flux = new DqFlux();
  // The d and q axes' shares in each phase. The d axis lies at the electrical angle less 180°.
  const d = new Float64Array(3);
  const q = new Float64Array(3);
  return (point) => {
    const { sin, cos, speed, currents, inductance } = point;
    setPhases(d, -cos, -sin);
    setPhases(q, sin, -cos);
    const id = (2 / 3) * (d[0] * currents[0] + d[1] * currents[1] + d[2] * currents[2]);
    const iq = (2 / 3) * (q[0] * currents[0] + q[1] * currents[1] + q[2] * currents[2]);
    model(id - lost, iq, flux);
    const psiD = flux.d - magnet - constant * id;
    const psiQ = flux.q - constant * iq;
    const dd = flux.dd - constant;
    const qq = flux.qq - constant;
    // With the phase currents at rest, turning moves id at ω·iq and iq at -ω·id.
    const ud = speed * (dd * iq - flux.dq * id - psiQ);
    const uq = speed * (flux.qd * iq - qq * id + psiD);
    for (let k = 0; k < 3; k++) {
      point.flux[k] = psiD * d[k] + psiQ * q[k];
      point.voltage[k] = ud * d[k] + uq * q[k];
      const perD = (2 / 3) * (d[k] * dd + q[k] * flux.qd);
      const perQ = (2 / 3) * (d[k] * flux.dq + q[k] * qq);
      for (let j = 0; j < 3; j++) inductance[MOST_WINDINGS * k + j] = perD * d[j] + perQ * q[j];
    }
    point.torque = 1.5 * polePairs * (psiD * iq - psiQ * id);
    point.extrapolated = flux.extrapolated;
  };
}
