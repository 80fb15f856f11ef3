import { CommonVariable } from '../records.ts';
import { both, pair, plus, scaled, type Pair } from './arithmetic.ts';
import type { Matrix } from './matrix.ts';
import { create, heap } from './memory.ts';
import { Kind, variableAt, type Variable } from './variable.ts';

class Term {
  weight: f64 = 0;
  variable: Variable;
}
/** Bytes: `create` pads to this. */
const TERM_SIZE = 16;

function termAt(address: usize): Term {
  return changetype<Term>(address);
}

/** A constant plus a weighted sum of variables. */
export class Formula {
  constant: f64 = 0;
  /** Set by `evaluate`: the value at the start of the step. */
  start: f64 = 0;
  // Its terms lie side by side, those of inputs first.
  private first: usize = 0;
  private inputsEnd: usize = 0;
  private end: usize = 0;

  /** From a row that has a weight for each variable. */
  define(weights: Matrix, row: i32): void {
    this.constant = weights.at(row, CommonVariable.one);
    this.first = heap.top;
    addTerms(weights, row, true);
    this.inputsEnd = heap.top;
    addTerms(weights, row, false);
    this.end = heap.top;
  }

  weightOf(variable: Variable): f64 {
    for (let at = this.first; at < this.end; at += TERM_SIZE)
      if (termAt(at).variable === variable) return termAt(at).weight;
    return 0;
  }

  /** 1 if it equals the row, -1 if it is the row's negative, and 0 otherwise. */
  signAgainst(weights: Matrix, row: i32): f64 {
    let same = true;
    let opposite = true;
    for (let index = 0; index < weights.columns; index++) {
      const own = index === CommonVariable.one ? this.constant : this.weightOf(variableAt(index));
      if (own !== weights.at(row, index)) same = false;
      if (own !== -weights.at(row, index)) opposite = false;
    }
    return same ? 1 : opposite ? -1 : 0;
  }

  /** The variable that it equals, if there is one. */
  soleVariable(): Variable | null {
    const isSole =
      this.end === this.first + TERM_SIZE && this.constant === 0 && termAt(this.first).weight === 1;
    return isSole ? termAt(this.first).variable : null;
  }

  evaluate(): f64 {
    let value = this.constant;
    for (let at = this.first, end = this.end; at < end; at += TERM_SIZE)
      value += termAt(at).weight * termAt(at).variable.c0;
    this.start = value;
    return value;
  }

  /** At the start of the step, for a sum of states. */
  rate(): f64 {
    let rate: f64 = 0;
    for (let at = this.first, end = this.end; at < end; at += TERM_SIZE)
      rate += termAt(at).weight * termAt(at).variable.rate;
    return rate;
  }

  /** Once the variables are bounded. */
  excursion(): f64 {
    let excursion: f64 = 0;
    for (let at = this.first, end = this.end; at < end; at += TERM_SIZE)
      excursion += abs(termAt(at).weight) * termAt(at).variable.excursion;
    return excursion;
  }

  error(): f64 {
    let error: f64 = 0;
    for (let at = this.first; at < this.end; at += TERM_SIZE)
      error += abs(termAt(at).weight) * termAt(at).variable.error;
    return error;
  }

  /** The terms' sizes at the start, added up: rounding is proportional to it. */
  size(): f64 {
    let size = abs(this.constant);
    for (let at = this.first; at < this.end; at += TERM_SIZE)
      size += abs(termAt(at).weight * termAt(at).variable.c0);
    return size;
  }

  /** Once the variables are sampled. */
  samples(): Pair {
    let samples = both(this.constant);
    for (let at = this.first, end = this.end; at < end; at += TERM_SIZE)
      samples = plus(samples, scaled(termAt(at).weight, termAt(at).variable.samples));
    return samples;
  }

  writeTo(out: Variable): void {
    this.writeTerms(this.end, out);
  }

  /** Leaves out the states. */
  writeInputsTo(out: Variable): void {
    this.writeTerms(this.inputsEnd, out);
  }

  private writeTerms(end: usize, out: Variable): void {
    let low = pair(this.constant, 0);
    let high = both(0);
    for (let at = this.first; at < end; at += TERM_SIZE) {
      const term = termAt(at);
      low = plus(low, scaled(term.weight, term.variable.low));
      high = plus(high, scaled(term.weight, term.variable.high));
    }
    out.setPairs(low, high);
  }
}

function addTerms(weights: Matrix, row: i32, ofInputs: bool): void {
  for (let index = CommonVariable.one + 1; index < weights.columns; index++) {
    const variable = variableAt(index);
    if (weights.at(row, index) === 0 || (variable.kind === Kind.Input) !== ofInputs) continue;
    const term = create<Term>();
    term.weight = weights.at(row, index);
    term.variable = variable;
  }
}

export function newFormula<Entry extends Formula>(weights: Matrix, row: i32): Entry {
  const formula = create<Entry>();
  formula.define(weights, row);
  return formula;
}
