import type { Wave } from '../wave.ts';
import type { Variable } from './variables.ts';

export class Term {
  weight: f64 = 0;
  variable: Variable;
  next: Term | null = null;
}

/** A weighted sum of the circuit's variables, without its zero weights. */
export class Formula {
  constant: f64 = 0;
  /** Set by `evaluate`: the value at the start of the piece. */
  start: f64 = 0;
  first: Term | null = null;

  evaluate(): f64 {
    let value = this.constant;
    for (let term = this.first; term; term = term!.next) value += term.weight * term.variable.c0;
    this.start = value;
    return value;
  }

  /** True if it starts further above zero than its variables can move it. After `evaluate`. */
  staysPositive(): bool {
    let least = this.start;
    for (let term = this.first; term; term = term!.next) least -= abs(term.weight) * term.variable.reach;
    return least >= 0;
  }

  error(): f64 {
    let error: f64 = 0;
    for (let term = this.first; term; term = term!.next) error += abs(term.weight) * term.variable.error;
    return error;
  }

  /** The terms' sizes at the start, added up: rounding is proportional to it. */
  size(): f64 {
    let size = abs(this.constant);
    for (let term = this.first; term; term = term!.next) size += abs(term.weight * term.variable.c0);
    return size;
  }

  writeTo(out: Wave): void {
    let c0 = this.constant;
    let c1: f64 = 0;
    let c2: f64 = 0;
    let c3: f64 = 0;
    for (let term = this.first; term; term = term!.next) {
      const weight = term.weight;
      const variable = term.variable;
      c0 += weight * variable.c0;
      c1 += weight * variable.c1;
      c2 += weight * variable.c2;
      c3 += weight * variable.c3;
    }
    out.set(c0, c1, c2, c3);
  }
}
