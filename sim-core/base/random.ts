/** Mixes 32 bits so that each affects all (the finaliser of MurmurHash3). */
function mix(bits: number): number {
  let x = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/**
 * Number `index` of a seeded stream, strictly between 0 and 1. There is no state, so a draw does not
 * depend on which others were made, or in what order.
 */
export function uniform(seed: number, stream: number, index: number): number {
  const key = mix(mix(seed + 0x9e3779b9) + stream);
  return (mix(mix(index + key) ^ key) + 0.5) / 2 ** 32;
}

/** The same with a normal distribution of mean 0 and deviation 1. */
export function gaussian(seed: number, stream: number, index: number): number {
  const radius = Math.sqrt(-2 * Math.log(uniform(seed, stream, 2 * index)));
  return radius * Math.cos(2 * Math.PI * uniform(seed, stream, 2 * index + 1));
}
