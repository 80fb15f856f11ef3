import { gaussian, uniform } from '../../base/random.ts';
import type { Knob } from './knob.ts';

/** Candidates that are tried side by side. It is fixed, so that the search does not depend on the workers. */
const ROUND = 12;
/** The share of the runs that explores the whole of the bounds. */
const EXPLORING = 0.2;
/** New candidates scatter round the best few, ever more closely. Widths are shares of the bounds. */
const ELITE = 6;
const [FIRST_WIDTH, LAST_WIDTH] = [0.25, 0.02];
/** Each knob's width is up to this many times less, so that some moves go along one knob, as a limit often does. */
const NARROWING = 10;
/** How far a child may go on past the best, in distances from a lesser point to it. */
const LONGEST_PUSH = 1.5;
/** Of each round. */
const LEAPS = 2;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
const ATTEMPTS = 50;

/** Streams of random numbers. */
const [MOVES, WIDTHS, RIVALS, PUSHES, SLICES] = [0, 1, 2, 3, 4];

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
  private leaps = 0;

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
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        // Where the near values have all been tried, look further.
        const child = i < LEAPS ? this.leap(ranked[0]) : this.step(ranked, i, width * (1 + attempt / 2));
        if (!this.isNew(child)) continue;
        round.push(child);
        break;
      }
    }
    return round;
  }

  /** One knob anywhere within its bounds, which frees it from a stretch where it has little effect. */
  private leap(best: Point): Point {
    const k = this.leaps++ % this.knobs.length;
    // Multiples of the golden ratio fill the bounds evenly, however many there are.
    const position = (Math.ceil(this.leaps / this.knobs.length) * GOLDEN_RATIO) % 1;
    return best.with(k, this.knobs[k].valueAt(position));
  }

  /** Half go on the way from a rival to the best, which follows a valley. The rest scatter round either. */
  private step(ranked: readonly Point[], i: number, width: number): Point {
    const rank = 1 + Math.floor(ELITE * uniform(this.seed, RIVALS, this.draws));
    const rival = ranked[Math.min(rank, ranked.length - 1)];
    const push = i % 2 === 0 ? LONGEST_PUSH * uniform(this.seed, PUSHES, this.draws) : i % 4 === 1 ? -1 : 0;
    return this.knobs.map(({ valueAt, positionOf }, k) => {
      const best = positionOf(ranked[0][k]);
      return valueAt(this.near(best + push * (best - positionOf(rival[k])), push > 0 ? width / 4 : width));
    });
  }

  private near(position: number, reach: number): number {
    const draw = this.draws++;
    const width = reach / NARROWING ** (uniform(this.seed, WIDTHS, draw) ** 2);
    return reflected(position + width * gaussian(this.seed, MOVES, draw));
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
      slices.toSorted((a, b) => uniform(this.seed, SLICES + k, a) - uniform(this.seed, SLICES + k, b)),
    );
    return slices.map((i) => this.knobs.map((knob, k) => knob.valueAt((orders[k][i] + 0.5) / count)));
  }
}
