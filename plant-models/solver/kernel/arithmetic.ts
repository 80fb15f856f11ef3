// WebAssembly's own minimum and maximum take several times as long, for the sake of NaN and negative zero.

export function larger(a: f64, b: f64): f64 {
  return first(f64x2.pmax(both(a), both(b)));
}

export function smaller(a: f64, b: f64): f64 {
  return first(f64x2.pmin(both(a), both(b)));
}

/** Two numbers that are worked on at once. */
export type Pair = v128;

export function pair(first: f64, second: f64): Pair {
  return f64x2(first, second);
}

export function both(value: f64): Pair {
  return f64x2.splat(value);
}

export function first(lanes: Pair): f64 {
  return f64x2.extract_lane(lanes, 0);
}

export function second(lanes: Pair): f64 {
  return f64x2.extract_lane(lanes, 1);
}

export function firsts(a: Pair, b: Pair): Pair {
  return f64x2.shuffle(a, b, 0, 2);
}

export function seconds(a: Pair, b: Pair): Pair {
  return f64x2.shuffle(a, b, 1, 3);
}

export function total(lanes: Pair): f64 {
  return first(lanes) + second(lanes);
}

export function plus(a: Pair, b: Pair): Pair {
  return f64x2.add(a, b);
}

export function minus(a: Pair, b: Pair): Pair {
  return f64x2.sub(a, b);
}

export function times(a: Pair, b: Pair): Pair {
  return f64x2.mul(a, b);
}

export function scaled(factor: f64, lanes: Pair): Pair {
  return times(both(factor), lanes);
}
