import { type GateName, GATES, SWITCHES } from '../../plant-models/parameters.ts';
import { InputError } from '../base/input-error.ts';
import { didYouMean } from '../base/suggest.ts';
import { isNamed } from '../base/text/headings.ts';
import type { ColumnReader } from '../base/text/numbers.ts';
import { readTable } from '../base/text/table.ts';
import { TimeSeries } from '../base/text/time-series.ts';
import { formatQuantity } from '../base/units/quantity.ts';
import { gateLevels, missedEdges } from './gate-levels.ts';
import { type InputFile, ReadCache } from './input-reader.ts';
import { outsideRun } from './outside-run.ts';
import type { GateCapture, Wire } from './scenario.ts';

interface GateWire {
  gate: GateName;
  activeLow: boolean;
  threshold?: number;
}
interface Settings {
  columns?: Record<string, GateWire>;
  threshold?: number;
  shift?: number;
}
type Column = GateWire & { index: number };
type Result = { capture: GateCapture; warnings: string[] };
/** In the file's own time, up to its last row at `end`. */
type Edges = { times: number[]; masks: number[]; end: number; warnings: string[] };

const EXAMPLE = `time [s],${SWITCHES.join(',')}`;
const LEVELS = new Map([
  ...['0', 'false', 'low', 'l', 'off'].map((word) => [word, 0] as const),
  ...['1', 'true', 'high', 'h', 'on'].map((word) => [word, 1] as const),
]);
/** PicoScope's word for a sample beyond the channel's range. */
const OVER_RANGE = /^(-?)(∞|infinity)$/i;

/** A column is a gate's if `columns` says so, if it has the gate's name, or that of a pin that the board wires to it. */
function gateColumns(
  { table: { headings, headerPlace }, channels }: TimeSeries,
  given: Record<string, GateWire>,
  pins: Record<string, Wire>,
): Column[] {
  const written = channels.map((index) => headings[index].written);
  const find = (name: string, wire: GateWire): Column[] =>
    channels.filter((index) => isNamed(headings[index], name)).map((index) => ({ ...wire, index }));
  const chosen = Object.entries(given).flatMap(([name, wire]) => {
    const found = find(name, wire);
    if (found.length > 0) return found;
    throw new InputError(
      `gates.columns names "${name}", which is not a column here.${didYouMean(name, written) || ` The columns are: ${written.join(', ')}.`}`,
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
    if (found.length === 1 || !SWITCHES.some((name) => name === gate)) return found;
    throw new InputError(
      `No column stands for the gate ${gate}. The columns are: ${written.join(', ')}. Rename them ${SWITCHES.join(', ')}, ` +
        `or say which is which: gates: { file: ..., columns: { "${written.at(0) ?? 'D0'}": ah, ... } }.`,
      headerPlace,
    );
  });
}

/** Reads a logic level as 0 or 1, and any other number as volts. */
function levelReader(
  { table, numbers }: TimeSeries,
  { index, gate }: Column,
  unitSeen: () => void,
): ColumnReader {
  const { unit } = table.headings[index];
  const inVolts = numbers.quantity(index, 'voltage');
  return (cells) => {
    const cell = numbers.cell(cells, index);
    const level = LEVELS.get(cell) ?? LEVELS.get(cell.toLowerCase().replace(/[.,]0*$/, ''));
    if (level !== undefined && unit !== 'mV') return level;
    if (OVER_RANGE.test(cell)) return cell.startsWith('-') ? -Infinity : Infinity;
    if (!/^[-+−]?[.,]?\d/.test(cell.normalize('NFKC')))
      throw new InputError(`The gate ${gate} should be 0 or 1, or a voltage, not "${cell.slice(0, 40)}".`);
    const written = numbers.split(cell);
    const isLevel = unit !== 'mV' && (written.value === 0 || written.value === 1);
    if (written.unit === '' && (unit === '' || unit === 'V' || isLevel)) return written.value;
    unitSeen();
    return inVolts(cells);
  };
}

function readEdges({ file, bytes }: InputFile, settings: Settings, pins: Record<string, Wire>): Edges {
  const series = new TimeSeries(readTable(bytes, file, EXAMPLE));
  const { headings, headerPlace } = series.table;
  const columns = gateColumns(series, settings.columns ?? {}, pins).map((column) => ({
    ...column,
    column: headings[column.index].written,
    inVolts: headings[column.index].unit === 'V',
  }));
  const samples = series.read(
    columns.map((column) => [column.index, levelReader(series, column, () => (column.inVolts = true))]),
  );
  const gates = columns.map((column, at) => ({ ...column, ...samples[at] }));
  const warnings = [...series.warnings];
  const changes: { time: number; bit: number; on: boolean }[] = [];
  for (const [at, levels] of gateLevels(gates, settings.threshold, headerPlace).entries()) {
    const { gate, activeLow, times } = gates[at];
    warnings.push(...missedEdges(gates[at], levels, file));
    const bit = 1 << GATES.indexOf(gate);
    levels.forEach((level, row) => {
      if (row === 0 || level !== levels[row - 1])
        changes.push({ time: times[row], bit, on: level !== Number(activeLow) });
    });
  }
  changes.sort((a, b) => a.time - b.time);

  const times: number[] = [];
  const masks: number[] = [];
  let mask = 0;
  for (const { time, bit, on } of changes) {
    mask = on ? mask | bit : mask & ~bit;
    // Of several rows for one instant the last holds, and a row that changes nothing is no edge.
    if (times.at(-1) === time) [times, masks].forEach((values) => values.pop());
    if (masks.at(-1) === mask) continue;
    times.push(time);
    masks.push(mask);
  }
  const end = Math.max(...samples.map(({ times }) => times[times.length - 1]));
  return { times, masks, end, warnings };
}

function inRunTime(file: string, edges: Edges, given: number | undefined, duration: number): Result {
  const remarks: string[] = [];
  const [start] = edges.times;
  // An instrument counts from its trigger.
  const shift = given ?? Math.max(0, -start);
  if (given === undefined && start < 0) {
    remarks.push(
      `The capture begins at ${formatQuantity(start, 'time')}. That instant is the run's time 0. ` +
        'With "shift: 0 s" under gates, the run begins at the trigger.',
    );
  }
  const times = edges.times.map((time) => time + shift);
  // What came before the run leaves only the gates' state at its start.
  const first = Math.max(
    0,
    times.findLastIndex((time) => time <= 0),
  );
  const remedy = (by: string): string => `gates: { file: ..., shift: ${by} }`;
  const outside = outsideRun({ start, end: edges.end, shift, duration }, remedy);
  if (outside) remarks.push(`The capture ${outside}`);
  else if (times.length > first + 1 && times[first + 1] >= duration && times[first] <= 0) {
    const edge = edges.times[first + 1];
    remarks.push(
      `No gate changes before the run ends. The next edge is at ${formatQuantity(edge + shift, 'time')}. ` +
        `To begin there, write ${remedy(`${-edge} s`)}.`,
    );
  }
  const capture = {
    times: Float64Array.from(times.slice(first), (time) => Math.max(0, time)),
    masks: Uint8Array.from(edges.masks.slice(first)),
  };
  const placement = remarks.length > 0 ? [`${file}: ${remarks.join(' ')}`] : [];
  return { capture, warnings: [...edges.warnings, ...placement] };
}

const captures = new ReadCache<Edges>();

export function readGateCapture(
  input: InputFile,
  { shift, ...settings }: Settings,
  pins: Record<string, Wire>,
  duration: number,
): Result {
  const edges = captures.get(input.bytes, [input.file, JSON.stringify([settings, pins])], () =>
    readEdges(input, settings, pins),
  );
  return inRunTime(input.file, edges, shift, duration);
}
