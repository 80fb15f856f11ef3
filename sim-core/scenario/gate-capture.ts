import { type GateName, GATES, SWITCHES } from '../../plant-models/parameters.ts';
import { InputError } from '../input-error.ts';
import { didYouMean } from '../suggest.ts';
import { findTable, type Table } from '../text/table.ts';
import { TimeSeries } from '../text/time-series.ts';
import { formatQuantity } from '../units/quantity.ts';
import { type InputFile, ReadCache } from './input-reader.ts';
import type { GateCapture, Wire } from './scenario.ts';

interface GateWire {
  gate: GateName;
  activeLow: boolean;
}
type Column = GateWire & { index: number };
type Result = { capture: GateCapture; warnings: string[] };

const EXAMPLE = `time [s],${SWITCHES.join(',')}`;
const LEVELS = new Map([
  ...['0', 'false', 'low', 'l', 'off'].map((word) => [word, false] as const),
  ...['1', 'true', 'high', 'h', 'on'].map((word) => [word, true] as const),
]);

const loosely = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** A column is a gate's if `columns` says so, if it has the gate's name, or that of a pin that the board wires to it. */
function gateColumns(
  { headings, headerPlace }: Table,
  given: Record<string, GateWire>,
  pins: Record<string, Wire>,
): Column[] {
  const written = headings.map((heading) => heading.written);
  const find = (name: string, wire: GateWire): Column[] =>
    headings.flatMap((heading, index) =>
      [heading.written, heading.name].map(loosely).includes(loosely(name)) ? [{ ...wire, index }] : [],
    );
  const chosen = Object.entries(given).flatMap(([name, wire]) => {
    const found = find(name, wire);
    if (found.length > 0) return found;
    throw new InputError(
      `gates.columns names "${name}", which is not a column here.${didYouMean(name, written)}`,
      headerPlace,
    );
  });
  const byName = GATES.flatMap((gate) => find(gate, { gate, activeLow: false }));
  const byPin = Object.entries(pins).flatMap(([pin, wire]) => ('gate' in wire ? find(pin, wire) : []));
  const free = (column: Column): boolean => chosen.every(({ index }) => index !== column.index);

  return GATES.flatMap((gate) => {
    const sources = [chosen, byName.filter(free), byPin.filter(free)];
    const found =
      sources
        .map((columns) => columns.filter((column) => column.gate === gate))
        .find(({ length }) => length > 0) ?? [];
    if (found.length > 1) throw new InputError(`Two columns stand for the gate ${gate}.`, headerPlace);
    if (found.length === 1 || gate === 'brake') return found;
    throw new InputError(
      `No column stands for the gate ${gate}. The columns are: ${written.join(', ')}. Rename them ${SWITCHES.join(', ')}, ` +
        `or say which is which: gates: { file: ..., columns: { ${written[1]}: ah, ... } }.`,
      headerPlace,
    );
  });
}

function levelOf(series: TimeSeries, cells: string[], { index, gate }: Column): boolean {
  const cell = series.cell(cells, index);
  const level = LEVELS.get(cell) ?? LEVELS.get(cell.toLowerCase().replace(/[.,]0*(e[-+]?0+)?$/, ''));
  if (level === undefined)
    throw new InputError(`The gate ${gate} should be 0 or 1, not "${cell.slice(0, 40)}".`);
  return level;
}

function read(
  { file, bytes }: InputFile,
  given: Record<string, GateWire>,
  pins: Record<string, Wire>,
): Result {
  const series = new TimeSeries(findTable(bytes, file, EXAMPLE));
  let columns: Column[] | undefined;
  const times: number[] = [];
  const masks: number[] = [];
  series.forEach((time, cells) => {
    columns ??= gateColumns(series.table, given, pins);
    let mask = 0;
    for (const column of columns) {
      if (levelOf(series, cells, column) !== column.activeLow) mask |= 1 << GATES.indexOf(column.gate);
    }
    // Of several rows for one instant the last holds, and a row that changes nothing is no edge.
    if (times.at(-1) === time) [times, masks].forEach((values) => values.pop());
    if (masks.at(-1) === mask) return;
    times.push(time);
    masks.push(mask);
  });
  // A logic analyser counts from its trigger.
  const start = Math.min(times[0], 0);
  const moved = `${file}: The capture begins at ${formatQuantity(start, 'time')}. That instant is the run's time 0.`;
  return {
    capture: { times: Float64Array.from(times, (time) => time - start), masks: Uint8Array.from(masks) },
    warnings: start < 0 ? [moved] : [],
  };
}

const captures = new ReadCache<Result>();

export function readGateCapture(
  input: InputFile,
  given: Record<string, GateWire> | undefined,
  pins: Record<string, Wire>,
): Result {
  return captures.get(input.bytes, [input.file, JSON.stringify([given, pins])], () =>
    read(input, given ?? {}, pins),
  );
}
