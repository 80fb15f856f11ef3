import type { Solver } from '../../solver/solver.ts';
import { emfShape, TURN, wrapAngle, type BackEmf } from '../machines/back-emf.ts';
import { encoderLevels, hallEdges, hallLevels } from '../sensors.ts';
import type { Setup } from '../setup.ts';

/** Angles closer than this are the same: 30° is an edge, however it was rounded. */
const SAME_ANGLE = 1e-9;

/** All that the sectors depend on, as plain data. */
interface Geometry extends BackEmf {
  hallLags: number[];
}

interface Sector {
  from: number;
  to: number;
  halls: number;
  /** See Solver.setShapes. */
  shapes: number[];
}

function geometryOf({ motor, hallShifts }: Setup, { shape, table }: BackEmf): Geometry {
  const { placement, offsets } = motor.halls;
  const hallLags = offsets.map((offset, sensor) => sensor * placement + offset + hallShifts[sensor]);
  return { shape, table, hallLags };
}

/** One electrical turn, cut at every Hall edge and every corner of the back-EMF. */
function sectorsOf(geometry: Geometry): Sector[] {
  const shape = emfShape(geometry);
  const bounds = [0];
  for (const angle of [...shape.corners, ...hallEdges(geometry.hallLags).map(wrapAngle)].sort(
    (a, b) => a - b,
  )) {
    if (angle - bounds[bounds.length - 1] > SAME_ANGLE && TURN - angle > SAME_ANGLE) bounds.push(angle);
  }
  return bounds.map((from, place) => {
    const to = bounds[place + 1] ?? TURN;
    return {
      from,
      to,
      halls: hallLevels(geometry.hallLags, (from + to) / 2),
      shapes: shape.between(from, to),
    };
  });
}

export interface PositionState {
  angle: number;
  turns: number;
  sector: number;
  count: number;
}

/** Where the rotor is. Its sector and encoder count are state, so that rounding cannot repeat or skip an edge. */
export class Position {
  /** As the sensors give them, before any fault in their wiring. */
  levels = 0;

  /** Whole electrical turns. */
  private turns: number;
  private sector = 0;
  /** Encoder edges from the shaft's zero. */
  private count = 0;
  /** The nearest edges of any kind. */
  private lower = 0;
  private upper = 0;

  private sectors: Sector[] = [];
  private geometry: Geometry | undefined;
  /** Encoder edges per shaft turn, and the electrical angle between two; zero without an encoder. */
  private counts = 0;
  private countAngle = 0;

  /** Call `configure` next. */
  constructor(
    private readonly solver: Solver,
    angle: number,
  ) {
    this.turns = Math.floor((angle + SAME_ANGLE) / TURN);
    solver.write('rotor', { angle: Math.max(0, angle - this.turns * TURN) });
  }

  configure(setup: Setup, backEmf: BackEmf): void {
    const { angle } = this.solver.read('rotor');
    const [known, geometry] = [this.geometry, geometryOf(setup, backEmf)];
    const isSame =
      known?.shape === geometry.shape &&
      known.table === geometry.table &&
      known.hallLags.every((lag, sensor) => lag === geometry.hallLags[sensor]);
    if (!isSame) {
      this.geometry = geometry;
      this.sectors = sectorsOf(geometry);
      // An edge belongs to the sector that it begins.
      this.sector = Math.max(
        0,
        this.sectors.findLastIndex(({ from }) => from <= angle + SAME_ANGLE),
      );
    }
    this.counts = 4 * (setup.motor.encoder?.lines ?? 0);
    const countAngle = this.counts && (TURN * setup.motor.polePairs) / this.counts;
    if (countAngle !== this.countAngle) {
      this.countAngle = countAngle;
      this.count = countAngle && Math.floor((this.turns * TURN + angle + SAME_ANGLE) / countAngle);
    }
    this.moveTo(angle, true);
  }

  /** Passes the nearest edge in this direction, and any other at the same angle. */
  cross(direction: number): void {
    const { sectors } = this;
    const ahead = direction > 0 ? 1 : 0;
    let angle = ahead ? this.upper : this.lower;
    const { from, to } = sectors[this.sector];
    const leaves = Math.abs((ahead ? to : from) - angle) <= SAME_ANGLE;
    if (this.counts && Math.abs(this.countEdge(ahead) - angle) <= SAME_ANGLE) this.count += direction;
    if (leaves) this.sector += direction;
    if (this.sector === sectors.length || this.sector < 0) {
      this.sector -= direction * sectors.length;
      this.turns += direction;
      angle = ahead ? 0 : TURN;
    }
    this.moveTo(angle, leaves);
  }

  save(): PositionState {
    return {
      angle: this.solver.read('rotor').angle,
      turns: this.turns,
      sector: this.sector,
      count: this.count,
    };
  }

  restore({ angle, ...counts }: PositionState): void {
    Object.assign(this, counts);
    this.moveTo(angle, true);
  }

  private countEdge(ahead: number): number {
    return (this.count + ahead) * this.countAngle - this.turns * TURN;
  }

  private moveTo(angle: number, inNewSector: boolean): void {
    const { solver, counts } = this;
    const { from, to, shapes, halls } = this.sectors[this.sector];
    const lower = (this.lower = counts ? Math.max(from, this.countEdge(0)) : from);
    const upper = (this.upper = counts ? Math.min(to, this.countEdge(1)) : to);
    solver.placeRotor(angle, this.turns * TURN, from, lower, upper);
    if (inNewSector) solver.setShapes(shapes);
    this.levels = counts ? halls | (encoderLevels(this.count, counts) << 3) : halls;
  }
}
