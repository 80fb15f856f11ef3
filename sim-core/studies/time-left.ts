/** From the pace so far: `done` runs took `elapsed` seconds. */
export function describeTimeLeft(elapsed: number, done: number, remaining: number): string {
  if (done === 0 || remaining === 0) return '';
  const seconds = Math.ceil((elapsed / done) * remaining);
  const minutes = Math.round(seconds / 60);
  if (seconds < 100) return `${seconds} s left`;
  return minutes < 100 ? `${minutes} min left` : `${Math.floor(minutes / 60)} h ${minutes % 60} min left`;
}
