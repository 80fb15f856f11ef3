import type { Wave } from '../wave.ts';
import { ONE, type Sum, type Variable } from './variables.ts';

interface Term {
  variable: Variable;
  weight: number;
  next: Term | undefined;
}

/** A sum, bound to a circuit's variables and without its zero weights. */
export class Formula {
  /** Set by `evaluate`: the value at the start of the piece. */
  start = 0;
  /** The variable, if the sum is just that one. */
  readonly sole: Variable | undefined;
  private readonly constant: number;
  private readonly first: Term | undefined;

  constructor(sum: Sum, variables: Variable[]) {
    let first: Term | undefined;
    for (let place = ONE + 1; place < sum.length; place++) {
      if (sum[place] !== 0) first = { variable: variables[place], weight: sum[place], next: first };
    }
    this.constant = sum[ONE] ?? 0;
    this.first = first;
    this.sole = this.constant === 0 && first?.weight === 1 && !first.next ? first.variable : undefined;
  }

  evaluate(): void {
    let value = this.constant;
    for (let term = this.first; term !== undefined; term = term.next) value += term.weight * term.variable.c0;
    this.start = value;
  }

  /** True if it starts further above zero than its variables can move it. After `evaluate`. */
  staysPositive(): boolean {
    let least = this.start;
    for (let term = this.first; term !== undefined; term = term.next)
      least -= Math.abs(term.weight) * term.variable.reach;
    return least >= 0;
  }

  error(): number {
    let error = 0;
    for (let term = this.first; term !== undefined; term = term.next)
      error += Math.abs(term.weight) * term.variable.error;
    return error;
  }

  /** The terms' sizes at the start, added up: rounding is proportional to it. */
  size(): number {
    let size = Math.abs(this.constant);
    for (let term = this.first; term !== undefined; term = term.next)
      size += Math.abs(term.weight * term.variable.c0);
    return size;
  }

  writeTo(out: Wave): void {
    let c0 = this.constant;
    let c1 = 0;
    let c2 = 0;
    let c3 = 0;
    for (let term = this.first; term !== undefined; term = term.next) {
      const { weight, variable } = term;
      c0 += weight * variable.c0;
      c1 += weight * variable.c1;
      c2 += weight * variable.c2;
      c3 += weight * variable.c3;
    }
    out.set(c0, c1, c2, c3);
  }
}
