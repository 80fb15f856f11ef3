import type { Profile } from '../../plant-models/parameters.ts';
import { InputError } from '../base/input-error.ts';
import { readTable } from '../base/text/table.ts';
import { TimeSeries } from '../base/text/time-series.ts';
import { formatQuantity } from '../base/units/quantity.ts';
import { type InputFile, ReadCache } from './input-reader.ts';
import { outsideRun } from './outside-run.ts';
import { SPEED, TORQUE } from './schema/ranges.ts';

type Profiled = 'torque' | 'speed';
type Result = { profile: Profile; warnings: string[] };

const KINDS = {
  torque: { example: 'time [s],torque [mN*m]', most: TORQUE[1] },
  speed: { example: 'time [s],speed [rpm]', most: SPEED[1] },
};

/** The column of that name, or else the only one beside the time. */
function valueColumn({ table, channels }: TimeSeries, dimension: Profiled): number {
  const others = channels.map((column) => [column, table.headings[column]] as const);
  const named = others.filter(([, { name, label = '' }]) =>
    `${name} ${label.toLowerCase()}`.includes(dimension),
  );
  const found = named.length > 0 ? named : others;
  if (found.length === 1) return found[0][0];
  const names = found.map(([, { written }]) => written).join(', ');
  throw new InputError(
    `Exactly one column should be named "${dimension}". These could be meant: ${names}.`,
    table.headerPlace,
  );
}

function read({ file, bytes }: InputFile, dimension: Profiled): Result {
  const { example, most } = KINDS[dimension];
  const series = new TimeSeries(readTable(bytes, file, example));
  const column = valueColumn(series, dimension);
  const valueOf = series.numbers.quantity(column, dimension);
  const withinLimit = (cells: string[]): number => {
    const value = valueOf(cells);
    if (Math.abs(value) <= most) return value;
    throw new InputError(`This is beyond the limit of ${formatQuantity(most, dimension)}.`);
  };
  const [{ times, values }] = series.read([[column, withinLimit]]);
  return { profile: { times, values }, warnings: series.warnings };
}

const profiles = new ReadCache<Result>();

export function readProfile(input: InputFile, dimension: Profiled, shift: number, duration: number): Result {
  const { profile, warnings } = profiles.get(input.bytes, [input.file, dimension], () =>
    read(input, dimension),
  );
  const { times, values } = profile;
  const outside = outsideRun(
    { start: times[0], end: times[times.length - 1], shift, duration },
    (by) => `${dimension}Profile: { file: ..., shift: ${by} }`,
  );
  return {
    profile: shift === 0 ? profile : { times: times.map((time) => time + shift), values },
    warnings: outside ? [...warnings, `${input.file}: The profile ${outside}`] : warnings,
  };
}
