import { widenRange, type Cubic } from '../cubic.ts';
import { shown } from '../notices.ts';
import { PHASES } from '../parameters.ts';
import type { PlantNotice } from '../signals.ts';

export interface Overlap {
  leg: number;
  since: number;
  /** The largest forward current in either switch. */
  peak: number;
}

const UPPER_SWITCHES = 0b010101;

function overlapNotice({ leg, since, peak }: Overlap, end: number): PlantNotice {
  const message = `Shoot-through in leg ${PHASES[leg]} for ${shown(end - since, 's')}, peak ${shown(peak, 'A')}`;
  return { time: since, kind: 'shoot-through', message, value: peak };
}

/** Watches for both switches of a leg being on, whether by command, by driver delay or by a fault. */
export class ShootThroughWatch {
  private overlaps: Overlap[] = [];
  private readonly range = new Float64Array(2);

  /** `switchCurrent` takes a place in SWITCHES, and gives the forward current over the trial step. */
  constructor(private readonly switchCurrent: (place: number) => Cubic) {}

  /** Takes in the first `length` seconds of the trial step, and reports the overlaps that ended at its start. */
  follow(gates: number, start: number, length: number, notices: PlantNotice[]): void {
    const legs = gates & (gates >> 1) & UPPER_SWITCHES;
    if (legs !== 0 || this.overlaps.length > 0) this.update(legs, start, length, notices);
  }

  /** The overlaps that are not reported yet, as if they ended `length` into the trial step. */
  pending(gates: number, start: number, length: number): PlantNotice[] {
    const notices: PlantNotice[] = [];
    const copy = new ShootThroughWatch(this.switchCurrent);
    copy.restore(this.overlaps);
    if (length > 0) copy.follow(gates, start, length, notices);
    return [...notices, ...copy.overlaps.map((overlap) => overlapNotice(overlap, start + length))];
  }

  save(): Overlap[] {
    return this.overlaps.map((overlap) => ({ ...overlap }));
  }

  restore(overlaps: Overlap[]): void {
    this.overlaps = overlaps.map((overlap) => ({ ...overlap }));
  }

  private update(legs: number, start: number, length: number, notices: PlantNotice[]): void {
    const { overlaps, range } = this;
    for (let leg = 0; leg < 3; leg++) {
      let overlap = overlaps.find((candidate) => candidate.leg === leg);
      if (legs & (1 << (2 * leg))) {
        if (!overlap) overlaps.push((overlap = { leg, since: start, peak: 0 }));
        range[0] = -Infinity;
        range[1] = overlap.peak;
        for (let side = 0; side < 2; side++) widenRange(this.switchCurrent(2 * leg + side), length, range);
        overlap.peak = range[1];
      } else if (overlap) {
        notices.push(overlapNotice(overlap, start));
        overlaps.splice(overlaps.indexOf(overlap), 1);
      }
    }
  }
}
