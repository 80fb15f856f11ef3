import type { FluxMap } from '../../parameters.ts';
import { DqFlux, type FluxModel } from './flux.ts';

// Bicubic Hermite interpolation with the slopes of cubic splines, since a floating terminal shows the map's slope.

/** The slopes at the points of a spline whose end pieces are parabolas. */
function splineSlopes(x: readonly number[], y: readonly number[]): number[] {
  const last = x.length - 1;
  const chord = (i: number): number => (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
  if (last === 1) return [chord(0), chord(0)];
  // The Thomas algorithm: slope i = slopes[i] - upper[i] · (slope i + 1).
  const upper = [1];
  const slopes = [2 * chord(0)];
  for (let i = 1; i <= last; i++) {
    const before = i < last ? x[i] - x[i - 1] : 0;
    const after = i < last ? x[i + 1] - x[i] : 1;
    const sum = i < last ? 3 * (after * chord(i - 1) + before * chord(i)) : 2 * chord(i - 1);
    const diagonal = (i < last ? 2 * (before + after) : 1) - after * upper[i - 1];
    upper[i] = before / diagonal;
    slopes[i] = (sum - after * slopes[i - 1]) / diagonal;
  }
  for (let i = last - 1; i >= 0; i--) slopes[i] -= upper[i] * slopes[i + 1];
  return slopes;
}

/**
 * A spline rings around a knee. So each slope is held between the chords on its two sides, with room for a peak or a
 * dip that the next chords lead up to, and to a size with which rising data give a curve that rises.
 */
function risingSlopes(x: readonly number[], y: readonly number[]): number[] {
  const chords = y.slice(1).map((value, i) => (value - y[i]) / (x[i + 1] - x[i]));
  return splineSlopes(x, y).map((slope, i) => {
    const [before = chords[i], after = before] = [chords[i - 1], chords[i]];
    const [least, most] = [Math.min(before, after), Math.max(before, after)];
    // How much higher each chord is than its outer neighbour. At an end there is only one to go by.
    const rises = [before - chords[i - 2], after - chords[i + 1]].filter(Number.isFinite);
    const [up, down] = rises.length > 0 ? [Math.min(...rises), -Math.max(...rises)] : [0, 0];
    const room = i === 0 || i === chords.length ? 1 : 1 / 3;
    const held = Math.min(Math.max(slope, least - room * Math.max(down, 0)), most + room * Math.max(up, 0));
    return Math.min(Math.max(held, least / 2), 2 * least);
  });
}

type Grid = number[][];
const transposed = (grid: Grid): Grid => grid[0].map((_, j) => grid.map((row) => row[j]));

/** For each point, by id and then iq: the value and its derivatives by iq, by id, and by both. */
function surface({ id, iq }: FluxMap, values: Grid, own: 'd' | 'q'): Float64Array {
  const alongD = (grid: Grid, slopes = splineSlopes): Grid =>
    transposed(transposed(grid).map((line) => slopes(id, line)));
  const byQ = values.map((line) => (own === 'q' ? risingSlopes : splineSlopes)(iq, line));
  const byD = alongD(values, own === 'd' ? risingSlopes : splineSlopes);
  const byBoth = own === 'q' ? alongD(byQ) : byD.map((line) => splineSlopes(iq, line));
  return Float64Array.from(
    values.flatMap((line, i) => line.flatMap((value, j) => [value, byQ[i][j], byD[i][j], byBoth[i][j]])),
  );
}

/** Where a current lies on one axis of the grid. */
class Axis {
  cell = 0;
  /** Of the value and the slope at the cell's start, and at its end. Then the derivatives of those four by the current. */
  readonly weights = new Float64Array(8);
  /** Beyond an edge the whole surface goes on for half a cell, fading. This is the current that is left, and its derivative. */
  excess = 0;
  excessRate = 0;
  side = 0;

  constructor(private readonly points: readonly number[]) {}

  locate(current: number): void {
    const { points, weights } = this;
    let { cell } = this;
    while (cell > 0 && current < points[cell]) cell--;
    while (cell < points.length - 2 && current >= points[cell + 1]) cell++;
    this.cell = cell;
    const width = points[cell + 1] - points[cell];
    const t = (current - points[cell]) / width;
    this.side = t > 1 ? 1 : 0;
    if (t < 0 || t > 1) return this.extend((t - this.side) * width, width / 2);
    const rest = 1 - t;
    weights[0] = rest * rest * (1 + 2 * t);
    weights[1] = width * t * rest * rest;
    weights[2] = 1 - weights[0];
    weights[3] = -width * t * t * rest;
    weights[4] = (-6 * t * rest) / width;
    weights[5] = rest * (1 - 3 * t);
    weights[6] = -weights[4];
    weights[7] = t * (3 * t - 2);
    this.excess = this.excessRate = 0;
  }

  private extend(beyond: number, fading: number): void {
    const { weights } = this;
    const share = 1 / Math.hypot(1, beyond / fading);
    weights.fill(0);
    weights[2 * this.side] = 1;
    weights[2 * this.side + 1] = beyond * share;
    weights[2 * this.side + 5] = share ** 3;
    this.excess = beyond * (1 - share);
    this.excessRate = 1 - share ** 3;
  }
}

/** The least slope along each of the two edges: the inductance that is left far beyond it. */
function edgeSlopes(points: readonly number[], lines: Grid): number[] {
  const slopes = lines.map((line) => risingSlopes(points, line));
  return [0, points.length - 1].map((edge) => Math.min(...slopes.map((line) => line[edge])));
}

/** A current counts as beyond the map once `excessRate` shows that it is a twentieth of a cell out. */
const OUTSIDE = 0.015;

function interpolate(map: FluxMap): FluxModel {
  const surfaces = [surface(map, map.psid, 'd'), surface(map, map.psiq, 'q')];
  const [d, q] = [new Axis(map.id), new Axis(map.iq)];
  const [beyondD, beyondQ] = [edgeSlopes(map.id, transposed(map.psid)), edgeSlopes(map.iq, map.psiq)];
  const stride = 4 * map.iq.length;
  const results = new Float64Array(6);
  return (id, iq, flux) => {
    d.locate(id);
    q.locate(iq);
    const [u, v] = [d.weights, q.weights];
    for (let which = 0; which < 2; which++) {
      const nodes = surfaces[which];
      let value = 0;
      let byD = 0;
      let byQ = 0;
      for (let k = 0; k < 4; k++) {
        const at = (d.cell + (k >> 1)) * stride + 4 * q.cell + 2 * (k & 1);
        const line = v[0] * nodes[at] + v[1] * nodes[at + 1] + v[2] * nodes[at + 4] + v[3] * nodes[at + 5];
        value += u[k] * line;
        byD += u[k + 4] * line;
        byQ += u[k] * (v[4] * nodes[at] + v[5] * nodes[at + 1] + v[6] * nodes[at + 4] + v[7] * nodes[at + 5]);
      }
      results[3 * which] = value;
      results[3 * which + 1] = byD;
      results[3 * which + 2] = byQ;
    }
    flux.d = results[0] + beyondD[d.side] * d.excess;
    flux.dd = results[1] + beyondD[d.side] * d.excessRate;
    flux.dq = results[2];
    flux.q = results[3] + beyondQ[q.side] * q.excess;
    flux.qd = results[4];
    flux.qq = results[5] + beyondQ[q.side] * q.excessRate;
    flux.extrapolated = d.excessRate > OUTSIDE || q.excessRate > OUTSIDE;
  };
}

const models = new WeakMap<FluxMap, FluxModel>();

/** Each flux must rise along its own axis. */
export function mappedFlux(map: FluxMap): FluxModel {
  const model = models.get(map) ?? interpolate(map);
  models.set(map, model);
  return model;
}

/** Each cell is probed at this many points along each axis. */
const PROBES = 4;

/** Currents at which the interpolated flux does not rise in every direction, if there are any. No machine is like that. */
export function fallingPoint(map: FluxMap): { id: number; iq: number } | undefined {
  const probes = (points: number[]): number[] =>
    points.flatMap((point, i) =>
      i === 0
        ? point
        : Array.from({ length: PROBES }, (_, k) => point - (k / PROBES) * (point - points[i - 1])),
    );
  const model = mappedFlux(map);
  const flux = new DqFlux();
  const iqs = probes(map.iq);
  for (const id of probes(map.id)) {
    for (const iq of iqs) {
      model(id, iq, flux);
      if (!(flux.dd > 0 && 4 * flux.dd * flux.qq > (flux.dq + flux.qd) ** 2)) return { id, iq };
    }
  }
  return undefined;
}
