/** An edge in bus cycle n acts in n + 2 (16.3.2). */
const DELAY = 2;
const SLOTS = DELAY + 1;

/**
 * The synchronisers of a timer's inputs, one bit each. A pulse that begins and ends within one bus cycle
 * is not seen.
 */
export class InputDelay {
  /** The inputs that the timer is using, and their levels as it sees them. */
  watched = 0;
  levels = 0;
  private readonly arrivals = [Infinity, Infinity, Infinity];
  private readonly changes = [0, 0, 0];

  /** `levels` are those on the pins: an input that is newly watched starts from there. */
  watch(inputs: number, levels: number): void {
    const kept = inputs & this.watched;
    this.levels = (this.levels & kept) | (levels & inputs & ~kept);
    for (let slot = 0; slot < SLOTS; slot++) this.changes[slot] &= kept;
    this.watched = inputs;
  }

  clear(): void {
    this.watch(0, 0);
    this.arrivals.fill(Infinity);
  }

  edge(input: number, cycle: number): void {
    const arrival = Math.floor(cycle) + DELAY;
    this.arrivals[arrival % SLOTS] = arrival;
    this.changes[arrival % SLOTS] ^= input;
  }

  nextArrival(): number {
    return Math.min(this.arrivals[0], this.arrivals[1], this.arrivals[2]);
  }

  /** Returns the inputs that change in this bus cycle. */
  arrive(cycle: number): number {
    const slot = this.arrivals.indexOf(cycle);
    if (slot < 0) return 0;
    const changed = this.changes[slot];
    this.arrivals[slot] = Infinity;
    this.changes[slot] = 0;
    this.levels ^= changed;
    return changed;
  }
}
