import { gaussian, uniform } from '../../random.ts';
import type { Knob } from './knob.ts';

/** Candidates that are tried side by side. It is fixed, so that the search does not depend on the workers. */
const ROUND = 16;
/** The share of the runs that explores the whole of the bounds. */
const EXPLORING = 0.3;
/** New candidates scatter round the best few, ever more closely. Widths are shares of the bounds. */
const PARENTS = 4;
const [FIRST_WIDTH, LAST_WIDTH] = [0.15, 0.01];
const ATTEMPTS = 50;

type Point = number[];

/** Every point there is, if there are no more than `most`. */
function allPoints(knobs: readonly Knob[], most: number): Point[] | undefined {
  const counts = knobs.map(({ low, high, step }) => (step ? Math.round((high - low) / step) + 1 : Infinity));
  if (counts.reduce((product, count) => product * count) > most) return undefined;
  return knobs.reduce<Point[]>(
    (points, knob, k) => {
      const valueAt = (i: number): number => knob.valueAt(knob.positionOf(knob.low + i * (knob.step ?? 0)));
      return points.flatMap((point) => Array.from({ length: counts[k] }, (_, i) => [...point, valueAt(i)]));
    },
    [[]],
  );
}

/** Folds a position back into the bounds, which keeps candidates from piling up on them. */
const reflected = (position: number): number => 1 - Math.abs(1 - (Math.abs(position) % 2));

/**
 * Proposes values within bounds. It uses only the order of the results, since measures such as a settling time
 * jump and have no slope: a Latin hypercube first, then an evolution strategy.
 */
export class Search {
  /** How many candidates it will propose at most. */
  readonly size: number;
  private readonly seen = new Set<string>();
  private readonly opening: Point[];

  private draws = 0;

  /** `start` is tried first. */
  constructor(
    private readonly knobs: readonly Knob[],
    runs: number,
    private readonly seed: number,
    start?: Point,
  ) {
    const all = allPoints(knobs, runs);
    this.size = all?.length ?? runs;
    const spread = all ?? this.hypercube(Math.max(Math.min(runs, ROUND), Math.round(runs * EXPLORING)));
    this.opening = [...(start ? [start] : []), ...spread];
  }

  /** `ranked` is all that was tried, the best first. Empty when the search is over. */
  next(ranked: readonly Point[]): Point[] {
    const round: Point[] = [];
    for (const point of this.opening.splice(0))
      if (this.seen.size < this.size && this.isNew(point)) round.push(point);
    return round.length > 0 ? round : this.offspring(ranked);
  }

  private offspring(ranked: readonly Point[]): Point[] {
    const round: Point[] = [];
    const progress = Math.max(0, this.seen.size / this.size - EXPLORING) / (1 - EXPLORING);
    const width = FIRST_WIDTH * (LAST_WIDTH / FIRST_WIDTH) ** progress;
    for (let i = 0; i < ROUND && this.seen.size < this.size; i++) {
      // The best has half of the offspring.
      const parent = ranked[i % 2 ? Math.min(ranked.length, 1 + ((i >> 1) % PARENTS)) % ranked.length : 0];
      for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
        // Where the near values have all been tried, look further.
        const reach = width * (1 + (attempt - 1) / 2);
        const child = this.knobs.map((knob, k) =>
          knob.valueAt(reflected(knob.positionOf(parent[k]) + reach * gaussian(this.seed, 0, this.draws++))),
        );
        if (!this.isNew(child)) continue;
        round.push(child);
        break;
      }
    }
    return round;
  }

  /** Counts the point as proposed. */
  private isNew(point: Point): boolean {
    const key = point.join();
    if (this.seen.has(key)) return false;
    this.seen.add(key);

    return true;
  }

  /** Each knob's bounds are cut into `count` slices, and each slice gets one point. */
  private hypercube(count: number): Point[] {
    const slices = Array.from({ length: count }, (_, i) => i);
    const orders = this.knobs.map((_, k) =>
      slices.toSorted((a, b) => uniform(this.seed, 1 + k, a) - uniform(this.seed, 1 + k, b)),
    );
    return slices.map((i) => this.knobs.map((knob, k) => knob.valueAt((orders[k][i] + 0.5) / count)));
  }
}
