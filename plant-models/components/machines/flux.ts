import type { Saturation } from '../../parameters.ts';

/** Flux linkages in the rotor's frame, and the incremental inductances: `dq` is ∂ψd/∂iq. */
export class DqFlux {
  d = 0;
  q = 0;
  dd = 0;
  dq = 0;
  qd = 0;
  qq = 0;
  /** The currents lie beyond the model's data. */
  extrapolated = false;
}

/** Writes the flux for these currents. */
export type FluxModel = (id: number, iq: number, flux: DqFlux) => void;

export function fluxAt(model: FluxModel, id: number, iq: number): DqFlux {
  const flux = new DqFlux();
  model(id, iq, flux);
  return flux;
}

export function linearFlux(magnet: number, ld: number, lq: number): FluxModel {
  return (id, iq, flux) => {
    flux.d = magnet + ld * id;
    flux.q = lq * iq;
    flux.dd = ld;
    flux.qq = lq;
  };
}

/** The share of the inductance that lies in air, and is left when the iron is wholly saturated. */
const AIR = 0.1;
/** The most that the magnets' bias x₀ may take of 1 + x₀², in its square. Beyond it the curve has an absurd peak. */
const MOST_BIAS = 0.8;

/** 1 + x² at a test current, over its value at none, from the share of the inductance that is left. */
const stretch = (share: number): number => ((share - AIR) / (1 - AIR)) ** (-2 / 3);

/** The largest `south` that a curve with this `north` can have. */
export function largestSouth(north: number): number {
  // Solves (n - s)² / 16 = MOST_BIAS · (n + s - 2) / 2 for s.
  const half = 4 * MOST_BIAS;
  const least = stretch(north) + half - Math.sqrt(half * half + 4 * half * (stretch(north) - 1));
  return least > 0 ? AIR + (1 - AIR) * least ** -1.5 : Infinity;
}

/**
 * The iron's co-energy is K·√(1 + x² + y²), with x = x₀ + id/a and y = iq/b, where x₀ is the magnets' bias. It is convex,
 * so the machine is passive at any current. At no current it has `ld` and `lq`, and the two measurements fix x₀ and a.
 */
export function saturatingFlux(magnet: number, ld: number, lq: number, saturation: Saturation): FluxModel {
  const [north, south] = [stretch(saturation.north), stretch(saturation.south)];
  const even = (north + south - 2) / 2;
  const odd = (north - south) / 4;
  const root = 1 / Math.sqrt(1 - (odd * odd) / even);
  const bias = (root * odd) / Math.sqrt(even);
  const perD = (root * Math.sqrt(even)) / saturation.current;
  const perQ = (perD / root) * Math.sqrt(lq / ld);
  const scale = ((1 - AIR) * ld * root ** 3) / perD ** 2;
  const offset = magnet - (scale * perD * bias) / root;
  return (id, iq, flux) => {
    const x = bias + perD * id;
    const y = perQ * iq;
    const inverse = 1 / (1 + x * x + y * y);
    const secant = scale * Math.sqrt(inverse);
    flux.d = offset + AIR * ld * id + secant * perD * x;
    flux.q = AIR * lq * iq + secant * perQ * y;
    flux.dd = AIR * ld + secant * perD * perD * (1 - x * x * inverse);
    flux.qq = AIR * lq + secant * perQ * perQ * (1 - y * y * inverse);
    flux.dq = flux.qd = -secant * perD * perQ * x * y * inverse;
  };
}
