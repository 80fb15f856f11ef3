import { formatQuantity } from '../base/units/quantity.ts';

/** `start` and `end` are in the file's own time, to which `shift` is added. */
interface Span {
  start: number;
  end: number;
  shift: number;
  duration: number;
}

/** The end of a warning, if no part of a capture or profile falls within the run. `remedy` writes the key. */
export function outsideRun(
  { start, end, shift, duration }: Span,
  remedy: (shift: string) => string,
): string | undefined {
  const at = (time: number): string => formatQuantity(time, 'time');
  // Every digit counts where times are seconds since 1970.
  const fix = `To begin with its first row, write ${remedy(`${-start} s`)}.`;
  if (start + shift >= duration)
    return `begins at ${at(start + shift)}, and the run ends at ${at(duration)}. ${fix}`;
  if (end + shift <= 0 && start < end) return `ends at ${at(end + shift)}, before the run has begun. ${fix}`;
  return undefined;
}
