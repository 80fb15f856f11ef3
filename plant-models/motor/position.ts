import { encoderLevels } from '../sensors/encoder.ts';
import type { Setup } from '../setup.ts';
import { TURN } from './back-emf.ts';
import { geometryOf, SAME_ANGLE, sectorsOf, type Sector } from './sectors.ts';

export interface PositionState {
  angle: number;
  turns: number;
  sector: number;
  count: number;
}

/** Where the rotor is. Its sector and encoder count are state, so that rounding cannot repeat or skip an edge. */
export class Position implements PositionState {
  /** Electrical, within one turn. */
  angle = 0;
  /** Whole electrical turns. */
  turns = 0;
  sector = 0;
  /** Encoder edges from the shaft's zero. */
  count = 0;
  /** The nearest edges of any kind, as values of `angle`. */
  lower = 0;
  upper = 0;
  here: Sector;

  private sectors: Sector[];
  private geometryKey = '';
  /** Encoder edges per shaft turn, and the electrical angle between two; zero without an encoder. */
  private counts = 0;
  private countAngle = 0;

  constructor(setup: Setup, angle: number) {
    this.turns = Math.floor((angle + SAME_ANGLE) / TURN);
    this.angle = Math.max(0, angle - this.turns * TURN);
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
        this.sectors.findLastIndex(({ from }) => from <= this.angle + SAME_ANGLE),
      );
    }
    this.counts = 4 * (setup.motor.encoder?.lines ?? 0);
    const countAngle = this.counts && (TURN * setup.motor.polePairs) / this.counts;
    if (countAngle !== this.countAngle) {
      this.countAngle = countAngle;
      this.count = countAngle && Math.floor((this.turns * TURN + this.angle + SAME_ANGLE) / countAngle);
    }
    this.findEdges();
  }

  /** Passes the nearest edge in this direction, and any other at the same angle. */
  cross(direction: number): void {
    const count = this.sectors.length;
    const ahead = direction > 0 ? 1 : 0;
    this.angle = ahead ? this.upper : this.lower;
    if (this.counts && Math.abs(this.countEdge(ahead) - this.angle) <= SAME_ANGLE) this.count += direction;
    if (Math.abs((ahead ? this.here.to : this.here.from) - this.angle) <= SAME_ANGLE) {
      this.sector += direction;
      if (this.sector === count || this.sector < 0) {
        this.sector -= direction * count;
        this.turns += direction;
        this.angle = ahead ? 0 : TURN;
      }
    }
    this.findEdges();
  }

  save(): PositionState {
    return { angle: this.angle, turns: this.turns, sector: this.sector, count: this.count };
  }

  restore(state: PositionState): void {
    Object.assign(this, state);
    this.findEdges();
  }

  private countEdge(ahead: number): number {
    return (this.count + ahead) * this.countAngle - this.turns * TURN;
  }

  private findEdges(): void {
    const { from, to } = (this.here = this.sectors[this.sector]);
    this.lower = this.counts ? Math.max(from, this.countEdge(0)) : from;
    this.upper = this.counts ? Math.min(to, this.countEdge(1)) : to;
  }
}
