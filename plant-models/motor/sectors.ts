import { hallEdges, hallLevels } from '../sensors/halls.ts';
import type { Setup } from '../setup.ts';
import { emfShape, PHASE_LAG, TURN, wrapAngle } from './back-emf.ts';

/** Angles closer than this are the same: 30° is an edge, however it was rounded. */
export const SAME_ANGLE = 1e-9;

/** All that the sectors depend on, as plain data. */
export interface Geometry extends Pick<Setup['motor'], 'shape' | 'table'> {
  hallLags: number[];
}

export interface Sector {
  from: number;
  to: number;
  halls: number;
  /** For each phase: the back-EMF's shape at `from`, then its slope. A sine has no use for them. */
  shapes: number[];
}

export function geometryOf({ motor, hallShifts }: Setup): Geometry {
  const { placement, offsets } = motor.halls;
  const hallLags = offsets.map((offset, sensor) => sensor * placement + offset + hallShifts[sensor]);
  return { shape: motor.shape, table: motor.table, hallLags };
}

/** One electrical turn, cut at every Hall edge and every corner of the back-EMF. */
export function sectorsOf(geometry: Geometry): Sector[] {
  const shape = emfShape(geometry);
  const bounds = [0];
  for (const angle of [...shape.corners, ...hallEdges(geometry.hallLags).map(wrapAngle)].sort(
    (a, b) => a - b,
  )) {
    if (angle - bounds[bounds.length - 1] > SAME_ANGLE && TURN - angle > SAME_ANGLE) bounds.push(angle);
  }
  return bounds.map((from, place) => {
    const to = bounds[place + 1] ?? TURN;
    const shapes = [0, 1, 2].flatMap((phase) => {
      const first = shape.at(from - phase * PHASE_LAG);
      return [first, (shape.at(to - phase * PHASE_LAG) - first) / (to - from)];
    });
    return {
      from,
      to,
      halls: hallLevels(geometry.hallLags, (from + to) / 2),
      shapes,
    };
  });
}
