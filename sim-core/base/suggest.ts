import { distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` for the nearest known name, or nothing when none is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  let best: string | undefined;
  let bestDistance = Math.max(Math.min(2, name.length - 1), Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    const apart = distance(name.toLowerCase(), candidate.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}

/** Among short names many are equally near. */
export function nearestLengthFirst(name: string, known: readonly string[]): string[] {
  return known.toSorted((a, b) => Math.abs(a.length - name.length) - Math.abs(b.length - name.length));
}
