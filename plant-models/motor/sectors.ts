import { hallEdges, hallLevels } from '../sensors/halls.ts';
import type { Setup } from '../setup.ts';
import { emfShape, PHASE_LAG, TURN, wrapAngle } from './back-emf.ts';

/** Angles closer than this are the same: 30° is an edge, however it was rounded. */
export const SAME_ANGLE = 1e-9;

/** All that the sectors depend on, as plain data. */
export function geometryOf({ motor, hallShifts }: Setup): Geometry {
  const { placement, offsets } = motor.halls;
  const hallLags = offsets.map((offset, sensor) => sensor * placement + offset + hallShifts[sensor]);
  return { shape: motor.shape, table: motor.table, hallLags };
}

export interface Geometry extends Pick<Setup['motor'], 'shape' | 'table'> {
  hallLags: number[];
}

/** One electrical turn, cut at every Hall edge and every corner of the back-EMF. */
export class Sectors {
  readonly count: number;
  /** Sector i reaches from bounds[i] to bounds[i + 1]. */
  readonly bounds: Float64Array;
  readonly halls: Uint8Array;
  /** For each sector and phase: the shape at the sector's start, then its slope. Unused for a sine. */
  readonly lines: Float64Array;

  constructor(readonly geometry: Geometry) {
    const shape = emfShape(geometry);
    const bounds = [0];
    for (const angle of [...shape.corners, ...hallEdges(geometry.hallLags).map(wrapAngle)].sort(
      (a, b) => a - b,
    )) {
      if (angle - bounds[bounds.length - 1] > SAME_ANGLE && TURN - angle > SAME_ANGLE) bounds.push(angle);
    }
    this.count = bounds.length;
    this.bounds = new Float64Array([...bounds, TURN]);
    this.halls = new Uint8Array(this.count);
    this.lines = new Float64Array(6 * this.count);
    bounds.forEach((start, sector) => {
      const end = this.bounds[sector + 1];
      this.halls[sector] = hallLevels(geometry.hallLags, (start + end) / 2);
      for (let phase = 0; phase < 3; phase++) {
        const first = shape.at(start - phase * PHASE_LAG);
        const last = shape.at(end - phase * PHASE_LAG);
        this.lines.set([first, (last - first) / (end - start)], 6 * sector + 2 * phase);
      }
    });
  }

  /** For an angle within one turn. An edge belongs to the sector that it begins. */
  find(angle: number): number {
    return Math.min(
      this.count - 1,
      this.bounds.findLastIndex((bound) => bound <= angle + SAME_ANGLE),
    );
  }
}
