import { encoderLevels } from '../sensors/encoder.ts';
import type { Setup } from '../setup.ts';
import { rotor } from '../solver/kernel.ts';
import { TURN } from './back-emf.ts';
import { geometryOf, SAME_ANGLE, sectorsOf, type Sector } from './sectors.ts';

export interface PositionState {
  angle: number;
  turns: number;
  sector: number;
  count: number;
}

/** Where the rotor is. Its sector and encoder count are state, so that rounding cannot repeat or skip an edge. */
export class Position {
  /** Whole electrical turns. */
  private turns = 0;
  private sector = 0;
  /** Encoder edges from the shaft's zero. */
  private count = 0;
  private here: Sector;

  private sectors: Sector[];
  private geometryKey = '';
  /** Encoder edges per shaft turn, and the electrical angle between two; zero without an encoder. */
  private counts = 0;
  private countAngle = 0;

  constructor(setup: Setup, angle: number) {
    this.turns = Math.floor((angle + SAME_ANGLE) / TURN);
    rotor.angle = Math.max(0, angle - this.turns * TURN);
    this.sectors = sectorsOf(geometryOf(setup));
    this.here = this.sectors[0];
    this.configure(setup);
  }

  /** As the sensors give them, before any fault in their wiring. */
  get levels(): number {
    const halls = this.here.halls;
    return this.counts === 0 ? halls : halls | (encoderLevels(this.count, this.counts) << 3);
  }

  configure(setup: Setup): void {
    const geometry = geometryOf(setup);
    const key = JSON.stringify(geometry);
    if (key !== this.geometryKey) {
      if (this.geometryKey) this.sectors = sectorsOf(geometry);
      this.geometryKey = key;
      // An edge belongs to the sector that it begins.
      this.sector = Math.max(
        0,
        this.sectors.findLastIndex(({ from }) => from <= rotor.angle + SAME_ANGLE),
      );
    }
    this.counts = 4 * (setup.motor.encoder?.lines ?? 0);
    const countAngle = this.counts && (TURN * setup.motor.polePairs) / this.counts;
    if (countAngle !== this.countAngle) {
      this.countAngle = countAngle;
      this.count = countAngle && Math.floor((this.turns * TURN + rotor.angle + SAME_ANGLE) / countAngle);
    }
    this.findEdges();
  }

  /** Passes the nearest edge in this direction, and any other at the same angle. */
  cross(direction: number): void {
    const count = this.sectors.length;
    const ahead = direction > 0 ? 1 : 0;
    rotor.angle = ahead ? rotor.upper : rotor.lower;
    if (this.counts && Math.abs(this.countEdge(ahead) - rotor.angle) <= SAME_ANGLE) this.count += direction;
    if (Math.abs((ahead ? this.here.to : this.here.from) - rotor.angle) <= SAME_ANGLE) {
      this.sector += direction;
      if (this.sector === count || this.sector < 0) {
        this.sector -= direction * count;
        this.turns += direction;
        rotor.angle = ahead ? 0 : TURN;
      }
    }
    this.findEdges();
  }

  save(): PositionState {
    return { angle: rotor.angle, turns: this.turns, sector: this.sector, count: this.count };
  }

  restore({ angle, ...counts }: PositionState): void {
    rotor.angle = angle;
    Object.assign(this, counts);
    this.findEdges();
  }

  private countEdge(ahead: number): number {
    return (this.count + ahead) * this.countAngle - this.turns * TURN;
  }

  private findEdges(): void {
    const { from, to, shapes } = (this.here = this.sectors[this.sector]);
    rotor.turned = this.turns * TURN;
    rotor.from = from;
    [rotor.shapeA, rotor.slopeA, rotor.shapeB, rotor.slopeB, rotor.shapeC, rotor.slopeC] = shapes;
    rotor.lower = this.counts ? Math.max(from, this.countEdge(0)) : from;
    rotor.upper = this.counts ? Math.min(to, this.countEdge(1)) : to;
  }
}
