export interface MeasureResult {
  name: string;
  expression: string;
  /** In `unit`. Undefined when the measure has no value, and `problem` then says why. */
  value: number | undefined;
  unit: string;
  /** When an extreme or a first occurrence happened, in seconds. */
  time?: number;
  problem?: string;
}

export interface ExpectationResult {
  expression: string;
  passed: boolean;
  /** The two sides of a comparison, both in `unit`. */
  measured?: number;
  limit?: number;
  unit: string;
  time?: number;
  /** For people: the measured value, the limit and the time, or why there is no value. */
  detail: string;
}

export interface Verdict {
  passed: boolean;
  measures: MeasureResult[];
  expectations: ExpectationResult[];
}
