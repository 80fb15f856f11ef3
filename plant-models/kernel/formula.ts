import { both, pair, plus, scaled, times, total, type Pair } from './arithmetic.ts';
import { ea, eb, ec, ia, ib, ic, link, source, type Variable } from './variables.ts';
import type { Wave } from './wave.ts';

// Sums run over all the usual variables, zero weights too: that is quicker than following a list of the others.

/** One number for each variable before the shorts' currents, in their order. */
class Row {
  one: f64 = 0;
  source: f64 = 0;
  ea: f64 = 0;
  eb: f64 = 0;
  ec: f64 = 0;
  link: f64 = 0;
  ia: f64 = 0;
  ib: f64 = 0;
  ic: f64 = 0;

  pairAt(place: i32): Pair {
    return v128.load(changetype<usize>(this) + 16 * place);
  }

  fill(one: f64, source: f64, ea: f64, eb: f64, ec: f64, link: f64, ia: f64, ib: f64, ic: f64): void {
    const row = changetype<usize>(this);
    v128.store(row, pair(one, source));
    v128.store(row, pair(ea, eb), 16);
    v128.store(row, pair(ec, link), 32);
    v128.store(row, pair(ia, ib), 48);
    this.ic = ic;
  }

  dot(a: Pair, b: Pair, c: Pair, d: Pair, last: f64): f64 {
    const early = plus(times(a, this.pairAt(0)), times(b, this.pairAt(1)));
    const late = plus(times(c, this.pairAt(2)), times(d, this.pairAt(3)));
    return total(plus(early, late)) + last * this.ic;
  }
}

const starts = changetype<Row>(memory.data(offsetof<Row>()));
const reaches = changetype<Row>(memory.data(offsetof<Row>()));

/** `evaluate` takes the variables as they were at this call. */
export function gatherStarts(): void {
  starts.fill(1, source.c0, ea.c0, eb.c0, ec.c0, link.c0, ia.c0, ib.c0, ic.c0);
}

/** Bounds the variables over this length, for `staysPositive`. */
export function gatherReaches(length: f64): void {
  reaches.fill(
    0,
    abs(source.c1) * length,
    ea.bound(length),
    eb.bound(length),
    ec.bound(length),
    link.bound(length),
    ia.bound(length),
    ib.bound(length),
    ic.bound(length),
  );
}

/** The share of a short's current. */
export class Term {
  weight: f64 = 0;
  variable: Variable;
  next: Term | null = null;
}

/** A weighted sum of the circuit's variables. */
export class Formula extends Row {
  /** Set by `evaluate`: the value at the start of the piece. */
  start: f64 = 0;
  shorts: Term | null = null;
  /** The source or a back-EMF has a weight. */
  hasInputs: bool = false;

  evaluate(): f64 {
    let value = starts.dot(this.pairAt(0), this.pairAt(1), this.pairAt(2), this.pairAt(3), this.ic);
    for (let term = this.shorts; term; term = term!.next) value += term.weight * term.variable.c0;
    this.start = value;
    return value;
  }

  /** True if it starts further above zero than its variables can move it. After `evaluate`. */
  staysPositive(): bool {
    let reach = reaches.dot(this.sizesAt(0), this.sizesAt(1), this.sizesAt(2), this.sizesAt(3), abs(this.ic));
    for (let term = this.shorts; term; term = term!.next) reach += abs(term.weight) * term.variable.reach;
    return this.start >= reach;
  }

  /** Only states have errors, and only they have weights. */
  error(): f64 {
    let error =
      abs(this.link) * link.error +
      abs(this.ia) * ia.error +
      abs(this.ib) * ib.error +
      abs(this.ic) * ic.error;
    for (let term = this.shorts; term; term = term!.next) error += abs(term.weight) * term.variable.error;
    return error;
  }

  /** The terms' sizes at the start, added up: rounding is proportional to it. */
  size(): f64 {
    let sizes = both(0);
    for (let place = 0; place < 4; place++)
      sizes = plus(sizes, f64x2.abs(times(this.pairAt(place), starts.pairAt(place))));
    let size = total(sizes) + abs(this.ic * starts.ic);
    for (let term = this.shorts; term; term = term!.next) size += abs(term.weight * term.variable.c0);
    return size;
  }

  writeTo(out: Wave): void {
    let low = plus(pair(this.one, 0), this.ofStores(link.low, ia.low, ib.low, ic.low));
    let high = plus(both(0), this.ofStores(link.high, ia.high, ib.high, ic.high));
    if (this.hasInputs) {
      low = plus(low, plus(scaled(this.source, source.low), this.ofEmfs(ea.low, eb.low, ec.low)));
      high = plus(high, this.ofEmfs(ea.high, eb.high, ec.high));
    }
    for (let term = this.shorts; term; term = term!.next) {
      low = plus(low, scaled(term.weight, term.variable.low));
      high = plus(high, scaled(term.weight, term.variable.high));
    }
    out.setPairs(low, high);
  }

  ofEmfs(a: Pair, b: Pair, c: Pair): Pair {
    return plus(plus(scaled(this.ea, a), scaled(this.eb, b)), scaled(this.ec, c));
  }

  private ofStores(link: Pair, a: Pair, b: Pair, c: Pair): Pair {
    return plus(
      plus(scaled(this.link, link), scaled(this.ia, a)),
      plus(scaled(this.ib, b), scaled(this.ic, c)),
    );
  }

  private sizesAt(place: i32): Pair {
    return f64x2.abs(this.pairAt(place));
  }
}
