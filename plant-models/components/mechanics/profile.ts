import type { Profile } from '../../parameters.ts';

/** value + slope · (time - origin), until `end`. */
export interface Line {
  origin: number;
  value: number;
  slope: number;
  end: number;
}

export const lineAt = ({ origin, value, slope }: Line, time: number): number =>
  value + slope * (time - origin);

export const endlessLine = (origin: number, value: number, slope: number): Line => ({
  origin,
  value,
  slope,
  end: Infinity,
});

/** The stretch of the profile that begins at or before `time`. Two points at one time make a step. */
export function profileLine({ times, values }: Profile, time: number): Line {
  let next = 0;
  for (let limit = times.length; next < limit;) {
    const middle = (next + limit) >> 1;
    if (times[middle] <= time) next = middle + 1;
    else limit = middle;
  }
  if (next === times.length) return endlessLine(0, values.at(-1) ?? 0, 0);
  if (next === 0) return { origin: 0, value: values[0], slope: 0, end: times[0] };
  const slope = (values[next] - values[next - 1]) / (times[next] - times[next - 1]);
  return { origin: times[next - 1], value: values[next - 1], slope, end: times[next] };
}
