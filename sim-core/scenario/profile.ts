import type { Profile } from '../../plant-models/parameters.ts';
import { InputError } from '../input-error.ts';
import { findTable } from '../text/table.ts';
import { TimeSeries } from '../text/time-series.ts';
import { formatQuantity } from '../units/quantity.ts';
import { type InputFile, ReadCache } from './input-reader.ts';
import { SPEED, TORQUE } from './schema/ranges.ts';

type Profiled = 'torque' | 'speed';

const KINDS = {
  torque: { example: 'time [s],torque [mN*m]', most: TORQUE[1] },
  speed: { example: 'time [s],speed [rpm]', most: SPEED[1] },
};

/** The column of that name, or else the only one beside the time. */
function valueColumn({ table, timeColumn }: TimeSeries, dimension: Profiled): number {
  const others = [...table.headings.entries()].filter(
    ([column, { written }]) => column !== timeColumn && written,
  );
  const named = others.filter(([, { name }]) => name.includes(dimension));
  const found = named.length > 0 ? named : others;
  if (found.length === 1) return found[0][0];
  const names = found.map(([, { written }]) => written).join(', ');
  throw new InputError(
    `Exactly one column should be named "${dimension}". These could be meant: ${names}.`,
    table.headerPlace,
  );
}

function read({ file, bytes }: InputFile, dimension: Profiled): Profile {
  const { example, most } = KINDS[dimension];
  const series = new TimeSeries(findTable(bytes, file, example));
  let valueOf: ((cells: string[]) => number) | undefined;
  const profile: Profile = { times: [], values: [] };
  series.forEach((time, cells) => {
    valueOf ??= series.quantity(valueColumn(series, dimension), dimension);
    const value = valueOf(cells);
    if (Math.abs(value) > most)
      throw new InputError(`This is beyond the limit of ${formatQuantity(most, dimension)}.`);
    profile.times.push(time);
    profile.values.push(value);
  });
  return profile;
}

const profiles = new ReadCache<Profile>();

export function readProfile(input: InputFile, dimension: Profiled): Profile {
  return profiles.get(input.bytes, [dimension], () => read(input, dimension));
}
